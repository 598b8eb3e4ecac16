import { applyAspect, formOf } from "../edits/aspects";
import { isInertJump } from "../edits/bracket";
import { baseCallDoubt } from "../edits/class-family";
import type { Draft } from "../edits/draft";
import { removeGuard } from "../edits/guard-removal";
import { refuse } from "../edits/rewrite";
import { exitOf, returnsOf, skipOptions } from "../edits/skip-results";
import { T, contains, isBefore, ownStatement } from "../syntax/ast";
import { operandsOf } from "../syntax/conditions";
import { removeFlag } from "./flag-removal";
import type { OnceFlag } from "./once-flags";

export function flagToOnce(draft: Draft, { fn, guard, raise, body }: OnceFlag): void {
  const { source } = draft;
  const form = formOf(draft, fn);
  const statement = ownStatement(raise.node) ?? refuse("the flag is set inside a larger statement");
  if (operandsOf(guard.test, guard.outcome).length > 1) {
    refuse("a call that the guard's other conditions skip would count as the one run");
  }
  const exit = exitOf(guard.holder, guard.outcome);
  const options = skipOptions(draft, form, exit);

  if (body[0] !== statement) {
    const [next] = body.slice(body.indexOf(statement) + 1);
    const isLast = !next || (next.type === T.ReturnStatement && isInertJump(source, next));
    if (!isLast) refuse("the flag is set in the middle of the work");
    if (fn.async) {
      refuse("the flag is set after awaiting, so overlapping calls all run: fix that first");
    }
    if (
      returnsOf(source, fn).some(
        (node) => isBefore(node, statement) && !(exit && contains(exit, node)),
      )
    ) {
      refuse("an early return leaves the flag unset");
    }
    options.unshift("retry: true");
  }
  const comments = [
    ...removeFlag(draft, raise, [form], [guard.operand, raise.node]),
    ...removeGuard(draft, guard.holder, guard.outcome),
    ...draft.lift(statement),
  ];
  draft.doubt(baseCallDoubt(source, fn));
  applyAspect(draft, form, { name: fn.async ? "onceAsync" : "once", options, comments });
}
