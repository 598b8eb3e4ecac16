import { isExecutor } from "../flow/callbacks";
import { createDuty, releasesAfter } from "../flow/duties";
import type { Duty } from "../flow/exits";
import {
  type FlagWrite,
  type Level,
  byFlag,
  holdsFlags,
  undoes,
  writesByName,
} from "../flow/flag-writes";
import {
  type Followed,
  type Releases,
  addDisposals,
  mayReachStop,
  releasesByRoutine,
} from "../flow/releases";
import { pipelineOf } from "../flow/streams";
import { meansAlive, namesBusyItem } from "../knowledge/flag-names";
import {
  type Node,
  type Routine,
  T,
  callTaking,
  contains,
  isBefore,
  isInCatch,
  isInFinally,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { memoized, pushTo } from "../syntax/collections";
import { type Atom, atomsOf, enclosingBranches } from "../syntax/conditions";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { gateOf, outlivesCall, turnsCallersAway } from "./flag-guards";
import { isSharedPromise } from "./stored-promises";

/** A raise, and the releases that follow it in its function. */
export interface RaisedFlag {
  raise: FlagWrite;
  duty: Duty;
  stops: Node[];
  /** Whether a function that never raises the flag lowers it. */
  isLoweredElsewhere: boolean;
}

/** The kind of callback or helper that makes the last reset, unless the function does so itself. */
export function roleOfLastStop({ stops, duty }: RaisedFlag): Followed["role"] | undefined {
  return stops.map((stop) => duty.releases.followed.get(stop)?.role).at(-1);
}

/** Once its owner is unmounted or disposed of, nobody sees a flag. Only the other paths matter. */
const stillAlive = memoized((source: Source) =>
  memoized((routine: Routine): Atom[] =>
    source
      .within(T.IfStatement, routine)
      .flatMap(({ test }) => [...atomsOf(test, true), ...atomsOf(test, false)])
      .flatMap(({ subject }) => {
        const isAlive = meansAlive(
          dottedName(subject.type === T.CallExpression ? subject.callee : subject),
        );
        return isAlive === undefined ? [] : { subject, truthy: isAlive };
      }),
  ),
);

/** What an executor or a chain's handler raises and does not lower is up for the code around it. */
function startOf({ node }: FlagWrite, lowers: Node[]): Node {
  const routine = routineOf(node);
  if (lowers.some((lower) => contains(routine, lower))) return node;
  if (isExecutor(routine)) return callTaking(routine) ?? node;
  const chain = pipelineOf(routine);
  return chain && lowers.some((lower) => isBefore(routine, lower) && contains(chain, lower))
    ? routine
    : node;
}

/** In `pending.set(key, load().then(forget))`, the stored chain is already part of the work. */
function aheadOfOwnRelease({ node, entry }: FlagWrite, { holders }: Releases): Node | undefined {
  if (node.type === T.AssignmentExpression) return holders.has(node.right) ? node.left : undefined;
  const stored = node.type === T.CallExpression ? node.arguments[1] : undefined;
  return stored && holders.has(stored) ? entry : undefined;
}

/** A function that raises a flag for good at its end does not mind a failure leaving it raised. */
function endsRaised(raises: FlagWrite[], { deliberate }: Releases): boolean {
  const [last, lastStop] = [raises.at(-1), deliberate.at(-1)];
  if (!last || !lastStop || last.style === "counter") return false;
  return (
    isBefore(lastStop, last.node) &&
    enclosingBranches(last.node).length === 0 &&
    !isInCatch(last.node)
  );
}

function raisesOf(source: Source, writes: FlagWrite[], isInverted: boolean): RaisedFlag[] {
  const canRaise = ({ level, style, status }: FlagWrite): boolean =>
    isInverted
      ? level === "off" && !status && (style === "value" || style === "setter")
      : level !== "off";
  const candidates = writes.filter((write) => canRaise(write) && write.level !== "restore");
  const [first] = candidates;
  const lowers = first ? writes.filter((write) => undoes(write, first)) : [];
  if (lowers.length === 0) return [];

  const lowerNodes = lowers.map(({ node }) => node);
  const byRoutine = new Map<Routine, FlagWrite[]>();
  for (const raise of candidates) {
    if (raise.level !== "other" || isGuardedValue(source, raise)) {
      pushTo(byRoutine, routineOf(startOf(raise, lowerNodes)), raise);
    }
  }
  if (![...byRoutine.keys()].some(mayReachStop(source, lowerNodes))) return [];
  const releases = releasesByRoutine(source, lowerNodes, new Set(byRoutine.keys()), {
    followsAll: true,
  });
  // A computed value may well lower the flag.
  for (const { level, node } of first?.level === "other" ? [] : writes) {
    if (level === "other") releases.get(routineOf(node))?.add(node, "handover");
  }
  const isLoweredElsewhere = lowerNodes.some((node) =>
    [...byRoutine.keys()].every((routine) => !contains(routine, node)),
  );

  return [...byRoutine].flatMap(([routine, raises]) => {
    const own = releases.get(routine);
    if (!own?.deliberate.length || endsRaised(raises, own)) return [];
    return raises.flatMap((raise, index) => {
      if (isInFinally(raise.node)) return [];
      if (raise.style === "value" && raise.target.type === T.MemberExpression) {
        addDisposals(source, own, unwrap(raise.target.object), routine);
      }
      const isRaised = { subject: raise.target, truthy: !isInverted };
      const start = aheadOfOwnRelease(raise, own) ?? startOf(raise, lowerNodes);
      const duty = createDuty(source, start, own, () => [
        ...(raise.style === "value" ? [isRaised] : []),
        ...stillAlive(source)(routine),
      ]);
      const stops = releasesAfter(duty, raises[index + 1]?.node);
      return stops.length > 0 ? [{ raise, duty, stops, isLoweredElsewhere }] : [];
    });
  });
}

function mayBeRaisedAndLowered(source: Source, named: FlagWrite[]): boolean {
  const has = (wanted: Level): boolean => named.some(({ level }) => level === wanted);
  if (named.length < 2 || !(has("off") || has("restore"))) return false;
  return has("on") || has("restore") || named.some((write) => isGuardedValue(source, write));
}

/** A stored promise, say, which keeps callers away for as long as it is there, or the id of what is being saved. */
function isGuardedValue(source: Source, write: FlagWrite): boolean {
  if (write.level !== "other") return false;
  const isMark = namesBusyItem(write.name);
  return (
    isMark ||
    turnsCallersAway(source, write) ||
    isSharedPromise(source, write) ||
    (isExecutor(routineOf(write.node)) && gateOf(source, write) !== undefined)
  );
}

/** Every write that its own function later undoes. */
export const raisedFlags = memoized((source: Source): RaisedFlag[] =>
  [...writesByName(source).values()]
    .filter((named) => mayBeRaisedAndLowered(source, named))
    .flatMap((named) => [...byFlag(source)(named).values()])
    .filter(([first, second]) => second && (!first?.entry || holdsFlags(source, first.target)))
    .flatMap((writes) => [...raisesOf(source, writes, false), ...raisesOf(source, writes, true)])
    .filter(({ raise }) => outlivesCall(source, raise)),
);
