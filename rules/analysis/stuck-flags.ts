import {
  type Node,
  type Routine,
  T,
  contains,
  isBefore,
  isFunction,
  isInCatch,
  isInFinally,
  lastName,
  rootOf,
  routineOf,
  siblingOf,
  statementOf,
  unwrap,
} from "./ast";
import { memoized, pushTo } from "./collections";
import { type Atom, atomsOf, enclosingBranches, isTested } from "./conditions";
import {
  type Leak,
  bracketsWork,
  clearestExit,
  createDuty,
  releasesAfter,
  reportableLeaks,
} from "./duties";
import { type Duty, type Exit, isFailure, reachesRelease } from "./exits";
import type { Failures } from "./failures";
import { guardsOf, outlivesCall } from "./flag-guards";
import {
  namesActivity,
  namesAvailability,
  namesCondition,
  namesDepth,
  namesResult,
} from "./flag-names";
import { type FlagWrite, type Level, byFlag, undoes, writesByName } from "./flag-writes";
import { dottedName } from "./names";
import { Releases, releasesByRoutine } from "./releases";
import type { Source } from "./source";
import { isInTest } from "./test-code";
import { isLoggingCall } from "./trusted-calls";

/** A raise, and the releases that follow it in its function. */
export interface RaisedFlag {
  raise: FlagWrite;
  duty: Duty;
  stops: Node[];
  /** Whether a function that never raises the flag lowers it. */
  isLoweredElsewhere: boolean;
}

export type StuckFlag = RaisedFlag & Leak;

/** Once its owner is unmounted or disposed of, nobody sees a flag. Only the other paths matter. */
const stillAlive = memoized((source: Source) =>
  memoized((routine: Routine): Atom[] =>
    source
      .within(T.IfStatement, routine)
      .flatMap(({ test }) => [...atomsOf(test, true), ...atomsOf(test, false)])
      .flatMap(({ subject }) => {
        const isAlive = meansAlive(subject.type === T.CallExpression ? subject.callee : subject);
        return isAlive === undefined ? [] : { subject, truthy: isAlive };
      }),
  ),
);

function meansAlive(test: Node): boolean | undefined {
  const name = dottedName(test).replace(/\.(current|value)$/, "");
  if (/(unmounted|disposed|destroyed)(Ref)?$/i.test(name)) return false;
  return /(mounted|alive)(Ref)?$/i.test(name) ? true : undefined;
}

function raisesOf(source: Source, writes: FlagWrite[], isInverted: boolean): RaisedFlag[] {
  const canRaise = ({ level, style }: FlagWrite): boolean =>
    isInverted ? level === "off" && (style === "value" || style === "setter") : level !== "off";
  const candidates = writes.filter((write) => canRaise(write) && write.level !== "restore");
  const [first] = candidates;
  const lowers = first ? writes.filter((write) => undoes(write, first)) : [];
  if (lowers.length === 0) return [];

  const byRoutine = new Map<Routine, FlagWrite[]>();
  for (const raise of candidates) {
    if (raise.level !== "other" || isGuardedValue(source, raise)) {
      pushTo(byRoutine, routineOf(raise.node), raise);
    }
  }
  if (byRoutine.size === 0) return [];
  const lowerNodes = lowers.map(({ node }) => node);
  const releases = releasesByRoutine(source, lowerNodes, new Set(byRoutine.keys()));
  // A computed value may well lower the flag.
  for (const { level, node } of first?.level === "other" ? [] : writes) {
    if (level === "other") releases.get(routineOf(node))?.add(node, "handover");
  }
  const isLoweredElsewhere = lowerNodes.some((node) => !byRoutine.has(routineOf(node)));

  return [...byRoutine].flatMap(([routine, raises]) =>
    raises.flatMap((raise, index) => {
      const own = releases.get(routine) ?? new Releases();
      if (own.deliberate.length === 0 || isInFinally(raise.node)) return [];
      const isRaised = { subject: raise.target, truthy: !isInverted };
      const duty = createDuty(source, raise.node, own, () => [
        ...(raise.style === "value" ? [isRaised] : []),
        ...stillAlive(source)(routine),
      ]);
      const stops = releasesAfter(duty, raises[index + 1]?.node);
      return stops.length > 0 ? [{ raise, duty, stops, isLoweredElsewhere }] : [];
    }),
  );
}

function mayBeRaisedAndLowered(source: Source, named: FlagWrite[]): boolean {
  const has = (wanted: Level): boolean => named.some(({ level }) => level === wanted);
  if (named.length < 2 || !(has("off") || has("restore"))) return false;
  return has("on") || has("restore") || named.some((write) => isGuardedValue(source, write));
}

/** A stored promise, say, which keeps callers away for as long as it is there. */
function isGuardedValue(source: Source, write: FlagWrite): boolean {
  return write.level === "other" && guardsOf(source, write).some(({ outcome }) => !outcome);
}

/** Every write that its own function later undoes. */
export const raisedFlags = memoized((source: Source): RaisedFlag[] =>
  [...writesByName(source).values()]
    .filter((named) => mayBeRaisedAndLowered(source, named))
    .flatMap((named) => [...byFlag(source)(named).values()])
    .filter((writes) => writes.length > 1)
    .flatMap((writes) => [...raisesOf(source, writes, false), ...raisesOf(source, writes, true)])
    .filter(({ raise }) => outlivesCall(source, raise)),
);

