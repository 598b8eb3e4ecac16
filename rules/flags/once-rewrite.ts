import { isInertJump } from "../edits/bracket";
import {
  decoratableMember,
  decorate,
  decoratorCall,
  exitOf,
  returnsOf,
  skipOptions,
} from "../edits/decorators";
import type { Draft } from "../edits/draft";
import { removeGuard } from "../edits/guard-removal";
import { refuse } from "../edits/rewrite";
import { T, contains, isBefore, ownStatement } from "../syntax/ast";
import { operandsOf } from "../syntax/conditions";
import { removeFlagField } from "./flag-fields";
import type { OnceFlag } from "./once-flags";

export function flagToOnce(draft: Draft, { fn, guard, raise, body }: OnceFlag): void {
  const { source } = draft;
  const member = decoratableMember(draft, fn);
  const statement = ownStatement(raise.node) ?? refuse("the flag is set inside a larger statement");
  if (operandsOf(guard.test, guard.outcome).length > 1) {
    refuse("a call that the guard's other conditions skip would count as the one run");
  }
  // A base constructor that calls an override does so before the field resets the flag.
  if (member.override) refuse("the base class may call the method before the flag is initialised");
  const exit = exitOf(guard.holder, guard.outcome);
  const options = skipOptions(draft, fn, exit);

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
  const comments = removeFlagField(draft, raise, [member], [guard.operand, raise.node]);
  removeGuard(draft, guard.holder, guard.outcome);
  draft.removeStatement(statement);
  decorate(
    draft,
    member,
    decoratorCall(draft.use(fn.async ? "onceAsync" : "once"), [], options),
    comments,
  );
}
