import { type ES, type Node, T } from "../analysis/ast";
import { operandsOf } from "../analysis/conditions";
import type { FlagGuard } from "../analysis/flag-guards";
import { onlyReads } from "../analysis/purity";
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

/** Takes the flag out of a guard, or the whole guard when it tests nothing else. */
export function removeFlagTest(draft: Draft, { holder, test, outcome, operand }: FlagGuard): void {
  const { source } = draft;
  const others = operandsOf(test, outcome).filter((other) => other !== operand);
  if (others.length === 0) {
    removeGuard(draft, holder, outcome);
    return;
  }
  if (!onlyReads(source, test)) refuse("the guard's other conditions call code");
  if (source.code.getCommentsInside(test).length > 0) refuse("a comment stands inside the guard");
  const spell = (node: Node): string => {
    const binds = /^(Logical|Conditional|Sequence)Expression$/.test(node.type);
    return binds && others.length > 1 ? `(${source.text(node)})` : source.text(node);
  };
  draft.replace(test.range, others.map(spell).join(outcome ? " && " : " || "));
}
