import type { Exit } from "../flow/exits";
import type { Failures } from "../flow/failures";
import { type FlagWrite, allWrites, writesLike } from "../flow/flag-writes";
import { isInTest } from "../flow/test-code";
import { namesActivity } from "../knowledge/flag-names";
import { type Node, T, isInAsyncFunction, outermost, routineOf, unwrap } from "../syntax/ast";
import { outlivesCall, turnsCallersAway } from "./flag-guards";

/** A promise that stands for work in flight, but is never cleared: once it rejects, every call does. */
export interface CachedPromise {
  raise: FlagWrite;
  exit: Exit;
}

function cachedPromise(failures: Failures, raise: FlagWrite): CachedPromise | undefined {
  const { source } = failures;
  const { node, target } = raise;
  const isWaitAfterRaise = (use: Node): boolean =>
    outermost(use).parent?.type === T.AwaitExpression &&
    routineOf(use) === routineOf(node) &&
    use.range[0] > node.range[0];
  if (node.type !== T.AssignmentExpression || !turnsCallersAway(source, raise)) {
    return undefined;
  }
  const awaited = source.occurrences(target).find(isWaitAfterRaise);
  const wait = awaited && outermost(awaited).parent;
  const store = wait && outermost(wait).parent;
  // A promise that is the only memory of its result is a memo. This one is needed only until then.
  const isResultKept =
    store?.type === T.AssignmentExpression && source.keyOf(store.left) !== source.keyOf(target);
  const isOnlyWrite = writesLike(source, raise).length === 1;
  return wait &&
    isResultKept &&
    isOnlyWrite &&
    failures.canReject(unwrap(node.right)) &&
    outlivesCall(source, raise) &&
    !isInTest(node)
    ? { raise, exit: { kind: "await", node: wait } }
    : undefined;
}

export function findCachedPromises(failures: Failures): CachedPromise[] {
  return allWrites(failures.source)
    .filter(
      ({ level, name, node }) =>
        level === "other" && isInAsyncFunction(node) && namesActivity(name),
    )
    .flatMap((raise) => failures.confirm((known) => cachedPromise(known, raise)) ?? []);
}
