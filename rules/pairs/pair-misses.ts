// The second fact: a way out that skips the stop.
import { type Exit, isFailure } from "../flow/exit";
import type { Failures } from "../flow/failures";
import { handleOf, viewsOf } from "../flow/handles";
import { type Miss, missOf } from "../flow/misses";
import { isLoggingCall } from "../flow/trusted-calls";
import { CLOSERS, DELETES_FILE, SAYS_ENDED } from "../knowledge/pair-words";
import {
  type ES,
  type Node,
  T,
  accessOn,
  ancestry,
  callIn,
  callOf,
  callTaking,
  contains,
  isBefore,
  isFunction,
  isInCatch,
  isInFinally,
  isWritten,
  lastName,
  routineOf,
  siblingOf,
  unwrap,
} from "../syntax/ast";
import { atomOf, enclosingBranches, leadsTo } from "../syntax/conditions";
import { functionOf, isDeclaredAsync } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { isPromiseTyped } from "../syntax/types";
import { hasOwnConditions } from "./pair-duties";
import { callName } from "./pair-specs";
import { blocksOthers } from "./pair-stakes";
import { receiverKey } from "./pair-stops";
import { type OpenPair, holdsResource } from "./starts";

/** The uses of a value in the conditions under which an exit is taken. */
function testsOf(source: Source, value: Node | undefined, { node }: Exit): Node[] {
  // `const isHeld = result === "acquired"; if (!isHeld) return;`
  const tests = enclosingBranches(node).flatMap(({ test }) => [
    test,
    source.constantValue(atomOf(test).subject) ?? test,
  ]);
  const uses = value ? source.occurrences(value) : [];
  return uses.filter((use) => tests.some((test) => contains(test, use)));
}

/** Whether the conditions of a written exit say that there is nothing left to stop. */
function findsItEnded(source: Source, { call, handle, spec }: OpenPair, exit: Exit): boolean {
  if (isFailure(exit) && exit.kind !== "throw") return false;
  // A result that is kept, but not stopped, may say that nothing was started.
  if (!handle && spec.origin !== "configured" && testsOf(source, handleOf(call), exit).length > 0) {
    return true;
  }
  const callback = call.arguments.map((argument) => functionOf(source, argument)).find(Boolean);
  const isSetByCallback = (part: Node): boolean =>
    !!callback && source.occurrences(part).some((use) => contains(callback, use) && isWritten(use));
  return (
    testsOf(source, handle, exit).some((use) =>
      SAYS_ENDED.test(lastName(accessOn(use) ?? use) ?? ""),
    ) || enclosingBranches(exit.node).some(({ test, outcome }) => outcome && isSetByCallback(test))
  );
}

/** Whether a `return` gives out a part of the handle, or leaves the stop to the work that it starts. */
function passesOn(
  source: Source,
  { handle, spec, allStops, from }: OpenPair,
  { node }: Exit,
): boolean {
  if (node.type !== T.ReturnStatement || spec.origin === "configured") return false;
  const { argument } = node;
  if (handle && argument && unwrap(argument).type !== T.AwaitExpression && !spec.scoped) {
    const uses = [handle, ...viewsOf(source, handle)].flatMap((name) => source.occurrences(name));
    if (uses.some((use) => contains(argument, use))) return true;
  }
  const work = argument ? unwrap(argument) : callIn(siblingOf(node, -1) ?? node);
  const startsWork = work?.type === T.CallExpression && !isLoggingCall(work);
  return startsWork && !spec.strict && allStops.some((stop) => !contains(routineOf(from), stop));
}

/** `if (!(made instanceof Exporter)) throw`: what the call gave may be nothing that can be closed. */
function rejectsValue(source: Source, { spec, handle }: OpenPair, exit: Exit): boolean {
  const isLookedAt = (use: Node): boolean => !callTaking(use) && !callOf(accessOn(use) ?? use);
  return (
    spec.origin === "code" &&
    !(isFailure(exit) && exit.kind !== "throw") &&
    testsOf(source, handle, exit).some(isLookedAt)
  );
}

/** Whether an exit lies on a path that gets to the condition of the last stop. */
function passesLastStop({ stops }: OpenPair, exit: Exit): boolean {
  const last = stops.at(-1);
  if (exit.caughtBy) return !!last && isBefore(exit.caughtBy, last);
  const lastOnSuccess = stops.findLast((stop) => !isInCatch(stop)) ?? last;
  return !isFailure(exit) && !!lastOnSuccess && lastOnSuccess.range[1] <= exit.node.range[1];
}

/** A branch hands it on and rejoins. The condition of that branch may hold whenever this exit is taken. */
function followsHandover({ duty, from }: OpenPair, exit: Exit): boolean {
  return (
    !isFailure(exit) &&
    [...duty.releases.kinds].some(
      ([node, kind]) =>
        kind === "handover" &&
        isBefore(from, node) &&
        node.range[0] < exit.node.range[1] &&
        leadsTo(node, exit.node),
    )
  );
}

