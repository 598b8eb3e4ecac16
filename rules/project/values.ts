import { type ES, type FunctionNode, type Node, T } from "../syntax/ast";
import type { Source } from "../syntax/source";

/** A piece of code or of a type, with the calls through which it was reached. */
export interface Term {
  kind: "code";
  source: Source;
  node: Node;
  frame?: Frame | undefined;
}

/** One call of a function: what its parameters stand for. */
export interface Frame {
  fn: FunctionNode;
  args: readonly Value[];
  /** The call in which the function itself was made. */
  outer: Frame | undefined;
}

/** Something from outside the project, and the names that lead from there to the value. */
export interface Foreign {
  /** `unread` is a file of the project, when no reader was given. */
  kind: "package" | "global" | "unread";
  module: string;
  names: readonly string[];
}

/** A parameter whose argument is not known, or a property of one. */
export interface Given {
  kind: "given";
  source: Source;
  parameter: Node;
  names: readonly string[];
  /** What its annotation says. */
  declared: Value | undefined;
}

/** A ref, which has its content in one property, or a store's hook, which returns it. */
export interface Holder {
  kind: "box" | "store";
  property: string;
  content: Value | undefined;
}

export type Value = Term | Foreign | Given | Holder;

export function termAt(source: Source, node: Node, frame?: Frame): Term {
  return { kind: "code", source, node, frame };
}

export function isForeign(value: Value | undefined): value is Foreign {
  return value !== undefined && "module" in value;
}

/** The value that several ways agree on. Things of one package count as the same. */
export function agreed(values: readonly (Value | undefined)[]): Value | undefined {
  const [first, ...others] = values;
  const isSame = (other: Value | undefined): boolean =>
    first?.kind === "code"
      ? other?.kind === "code" && other.node === first.node
      : isForeign(first) && isForeign(other) && first.module === other.module;
  // What is unread may turn out to agree.
  return (
    values.find((value) => value?.kind === "unread") ?? (others.every(isSame) ? first : undefined)
  );
}

/** What the parts of the tracer ask of the whole. */
export interface Tracing {
  valueOf(value: Value | undefined): Value | undefined;
  /** The value of a node that stands in the same file and call as a term. */
  at(place: Term, node: Node | null | undefined): Value | undefined;
  oneOf(place: Term, nodes: readonly Node[]): Value | undefined;
  best(held: Value | undefined, declared: () => Value | undefined): Value | undefined;
  member(owner: Value | undefined, name: string | undefined): Value | undefined;
  resultOf(callee: Value | undefined, args?: readonly Value[]): Value | undefined;
}

export function argumentsOf(place: Term, call: ES.CallExpression | ES.NewExpression): Term[] {
  return call.arguments.map((node) => ({ ...place, node }));
}

/** What one of a function's `params` stands for in the call that a term was reached through. */
export function argumentFor(place: Term, parameter: Node): Value | "absent" | undefined {
  let { frame } = place;
  while (frame && frame.fn !== parameter.parent) frame = frame.outer;
  if (!frame) return undefined;
  const index = frame.fn.params.findIndex((param) => param === parameter);
  const spread = frame.args
    .slice(0, index + 1)
    .find((arg) => arg.kind === "code" && arg.node.type === T.SpreadElement);
  const fallback = parameter.type === T.AssignmentPattern && { ...place, node: parameter.right };
  return spread ?? frame.args[index] ?? (fallback || "absent");
}

export function weakRefTo(content: Value | undefined): Holder {
  return { kind: "store", property: "deref", content };
}
