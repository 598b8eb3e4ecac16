import { createDuty, releasesAfter } from "../flow/duties";
import { handleOf, handovers, isLocal, opensHandle } from "../flow/handles";
import { type Releases, addDisposals } from "../flow/releases";
import {
  BEGINS,
  CALLS_OFF,
  CLOSERS,
  ENDS_LENDER,
  ENDS_RECEIVER,
  HOLDS_BACK,
  CALLS_OFF_HANDLE,
  OUTCOME,
  SAYS_STARTED,
} from "../knowledge/pair-words";
import {
  type Node,
  type Routine,
  T,
  accessOn,
  alwaysJumps,
  ancestry,
  callOf,
  contains,
  isAwaited,
  isFunction,
  isInCatch,
  isInFinally,
  lastName,
  receiverOf,
  routineOf,
  siblingOf,
  statementOf,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { type Atom, atomsOf, enclosingBranches, operandsOf } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";
import type { OpenPair, Start } from "./starts";

/** Whether only the function that holds a start can reach its handle. */
export function staysLocal(source: Source, { handle, from }: Start): boolean {
  return handle !== undefined && (handle === from || isLocal(source, handle, from));
}

/** `if (!given) link = open()` and a later `if (isOwn) link.close()`: the two conditions may well be one. */
export function hasOwnConditions({ from, stops }: OpenPair): boolean {
  const isApart = (node: Node, others: Node[]): boolean =>
    enclosingBranches(node).some(({ holder }) => !others.some((other) => contains(holder, other)));
  return isApart(from, stops) && stops.slice(-1).every((stop) => isApart(stop, [from]));
}

/** `if (!lock.ok) return` or `if (fd < 0) return`, right after a start, leaves with nothing started. */
function passedCheck(source: Source, { from, handle }: Start): Atom[] {
  const check = siblingOf(statementOf(from), 1);
  if (!handle || check?.type !== T.IfStatement || !alwaysJumps(check.consequent)) return [];
  const readsOutcome = (use: Node): boolean => {
    const access = accessOn(use);
    return access
      ? OUTCOME.test(lastName(access) ?? "")
      : use.parent?.type === T.BinaryExpression && /^-?[01]$/.test(source.text(use.parent.right));
  };
  const uses = source.occurrences(handle).filter((use) => contains(check.test, use));
  return uses.length > 0 && uses.every(readsOutcome) && operandsOf(check.test, false).length === 1
    ? atomsOf(check.test, false)
    : [];
}

/** What holds once a start has succeeded: its handle and receiver are there and running, and no error is. */
function signsOfSuccess(source: Source, start: Start): Atom[] {
  const { call, from } = start;
  const [first] = isFunction(from.parent) && from === start.handle ? from.parent.params : [];
  const present = [start.handle, handleOf(call), receiverOf(call)].flatMap((subject) =>
    subject ? { subject, truthy: true } : [],
  );
  const running = (HOLDS_BACK.test(callName(call)) ? [] : present)
    .flatMap(({ subject }) => source.occurrences(subject))
    .flatMap((use) => accessOn(use) ?? [])
    .filter((access) => SAYS_STARTED.test(lastName(access) ?? ""))
    .map((access) => ({ subject: callOf(access) ?? access, truthy: true }));
  const noError = first && first !== from ? [{ subject: first, truthy: false }] : [];
  return [...present, ...running, ...noError, ...passedCheck(source, start)];
}

/** `cancelEdit()` settles `beginEdit()`, though it is no sign of a pair by itself. */
function addCancellations(source: Source, releases: Releases, { call, spec }: Start): void {
  const subject = BEGINS.exec(callName(call))?.[1];
  if (subject === undefined || spec.origin === "configured" || releases.kinds.size === 0) return;
  for (const other of cancellations(source)(routineOf(call))) {
    const isSame = CALLS_OFF.exec(callName(other))?.[1] === subject;
    if (isSame && receiverKey(source, other) === receiverKey(source, call)) {
      releases.add(other, "handover");
    }
  }
}

const cancellations = memoized((source: Source) => {
  const byRoutine = groupBy(
    source.callsWhere((name) => CALLS_OFF.test(name)),
    routineOf,
  );
  return (routine: Routine) => byRoutine.get(routine) ?? [];
});

/** The calls of these methods of an object. */
function methodCalls(source: Source, owner: Node, names: readonly string[]): Node[] {
  return source
    .occurrences(owner)
    .flatMap((use) => accessOn(use) ?? [])
    .flatMap((access) => (names.includes(lastName(access) ?? "") && callOf(access)) || []);
}

/** The places, other than its stops, after which a start may no longer be this function's duty. */
function otherEnds(source: Source, start: Start, hasStop: boolean): Node[] {
  const { call, handle, alias, spec } = start;
  const receiver = receiverOf(call);
  const subject = handle ?? receiver;
  const isOwn = subject && (staysLocal(source, start) || isLocal(source, subject, call));
  const stops = [...spec.stops, ...(spec.handleStops ?? [])];
  // `toast.error(text, { id })` may settle what `toast.dismiss(id)` would.
  const isToken = !!handle && !!receiver && spec.origin === "code" && spec.stops.length > 0;
  const givenBack = (isToken ? source.occurrences(handle) : [])
    .flatMap((use) => [...ancestry(use)])
    .flatMap(([parent]) =>
      parent.type === T.CallExpression && receiverKey(source, parent) === receiverKey(source, call)
        ? parent
        : [],
    );
  const endings = [
    ...givenBack,
    ...(handle ? methodCalls(source, handle, [...CLOSERS, ...CALLS_OFF_HANDLE]) : []),
    ...(receiver
      ? methodCalls(source, receiver, [...(spec.endedBy ?? []), ...(handle ? [] : ENDS_RECEIVER)])
      : []),
    // What an object lent goes with it.
    ...(handle && receiver ? methodCalls(source, receiver, ENDS_LENDER).filter(isInFinally) : []),
  ];
  return [
    ...endings.filter((end) => routineOf(end) === routineOf(start.from)),
    ...(isOwn ? [subject, ...(alias ? [alias] : [])] : []).flatMap((name) =>
      handovers(source, name, call, hasStop, stops),
    ),
  ];
}

export function withDuty(source: Source, start: Start, releases: Releases, next?: Start): OpenPair {
  const { call, from, handle } = start;
  const receiver = receiverOf(call);
  // A stop in a `catch` alone does not show that the main path keeps the handle to itself.
  const hasStop = releases.deliberate.some(
    (stop) => start.spec.origin === "known" || !isInCatch(stop),
  );
  for (const end of otherEnds(source, start, hasStop)) {
    releases.add(end, "handover");
  }
  if (receiver && !handle) addDisposals(source, releases, receiver, routineOf(call));
  if (!handle) addCancellations(source, releases, start);
  const duty = createDuty(source, from, releases, () => signsOfSuccess(source, start));
  if (handle && !isAwaited(call)) {
    duty.completesStart = (wait) => opensHandle(source, wait, handle);
  }
  return { ...start, duty, stops: releasesAfter(duty, next?.from) };
}
