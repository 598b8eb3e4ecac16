import type { Draft } from "../edits/draft";
import { writeRepair } from "../edits/repair";
import { type Repair, gradeRepair } from "../edits/repair-grade";
import { refuse } from "../edits/rewrite";
import { type Inside, releaseInFinally } from "../edits/try-finally";
import { openTransaction } from "../edits/unfinished-work";
import { findLeaks } from "../flow/exits";
import { Failures } from "../flow/failures";
import { ENDS_DEPENDENTS } from "../knowledge/unfinished-work";
import {
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  lineOf,
  ownStatement,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { addMissingStop } from "./missing-stop";
import { type PairOptions, callName } from "./pair-specs";
import { pairsOf } from "./pairs";
import { publishes } from "./publishing";
import { isTransaction, rollBackOnFailure } from "./rollback";
import { stopDoubt } from "./safe-stops";
import { type OpenPair, holdsResource } from "./starts";
import { type UnpairedCall, startsIn } from "./unpaired-calls";

const allPairs = memoized((source: Source) =>
  memoized((options: PairOptions) => pairsOf(source, startsIn(source, options)).flat()),
);

/** The other pairs of the same function. */
interface Setting {
  source: Source;
  others: OpenPair[];
}

/** The handle or the receiver. All of a class uses `this`, so that tells nothing. */
function subjectOf(pair: OpenPair): Node | undefined {
  const subject = pair.handle ?? receiverOf(pair.call);
  return subject?.type === T.ThisExpression ? undefined : subject;
}

function isSame(source: Source, node: Node, subject: Node): boolean {
  return node.type === subject.type && source.keyOf(node) === source.keyOf(subject);
}

function stopNames({ stops }: OpenPair): string[] {
  return stops.map((stop) => (stop.type === T.CallExpression ? callName(stop) : ""));
}

function endsAllOnIt(pair: OpenPair): boolean {
  return pair.stops.length > 0 && stopNames(pair).every((name) => ENDS_DEPENDENTS.test(name));
}

function repairOf(setting: Setting, pair: OpenPair): Repair {
  const { source, others } = setting;
  // To release the connection is no use of the transaction on it.
  const outerStops = others.flatMap((other) =>
    isBefore(other.call, pair.call) ? other.stops : [],
  );
  const subject = subjectOf(pair);
  const isUse = (node: Node): boolean =>
    pair.allStops.includes(node) || (subject !== undefined && isSame(source, node, subject));
  return {
    duty: pair.duty,
    stops: pair.stops,
    subject,
    stopDoubt: stopDoubt(source, pair),
    protectsWork: holdsResource(pair) || isTransaction(pair),
    notices: (node) => isUse(node) && !outerStops.some((stop) => contains(stop, node)),
    sparesResults: pair.spec.origin === "known" && pair.spec.scoped === true,
    onlyCloses: pair.spec.origin === "known" && pair.handle !== undefined && endsAllOnIt(pair),
    endedBy(statement) {
      const other = others.find(({ stops }) =>
        stops.some((stop) => ownStatement(stop) === statement),
      );
      const isMovable = other && !other.stops.some((stop) => publishes(source, other, stop));
      return isMovable ? repairOf(setting, other) : undefined;
    },
  };
}

/** What is started on a handle while it is held, and is left open by a failure. */
function dependentsOf({ source, others }: Setting, pair: OpenPair, end: number): OpenPair[] {
  const subject = subjectOf(pair);
  return others.filter(
    (other) =>
      isBefore(pair.from, other.call) &&
      other.call.range[1] <= end &&
      !other.stops.some((stop) => pair.stops.includes(stop)) &&
      source.find(other.call, (node) => !!subject && isSame(source, node, subject)) &&
      other.stops.length > 0 &&
      findLeaks(other.duty, new Failures(source)).length > 0,
  );
}

/** Nothing is released while a duty that depends on it is open. Gives the rollback, if one is needed. */
function settleDependents(draft: Draft, setting: Setting, pair: OpenPair): Inside | undefined {
  const { source } = draft;
  const routine = routineOf(pair.from);
  const end = pair.stops.at(-1)?.range[0] ?? routine.range[1];
  const dependents = dependentsOf(setting, pair, end);
  const [transaction, ...more] = dependents.filter(isTransaction);
  const open = holdsResource(pair) && openTransaction(source, routine, [pair.from.range[1], end]);
  const unsettled = more[0]?.call ?? (transaction ? undefined : open);
  if (unsettled) refuse(`the transaction on ${lineOf(unsettled)} has to be rolled back first`);
  const [other] = dependents.filter((dependent) => !isTransaction(dependent));
  if (other && holdsResource(pair) && !endsAllOnIt(pair)) {
    draft.doubt(`a failure would leave what ${lineOf(other.call)} starts open on it`);
  }
  return (
    transaction &&
    ((outer) => {
      rollBackOnFailure(draft, transaction, repairOf(setting, transaction), outer);
    })
  );
}

function settingOf(source: Source, pair: OpenPair, options: PairOptions): Setting {
  const others = allPairs(source)(options).filter(
    ({ call, from }) => call !== pair.call && routineOf(from) === routineOf(pair.from),
  );
  return { source, others };
}

function checkMayFollowFailure(source: Source, pair: OpenPair): void {
  if (isTransaction(pair) || pair.stops.some((stop) => publishes(source, pair, stop))) {
    refuse("the stop publishes work or announces success, so it must not run after a failure");
  }
}

/** For a rewrite that runs the stop on every exit, and has no place for a rollback. */
export function gradePairRepair(draft: Draft, pair: OpenPair, options: PairOptions): void {
  const setting = settingOf(draft.source, pair, options);
  checkMayFollowFailure(draft.source, pair);
  if (settleDependents(draft, setting, pair)) refuse("a failure would leave a transaction open");
  gradeRepair(draft, repairOf(setting, pair));
}

export function repairPair(draft: Draft, pair: UnpairedCall, options: PairOptions): void {
  const { source } = draft;
  if (pair.kind === "early") {
    const routine = routineOf(pair.returned);
    if (!isFunction(routine) || !routine.async) refuse("the function is not async");
    draft.insert(pair.returned.range[0], "await ");
    draft.doubt("the stop will run later than it does now");
    return;
  }
  const setting = settingOf(source, pair, options);
  const repair = repairOf(setting, pair);
  if (isTransaction(pair)) {
    rollBackOnFailure(draft, pair, repair);
    return;
  }
  checkMayFollowFailure(source, pair);
  const rollBack = settleDependents(draft, setting, pair);
  if (pair.stops.length === 0) addMissingStop(draft, pair, repair, rollBack);
  else if (rollBack) releaseInFinally(draft, repair, rollBack);
  else writeRepair(draft, repair);
}
