import type { Draft } from "../edits/draft";
import type { OpeningGuard } from "../edits/opening-guard";
import { Refusal, attempt, refuse } from "../edits/rewrite";
import { definitionOf } from "../project/definitions";
import {
  type Node,
  T,
  accessOn,
  callTaking,
  contains,
  functionName,
  isNullish,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { isNarrowed } from "../syntax/types";
import type { Checks } from "./checks";

export function forEachCheck<Plan>(checks: Checks, plan: (check: OpeningGuard) => Plan): Plan[] {
  return checks.map((check) => {
    const result = attempt(() => plan(check));
    return result instanceof Refusal
      ? refuse(`in '${functionName(check.fn) ?? "a function"}', ${result.message}`)
      : result;
  });
}

export function usesThis(source: Source, node: Node): boolean {
  return source.within(T.ThisExpression, node).length > 0;
}

export function namesTypeParameter(source: Source, node: Node): boolean {
  return source
    .within(T.Identifier, node)
    .some((id) => source.variableOf(id)?.defs[0]?.node.type === T.TSTypeParameter);
}

/** The check's own text, for a function whose body is indented like this. */
export function checkText({ source, layout }: Draft, [{ holder }]: Checks, indent: string): string {
  if (namesTypeParameter(source, holder)) refuse("the check involves a type parameter");
  return layout.moved([holder.range[0], layout.end(holder)], indent);
}

/** A test can make a `string` or a `number` narrower too, which only the compiler can show the body to need. */
export function doubtNarrowedPrimitive(
  draft: Draft,
  { fn, holder, parameterUses }: OpeningGuard,
): void {
  const { source, project } = draft;
  const narrows = (use: Node): boolean => {
    const { parent } = use;
    if (parent?.type === T.BinaryExpression) {
      return (
        parent.operator === "!==" && parent.right.type === T.Literal && !isNullish(parent.right)
      );
    }
    const callee = callTaking(use)?.callee;
    const result = callee && definitionOf(source, callee, source.readImport)?.fn.returnType;
    return result?.typeAnnotation.type === T.TSTypePredicate;
  };
  const narrowed = parameterUses.find((use) => contains(holder.test, use) && narrows(use));
  const mayRely = (use: Node): boolean =>
    contains(fn.body, use) &&
    !contains(holder, use) &&
    (isNarrowed(source, use) ?? (!accessOn(use) && use.parent?.type !== T.TemplateLiteral));
  if (project.isTypeScript && narrowed && source.occurrences(narrowed).some(mayRely)) {
    draft.doubt(`the body may rely on how the check narrows '${narrowed.name}'`);
  }
}
