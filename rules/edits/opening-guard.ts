import { type ES, type FunctionNode, type Node } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { partsOf } from "../syntax/types";

/** The `if` with which a function opens. */
export interface Opening {
  fn: FunctionNode;
  holder: ES.IfStatement;
  /** The work is inside the `if`, rather than after it. */
  wraps: boolean;
}

/** An opening that keeps some calls from the whole of its function's work. */
export interface OpeningGuard extends Opening {
  /** The mentions of the function's parameters in the test. */
  parameterUses: ES.Identifier[];
}

/** The types that the guarded parameter is declared with. */
export function declaredTypes(
  source: Source,
  { parameterUses: [use] }: OpeningGuard,
): { types: Node[]; isOptional: boolean } {
  const param = use && source.variableOf(use)?.identifiers[0];
  const type = param?.typeAnnotation?.typeAnnotation;
  return {
    types: type ? partsOf(type) : [],
    isOptional: param?.optional === true,
  };
}
