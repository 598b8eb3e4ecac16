import {
  type Leak,
  bracketsWork,
  clearestExit,
  excusedExitDoubt,
  reportableLeaks,
  startsOtherWork,
} from "../flow/duties";
import { isFailure, reachesRelease } from "../flow/exits";
import type { Failures } from "../flow/failures";
import { isLocal } from "../flow/handles";
import { isInTest } from "../flow/test-code";
import {
  namesActivity,
  namesAvailability,
  namesBlock,
  namesCondition,
  namesRequest,
} from "../knowledge/flag-names";
import {
  type Node,
  T,
  callTaking,
  contains,
  isBefore,
  isInCatch,
  isInFinally,
  rootOf,
  routineOf,
  siblingOf,
  statementOf,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { evidenceFor } from "./flag-evidence";
import { guardsOf } from "./flag-guards";
import { isSuperseded, mattersToView, passesToAnotherBracket } from "./harmless-exits";
import { type RaisedFlag, raisedFlags } from "./raised-flags";

export type StuckFlag = RaisedFlag & Leak;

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

/** A raise and its reset side by side in one block. With no other sign of a flag, nothing less will do. */
function isPlainBracket({ raise, stops, duty }: RaisedFlag): boolean {
  const block = statementOf(raise.node).parent;
  return stops.some(
    (stop) =>
      duty.releases.kinds.get(stop) !== "handler" &&
      (statementOf(stop).parent === block || isInFinally(stop)),
  );
}

/** A raise that ends its block records work that is done, and brackets none. */
function isLastOfItsBlock(raise: Node): boolean {
  return !siblingOf(statementOf(raise), 1);
}

/** `this.item.enabled = false; this.item = next(); this.item.enabled = true` writes two flags. */
function changesOwner(
  source: Source,
  { raise: { target, node }, stops: [stop] }: RaisedFlag,
): boolean {
  return (
    target.type === T.MemberExpression &&
    !!stop &&
    source.isWrittenBetween(target.object, node.range[1], stop.range[0])
  );
}

/** `const job = await load(); job.enabled = false; await save(job)` fills in a copy of a record. */
function editsRecord(
  source: Source,
  { raise: { target, node, level }, stops }: RaisedFlag,
): boolean {
  const record = rootOf(target);
  const isLoaded =
    isLocal(source, record, node) && source.constantValue(record)?.type === T.AwaitExpression;
  const isSaved = (use: Node): boolean =>
    isBefore(node, use) && stops.some((stop) => isBefore(use, stop)) && !!callTaking(use);
  return level === "off" && isLoaded && source.occurrences(record).some(isSaved);
}

/** One guard reads two busy flags, such as a ref and a state. If success lowers one, it forgot the other. */
function hasTwinThatIsLowered(
  { raise, isLoweredElsewhere }: RaisedFlag,
  failures: Failures,
): boolean {
  const { source } = failures;
  if (isLoweredElsewhere || !namesActivity(raise.name)) return false;
  const guard = guardsOf(source, raise)[0]?.holder;
  return raisedFlags(source).some(
    (other) =>
      other.raise !== raise &&
      routineOf(other.raise.node) === routineOf(raise.node) &&
      guardsOf(source, other.raise)[0]?.holder === guard &&
      bracketsWork(other.duty, failures),
  );
}

export function leakOfFlag(flag: RaisedFlag, failures: Failures): StuckFlag | undefined {
  const { source } = failures;
  const { raise, duty, stops, isLoweredElsewhere } = flag;
  const leaks = reportableLeaks(duty, failures);
  let exits = leaks;
  const evidence = exits.length > 0 && !isInCatch(raise.node) && evidenceFor(source, raise);
  if (!evidence || isInTest(raise.node) || !reachesRelease(duty, failures)) return undefined;

  // A promise or a condition that only a failure takes back is meant to last.
  const isMemo = (raise.level === "other" || namesCondition(raise.name)) && stops.every(isInCatch);
  if (isMemo || changesOwner(source, flag) || editsRecord(source, flag)) return undefined;

  const mayBeResult = raise.level === "off" && !namesAvailability(raise.name);
  let doubt = mayBeResult ? "the flag may be meant to stay false after a failure" : undefined;
  const isBracket =
    bracketsWork(duty, failures) ||
    (evidence === "guard" &&
      !isLoweredElsewhere &&
      !isLastOfItsBlock(raise.node) &&
      stops.some(endsOneBranchOfWork));
  if (!isBracket && evidence === "guard" && hasTwinThatIsLowered(flag, failures)) {
    doubt = "the flag may be meant to stay up after a success";
  } else if (!isBracket) {
    // `if (mounted) setBusy(false)` is a choice, but a rejection that skips the choice is not.
    const last = stops.findLast((stop) => !isInCatch(stop));
    if (!last || !namesActivity(raise.name) || raise.style === "keyed") return undefined;
    exits = exits.filter(({ kind, node }) => kind === "await" && isBefore(node, last));
    doubt = "the flag is reset only under a condition";
  } else if (
    evidence === "shape" &&
    !(exits.every(isFailure) && (namesBlock(raise.name) || isPlainBracket(flag)))
  ) {
    return undefined;
  } else if (isLoweredElsewhere && exits.some((exit) => startsOtherWork(source, exit))) {
    exits = exits.filter((exit) => !startsOtherWork(source, exit));
    doubt = "an early return may leave the reset to another function";
  }
  if (raise.level === "other") {
    // What is stored is often the pending promise, and making it is part of the raise.
    exits = exits.filter(({ kind, node }) => kind !== "call" && !contains(raise.node, node));
  }
  const locksOut = evidence === "guard" && !isLoweredElsewhere;
  exits = exits.filter((exit) => !isSuperseded(source, exit, duty, locksOut));
  // `pending = true; if (hidden) return; flush();` leaves the request standing on purpose.
  if (
    evidence !== "guard" &&
    namesRequest(raise.name) &&
    stops.every((stop) => duty.releases.kinds.get(stop) === "helper")
  ) {
    exits = exits.filter(isFailure);
  }
  exits = exits.filter((exit) => !passesToAnotherBracket(source, exit, raise));
  if (raise.style === "setter") exits = exits.filter((exit) => mattersToView(source, exit, duty));
  const exit = clearestExit(exits);
  doubt ??= excusedExitDoubt(leaks, exits);
  return exit && { ...flag, exit, doubt };
}

export function findStuckFlags(failures: Failures): StuckFlag[] {
  const stuck = raisedFlags(failures.source).flatMap(
    (flag) => failures.confirm((known) => leakOfFlag(flag, known)) ?? [],
  );
  // One `setState` can raise several flags.
  return [...new Map(stuck.toReversed().map((flag) => [flag.raise.node, flag])).values()];
}
