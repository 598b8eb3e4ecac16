import { type FunctionNode, type Node, T } from "../syntax/ast";
import type { Draft } from "./draft";

/** Whether the compiler would reject a property too many, were a value returned without its variable. */
export function isCheckedForExcess({ returnType }: FunctionNode, value: Node): boolean {
  return !!returnType && value.type === T.ObjectExpression;
}

/** Leaves only a value of a statement, between other text. Returns the comments that stood around the value. */
export function recast(
  draft: Draft,
  statement: Node,
  value: Node,
  before: string,
  after?: string,
): string[] {
  const { layout } = draft;
  const head = [statement.range[0], value.range[0]] as const;
  const tail = [value.range[1], layout.end(statement)] as const;
  draft.replace(head, before);
  draft.replace(tail, after ?? layout.semicolon);
  // A value that had a line of its own was indented for that.
  if (layout.startsLine(value.range[0]) && value.loc.start.line > statement.loc.start.line) {
    draft.shift(value.range, -1);
  }
  return [...draft.notesIn(head), ...draft.notesIn(tail)];
}