/** The calls that may be this one under another spelling of its key, or of a folder around its file. */
function namesakesOf(source: Source, call: Node): Node[] {
  if (call.type !== T.CallExpression) return [];
  const alike = DELETES_FILE.test(callName(call))
    ? source.callsWhere((name) => DELETES_FILE.test(name))
    : source.callsNamed(callName(call));
  return alike.filter((other) => receiverKey(source, other) === receiverKey(source, call));
}

/** A `catch` that stops under a condition has weighed the cases in which it does not. */
function isChoiceOfCatch(source: Source, pair: OpenPair, { node, caughtBy }: Exit): boolean {
  const { spec, duty } = pair;
  const around = [...ancestry(node)]
    .map(([parent]) => parent)
    .filter(({ type }) => type === T.CatchClause);
  const passed = [...ancestry(node)].flatMap(
    ([parent, child]) =>
      (parent.type === T.TryStatement && parent.finalizer === child && parent.handler) || [],
  );
  const handlers = [...(caughtBy ? [caughtBy] : around), ...passed];
  const stops = [
    ...duty.releases.deliberate,
    ...(pair.handle ? [] : pair.stops.flatMap((stop) => namesakesOf(source, stop))),
  ];
  // What shows one thing at a time, such as a toast, is replaced when it is started again.
  const restarts =
    spec.origin !== "convention" || spec.strict || pair.handle
      ? []
      : namesakesOf(source, pair.call);
  return (
    !spec.scoped &&
    handlers.some((handler) =>
      [...stops, ...restarts].some((step) => step !== pair.call && contains(handler, step)),
    )
  );
}

/** One stop that fails ahead of the next one in a `finally`. */
function isFailedCleanUp({ node }: Exit): boolean {
  const work = node.type === T.AwaitExpression ? unwrap(node.argument) : node;
  const isStop = work.type === T.CallExpression && CLOSERS.includes(lastName(work.callee) ?? "");
  return isStop && isInFinally(node);
}

export function missOfPair(pair: OpenPair, failures: Failures): Miss {
  const { source } = failures;
  const { deliberate, kinds } = pair.duty.releases;
  // Where a callback releases, its call is the work, and the calls ahead of it only set that up.
  const isLeftToCallback = kinds.get(deliberate.at(-1) ?? pair.from) === "handler";
  const { origin, strict } = pair.spec;
  return missOf(pair.duty, failures, {
    isGrave: () => blocksOthers(pair),
    // A handle is the function's own, and so is each of its returns. A helper's may be for other callers.
    isPlain: ({ kind, within }) =>
      within?.role !== "callee" &&
      (origin === "known" ||
        ((kind === "return" || kind === "end") && (!!strict || holdsResource(pair)))),
    counts: (exit) =>
      !(isLeftToCallback && exit.kind === "call" && !exit.within) &&
      !findsItEnded(source, pair, exit),
    mayBeMeant: (exit) =>
      passesOn(source, pair, exit) ||
      isFailedCleanUp(exit) ||
      isChoiceOfCatch(source, pair, exit) ||
      followsHandover(pair, exit) ||
      (hasOwnConditions(pair) && passesLastStop(pair, exit)) ||
      rejectsValue(source, pair, exit),
  });
}

/** A promise returned from under a `finally` that releases before the promise settles. */
export function returnedEarly(source: Source, pair: OpenPair): ES.CallExpression | undefined {
  const { stops, from } = pair;
  const routine = routineOf(from);
  const tries = stops.flatMap((stop) =>
    [...ancestry(stop)].flatMap(([parent, child]) =>
      parent.type === T.TryStatement && parent.finalizer === child ? [parent] : [],
    ),
  );
  // A plain function may mean to cover only the synchronous part, unless what it holds is a resource.
  if (!isFunction(routine) || !(routine.async || holdsResource(pair))) return undefined;
  // What is only made and disposed of, unlike a lock, matters just to the work that is given it.
  const needsIt = (value: Node): boolean =>
    pair.spec.stops.length > 0 ||
    (!!pair.handle && source.occurrences(pair.handle).some((use) => contains(value, use)));
  return tries
    .flatMap(({ block }) => source.within(T.ReturnStatement, block))
    .flatMap((node) => (node.argument && routineOf(node) === routine ? unwrap(node.argument) : []))
    .filter((value) => value.type === T.CallExpression)
    .filter((value) => !/^Promise\.(resolve|reject)$/.test(source.text(value.callee)))
    .filter(needsIt)
    .find((value) => isDeclaredAsync(source, value) || isPromiseTyped(source, value));
}
