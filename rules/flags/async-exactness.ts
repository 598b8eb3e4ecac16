import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { returnsOf } from "../edits/skip-results";
import { endsByAnnouncing, mayBeShared, wakerIn } from "../edits/waking";
import { Failures } from "../flow/failures";
import {
  type ES,
  type Node,
  T,
  ancestry,
  contains,
  isBefore,
  isLoop,
  lineOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches, operandsOf } from "../syntax/conditions";
import { isPlainValue } from "../syntax/plain-values";
import type { Source } from "../syntax/source";
import type { ReentryFlag } from "./reentry-flags";

// A decorator lowers its flag when the function's promise has settled, a tick later than the
// function did itself. A call in that tick is dropped. It can come from the same run of code as a
// call that never awaited, or from code that was woken as the function ended.

const ENDS_AT_ONCE = "the function can finish without awaiting";

function isExit({ type }: Node): boolean {
  return type === T.ReturnStatement || type === T.ThrowStatement;
}

/** Whether a node runs whenever the guard is passed, and nothing leaves before it. */
function isCertain(node: Node, guard: Node): boolean {
  return (
    enclosingBranches(node).every(({ holder }) => holder === guard) &&
    ![...ancestry(node)].some(
      ([parent]) =>
        isLoop(parent) ||
        /^(CatchClause|SwitchCase|LabeledStatement)$/.test(parent.type) ||
        (parent.type === T.ChainExpression && !contains(node, parent)),
    )
  );
}

/** A loop over a list that the call has to itself ends when that list does. */
function drains(source: Source, fn: Node, loop: Node): boolean {
  const list = loop.type === T.ForOfStatement ? loop.right : undefined;
  const declared = list && source.variableOf(list)?.identifiers[0];
  const isAlias = list && source.constantValue(list)?.type === T.MemberExpression;
  return !declared || !contains(fn, declared) || isAlias === true;
}

function checkAlwaysWaits(
  source: Source,
  { fn, guard }: ReentryFlag,
  first: ES.AwaitExpression,
): void {
  if (operandsOf(guard.test, guard.outcome).length > 1) refuse(ENDS_AT_ONCE);
  const failures = new Failures(source);
  const leaves = (node: Node): boolean =>
    node.range[0] < first.range[1] &&
    (guard.outcome || !contains(guard.holder, node)) &&
    (isExit(node)
      ? !contains(node, first)
      : node.type !== T.AwaitExpression &&
        node !== unwrap(first.argument) &&
        failures.causeOf(node) !== undefined);
  if (source.find(fn.body, leaves)) refuse(ENDS_AT_ONCE);
}

/** Refuses a function in which a call during that tick is likely, and doubts one where it is possible. */
export function checkLaterReleaseIsHarmless(draft: Draft, flag: ReentryFlag): void {
  const { source } = draft;
  const { fn, guard } = flag;
  const awaits = source.within(T.AwaitExpression, fn.body).filter((node) => routineOf(node) === fn);
  const certain = awaits.filter((node) => isCertain(node, guard.holder));
  const first = certain[0] ?? refuse(ENDS_AT_ONCE);
  checkAlwaysWaits(source, flag, first);
  const isDrain = (node: Node): boolean =>
    isLoop(node) &&
    ((node.type === T.ForOfStatement && node.await) ||
      awaits.some((inner) => contains(node, inner))) &&
    drains(source, fn, node);
  if (source.find(fn.body, isDrain)) {
    refuse("the function drains a queue, and would miss what is added as it ends");
  }
  const results = returnsOf(source, fn).filter((node) => !isBefore(node, first));
  if (
    results.some(
      ({ argument }) =>
        argument && !isPlainValue(source, argument) && argument.type !== T.ThisExpression,
    )
  ) {
    refuse("the function may return a promise, which the flag does not wait for");
  }

  const last = certain.at(-1) ?? first;
  const exitsBetween = (node: Node): boolean =>
    !!source.find(
      fn.body,
      (exit) => isExit(exit) && node.range[0] < exit.range[1] && isBefore(exit, last),
    );
  const endsFunction = (node: Node): boolean =>
    node.range[1] > first.range[1] && (node.range[1] > last.range[1] || exitsBetween(node));
  const shared = awaits.find(
    (wait) => (wait === last || endsFunction(wait)) && mayBeShared(source, wait.argument),
  );
  draft.doubt(
    shared &&
      `what else waits for the promise on ${lineOf(shared)} could call before the later release`,
  );
  const waker =
    wakerIn(
      source,
      fn,
      (node) => endsFunction(node) && !awaits.some((wait) => contains(wait, node)),
    ) ??
    awaits.find(
      (wait) => (wait === last || endsFunction(wait)) && endsByAnnouncing(source, wait.argument),
    );
  draft.doubt(
    waker && `${lineOf(waker)} may wake a caller, who would come before the later release`,
  );
}
