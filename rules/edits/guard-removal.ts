import { type ES, T } from "../syntax/ast";
import type { Draft } from "./draft";
import { clashesWhenUnwrapped } from "./naming";
import { refuse } from "./rewrite";

/** Takes away a guard, and keeps the work that it wraps. */
export function removeGuard(draft: Draft, holder: ES.IfStatement, wraps: boolean): void {
  const { consequent } = holder;
  if (!wraps) {
    draft.removeStatement(holder);
  } else if (consequent.type !== T.BlockStatement) {
    const comments = draft.source.code.getCommentsInside(holder);
    if (comments.some(({ range }) => range[0] < consequent.range[0])) {
      refuse("a comment stands inside the guard");
    }
    draft.replace([holder.range[0], consequent.range[0]], "");
    if (draft.layout.startsLine(consequent.range[0])) draft.shift(consequent.range, -1);
  } else if (clashesWhenUnwrapped(draft.source, consequent, holder.parent)) {
    refuse("a name inside the guard's block is also used outside it");
  } else {
    draft.unwrap(consequent);
  }
}