/** How sure we are that something is a flag: from a guard, from its name, or barely. */
function evidenceFor(source: Source, raise: FlagWrite): "guard" | "name" | "shape" | undefined {
  const { name, style, target, node } = raise;
  const routine = routineOf(node);
  const isGuarded = guardsOf(source, raise).length > 0;
  if (style === "counter" || style === "keyed") {
    // A walk's own depth or visited set is thrown away with the walk that fails.
    const isOfCaller = source.variableOf(rootOf(target))?.defs[0]?.node;
    const isPerWalk = isOfCaller && (isFunction(isOfCaller) || isFunction(routineOf(isOfCaller)));
    if (isPerWalk && isFunction(routine) && !routine.async) return undefined;
    if (isGuarded) return "guard";
    const isChecked = style === "keyed" && source.occurrences(target).some(isTested);
    return namesDepth(name) || (isChecked && namesActivity(name)) ? "name" : undefined;
  }
  if (raise.level === "off") {
    if (namesResult(name) || namesActivity(name)) return undefined;
    const turnsAway = guardsOf(source, raise).some(({ outcome }) => !outcome);
    if (turnsAway && !namesCondition(name)) return "guard";
    return namesAvailability(name) ? "name" : undefined;
  }
  if (isGuarded) return "guard";
  if (namesResult(name)) return undefined;
  return namesActivity(name) ? "name" : "shape";
}

/** A branch that starts other work and then returns may be leaving the reset to that work. */
function startsOtherWork(source: Source, { kind, node }: Exit): boolean {
  const isWork = (part: Node): boolean =>
    part.type === T.CallExpression && !isLoggingCall(part) && lastName(part.callee) !== "resolve";
  return (
    kind === "return" &&
    [node, siblingOf(node, -1)].some((statement) => statement && source.find(statement, isWork))
  );
}

/** `if (ready) { work(); busy = false; }`, unlike a branch that gives up or rolls back. */
function endsOneBranchOfWork(stop: Node): boolean {
  const statement = statementOf(stop);
  const [branch] = enclosingBranches(stop);
  const subject = branch?.outcome ? unwrap(branch.test) : undefined;
  const isOnSuccess =
    !!subject &&
    subject.type !== T.UnaryExpression &&
    !/err|fail|invalid/i.test(dottedName(subject));
  return isOnSuccess && !isInCatch(stop) && !!siblingOf(statement, -1) && !siblingOf(statement, 1);
}

const LEAVES_VIEW =
  /^(on(Finished|Close|Done|Success|Complete)|close\w*|dismiss|navigate|redirect|goTo)$|^(push|replace)$/;

/**
 * View state around async work is stuck when that work fails or the function gives up. The plain
 * calls that prepare it are not the worry, and a view that is closing or superseded needs no reset.
 */
function mattersToView(source: Source, { kind, node }: Exit, { start }: Duty): boolean {
  if (kind === "call") {
    const routine = routineOf(start);
    return !(isFunction(routine) && routine.async);
  }
  if (kind !== "return") return true;
  const leaves = (part: Node): boolean =>
    part.type === T.CallExpression && LEAVES_VIEW.test(lastName(part.callee) ?? "");
  const [branch] = enclosingBranches(node);
  const isSuperseded = branch && /cancel|abort|stale|ignore|latest/i.test(source.text(branch.test));
  return (
    !isSuperseded && ![node, siblingOf(node, -1)].some((part) => part && source.find(part, leaves))
  );
}

export function leakOfFlag(flag: RaisedFlag, failures: Failures): StuckFlag | undefined {
  const { source } = failures;
  const { raise, duty, stops, isLoweredElsewhere } = flag;
  let exits = reportableLeaks(duty, failures);
  const evidence = exits.length > 0 && !isInCatch(raise.node) && evidenceFor(source, raise);
  if (!evidence || isInTest(raise.node) || !reachesRelease(duty, failures)) return undefined;

  const mayBeResult = raise.level === "off" && !namesAvailability(raise.name);
  let doubt = mayBeResult ? "the flag may be meant to stay false after a failure" : undefined;
  const isBracket =
    bracketsWork(duty, failures) ||
    (evidence === "guard" && !isLoweredElsewhere && stops.some(endsOneBranchOfWork));
  if (!isBracket) {
    // `if (mounted) setBusy(false)` is a choice, but a rejection that skips the choice is not.
    const last = stops.findLast((stop) => !isInCatch(stop));
    if (!last || !namesActivity(raise.name) || raise.style === "keyed") return undefined;
    exits = exits.filter(({ kind, node }) => kind === "await" && isBefore(node, last));
    doubt = "the flag is reset only under a condition";
  } else if (evidence === "shape" && !exits.every(isFailure)) {
    return undefined;
  } else if (isLoweredElsewhere && exits.some((exit) => startsOtherWork(source, exit))) {
    exits = exits.filter((exit) => !startsOtherWork(source, exit));
    doubt = "an early return may leave the reset to another function";
  }
  if (raise.level === "other") {
    // What is stored is often the pending promise, and making it is part of the raise.
    exits = exits.filter(({ kind, node }) => kind !== "call" && !contains(raise.node, node));
  }
  if (raise.style === "setter") exits = exits.filter((exit) => mattersToView(source, exit, duty));
  const exit = clearestExit(exits);
  return exit && { ...flag, exit, doubt };
}

export function findStuckFlags(failures: Failures): StuckFlag[] {
  const stuck = raisedFlags(failures.source).flatMap((flag) => leakOfFlag(flag, failures) ?? []);
  // One `setState` can raise several flags.
  return [...new Map(stuck.toReversed().map((flag) => [flag.raise.node, flag])).values()];
}
