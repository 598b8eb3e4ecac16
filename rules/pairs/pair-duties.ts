import { createDuty, releasesAfter } from "../flow/duties";
import type { Duty } from "../flow/exits";
import { handleOf, handovers, isLocal, opensHandle } from "../flow/handles";
import { isEvidentRisk, onlyDraws, onlyPrepares } from "../flow/incidental-calls";
import { type Releases, addDisposals } from "../flow/releases";
import {
  type Node,
  type Routine,
  T,
  accessOn,
  alwaysJumps,
  callOf,
  contains,
  isFunction,
  lastName,
  receiverOf,
  routineOf,
  siblingOf,
  statementOf,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { type Atom, atomsOf, operandsOf } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";
import type { OpenPair, Start } from "./starts";

/** Whether only the function that holds a start can reach its handle. */
export function staysLocal(source: Source, { handle, from }: Start): boolean {
  return handle !== undefined && (handle === from || isLocal(source, handle, from));
}

const OUTCOME = /^(ok|success|acquired|granted|locked|held|valid|err(or)?|failed|status)$/;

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

const HOLDS_BACK = /pause|suspend|disable|freeze/i;
const SAYS_STARTED = /^is(Spinning|Running|Open|Active|Locked|Started|Connected)$/;

/** What holds once a start has succeeded: its handle and receiver are there and running, and no error is. */
function signsOfSuccess(source: Source, start: Start): Atom[] {
  const { call, from } = start;
  const [first] = isFunction(from.parent) && from !== call ? from.parent.params : [];
  const present = [handleOf(call), receiverOf(call)].flatMap((subject) =>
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

/** For starts whose missed stop costs little, which calls are too unlikely to throw to be worth a report. */
function incidentalCallsOf(
  source: Source,
  { call, spec }: Start,
): Duty["isIncidental"] | undefined {
  const receiver = receiverOf(call);
  if (spec.draws && receiver) return (other) => onlyDraws(source, other, receiver);
  if (spec.stops.includes("groupEnd")) return (other) => onlyPrepares(source, other);
  // Most objects with a `dispose()` hold only memory.
  return call.type === T.NewExpression ? (other) => !isEvidentRisk(source, other) : undefined;
}

const CALLS_OFF = /^_?(?:rollback|abort|cancel|revert|discard)(.*)$/i;

/** `cancelEdit()` settles `beginEdit()`, though it is no sign of a pair by itself. */
function addCancellations(source: Source, releases: Releases, { call, spec }: Start): void {
  const subject = /^_?(?:begin|start)(.*)$/i.exec(callName(call))?.[1];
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

export function withDuty(source: Source, start: Start, releases: Releases, next?: Start): OpenPair {
  const { call, from, handle } = start;
  const receiver = receiverOf(call);
  const subject = handle ?? receiver;
  if (subject && (staysLocal(source, start) || isLocal(source, subject, call))) {
    const hasStop = releases.deliberate.length > 0;
    for (const use of handovers(source, subject, call, hasStop)) releases.add(use, "handover");
  }
  if (receiver && !handle) addDisposals(source, releases, receiver, routineOf(call));
  for (const end of (start.spec.endedBy ?? []).flatMap((name) => source.callsNamed(name))) {
    const isOwn = routineOf(end) === routineOf(call);
    if (isOwn && receiverKey(source, end) === receiverKey(source, call))
      releases.add(end, "handover");
  }
  if (!handle) addCancellations(source, releases, start);
  const duty = createDuty(source, from, releases, () => signsOfSuccess(source, start));
  duty.isIncidental = incidentalCallsOf(source, start) ?? duty.isIncidental;
  if (handle && (call.type === T.NewExpression || callName(call).startsWith("create"))) {
    duty.completesStart = (wait) => opensHandle(source, wait, handle);
  }
  return { ...start, duty, stops: releasesAfter(duty, next?.from) };
}
