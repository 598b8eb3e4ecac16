import { type ES, type Node, T } from "../syntax/ast";
import type { Draft } from "./draft";
import { clashesWhenUnwrapped } from "./naming";
import { type Range, refuse } from "./rewrite";

/** Leaves the statements of a block in place of its `if` or `try`, and returns the comments that headed them. */
export function liftBlock(draft: Draft, block: Node, start: number): string[] {
  const { source, layout } = draft;
  const holder = block.parent ?? block;
  if (clashesWhenUnwrapped(source, block, holder.parent ?? holder)) {
    refuse("a name inside the block is also used outside it");
  }
  const head: Range = [start, layout.pastComments(source.code.getFirstToken(block) ?? block)];
  draft.unwrap(block, [], head);
  return draft.notesIn(head);
}

/** Takes away a guard, and keeps the work that it wraps. Returns the guard's comments. */
export function removeGuard(draft: Draft, holder: ES.IfStatement, wraps: boolean): string[] {
  const { layout } = draft;
  const { consequent } = holder;
  if (!wraps) return draft.lift(holder);
  const start = layout.startWithComments(holder);
  if (consequent.type === T.BlockStatement) return liftBlock(draft, consequent, start);
  draft.replace([start, consequent.range[0]], "");
  if (layout.startsLine(consequent.range[0])) draft.shift(consequent.range, -1);
  return draft.notesIn([start, consequent.range[0]]);
}
