import { type FlagWrite, readsFlag, writesAt } from "../flow/flag-writes";
import { isLocal } from "../flow/handles";
import { SERIALISES } from "../knowledge/flag-names";
import {
  type FunctionNode,
  type Node,
  T,
  callOf,
  callTaking,
  contains,
  isBefore,
  isFunction,
  isWritten,
  lastName,
  lineOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { type Branch, atomOf, dominatingBranches } from "../syntax/conditions";
import { mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type FlagGuard, anyGuardOf } from "./flag-guards";

/** `this.ready ??= this.load()`, or the same behind a check, is the function's only caller. */
function isRunForStoredPromise(source: Source, fn: FunctionNode): boolean {
  const isStoredOnce = (write: Node | undefined): boolean => {
    if (write?.type !== T.AssignmentExpression) return false;
    const asksForIt = ({ test }: Branch): boolean =>
      source.keyOf(atomOf(test).subject) === source.keyOf(write.left);
    return write.operator !== "=" || dominatingBranches(write).some(asksForIt);
  };
  const storeOf = (node: Node | undefined): Node | undefined =>
    node?.type === T.MemberExpression || node?.type === T.CallExpression
      ? storeOf(node.parent)
      : node;
  const mentions = mentionsOf(source, fn);
  return mentions.length > 0 && mentions.every((mention) => isStoredOnce(storeOf(callOf(mention))));
}

/** Callers that all await one stored promise share its work. */
function awaitsSharedPromise(source: Source, gap: Node): boolean {
  const awaited = gap.type === T.AwaitExpression ? unwrap(gap.argument) : gap;
  const stored = awaited.type === T.AssignmentExpression ? awaited.left : awaited;
  const isShared =
    stored.type === T.MemberExpression ||
    (stored.type === T.Identifier && !isLocal(source, stored, gap));
  return isShared && source.occurrences(stored).some(isWritten);
}

/** `if (latest.current !== mine) return`, after `latest.current = mine`. */
function asksIfLatest(source: Source, test: Node): boolean {
  const isMark = (side: Node): boolean =>
    !isLocal(source, side, test) &&
    source
      .occurrences(side)
      .some((use) => isWritten(use) && routineOf(use) === routineOf(test) && isBefore(use, test));
  return (
    test.type === T.BinaryExpression &&
    test.operator.startsWith("!=") &&
    [test.left, test.right].some(isMark)
  );
}

/** What already keeps a second caller from doing the work as well, if anything does. */
export function barrierOf(
  source: Source,
  raise: FlagWrite,
  guard: FlagGuard,
  gap: Node,
): string | undefined {
  const routine = routineOf(raise.node);
  if (!isFunction(routine)) return undefined;
  if (awaitsSharedPromise(source, gap) || isRunForStoredPromise(source, routine)) {
    return "callers share one promise";
  }
  const calls = source.within(T.CallExpression, routine);
  const lock = [callTaking(routine), ...calls.filter((call) => isBefore(call, guard.test))].find(
    (call) =>
      call &&
      SERIALISES.test(
        contains(call, routine) ? source.text(call.callee) : (lastName(call.callee) ?? ""),
      ),
  );
  if (lock) return `the call on ${lineOf(lock)} lets in one caller at a time`;
  const timely = [...calls, ...source.within(T.AssignmentExpression, routine)].find(
    (node) =>
      isBefore(node, gap) && writesAt(source, node).some((write) => anyGuardOf(source, write)),
  );
  if (timely) return `the flag on ${lineOf(timely)} is raised in time`;
  const recheck =
    source.find(
      routine.body,
      (node) => isBefore(gap, node) && isBefore(node, raise.node) && readsFlag(source, node, raise),
    ) ??
    dominatingBranches(raise.node).find(
      ({ test }) => isBefore(gap, test) && asksIfLatest(source, test),
    )?.test;
  return recheck && `${lineOf(recheck)} checks again after the await`;
}
