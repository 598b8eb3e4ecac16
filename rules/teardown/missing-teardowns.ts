import { type Evidence, type Fact, absent, strong, verdictOf, weak } from "../flow/evidence";
import { isTestCode } from "../flow/stakes";
import { type Node, T, contains, isBefore, lineOf, routineOf } from "../syntax/ast";
import { leadsTo } from "../syntax/conditions";
import { groupBy } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { droppedStops } from "./dropped-stops";
import { dutyOf } from "./duties";
import { Handle } from "./handles";
import { isOneOfAKind } from "./lasting-owners";
import { type Lifetime, lifetimeAt } from "./lifetime";
import { mayStopUnseen, missOf } from "./misses";
import { isPartOf, pathOf, spellingsOf } from "./paths";
import { type Mismatch, idleRemovalsIn, mismatchOf, removalsIn, removes } from "./removals";
import { stakesOf } from "./stakes";
import { type Start, findStarts, isListening } from "./starts";
import { standingOf } from "./targets";

export interface MissingTeardown {
  start: Start;
  evidence: Evidence;
  lifetime?: Lifetime | undefined;
  handle?: Handle | undefined;
  mismatch?: Mismatch | undefined;
  /** The teardown has a stop for it, but does not always run. */
  isSkipped?: boolean;
  /** How many more of its owner's listeners on the same source this report stands for. */
  others?: number;
}

/** The calls of its owner, or of the whole file if it has none, that may remove a listener. */
function removalsOf(source: Source, start: Start, lifetime: Lifetime | undefined): Node[] {
  const isOwn = (call: Node): boolean =>
    !lifetime ||
    !!lifetime.owner.pairing ||
    contains(lifetime.node, call) ||
    lifetime.teardown().has(call);
  const removals = isListening(start) && !start.returnsCleanUp ? removalsIn(source) : [];
  return removals.flatMap((removal) =>
    isOwn(removal.call) && removes(source, removal, start) ? removal.call : [],
  );
}

/** A removal just ahead of a start is for the listener that it replaces. */
function makesRoomFor(removal: Node, start: Node): boolean {
  return (
    routineOf(removal) === routineOf(start) && isBefore(removal, start) && leadsTo(removal, start)
  );
}

/** A removal that was meant for a listener and removes none, or a teardown that adds it once more. */
function botchedRemoval(
  source: Source,
  start: Start,
  lifetime: Lifetime | undefined,
): Mismatch | undefined {
  for (const removal of idleRemovalsIn(source)) {
    if (makesRoomFor(removal.call, start.call)) continue;
    const mismatch =
      !lifetime || contains(lifetime.node, removal.call)
        ? mismatchOf(source, start, removal)
        : undefined;
    // With no owner, a removal for another event or object may match a listener from another file.
    if (mismatch && (lifetime ?? /^(callback|options)$/.test(mismatch.part))) return mismatch;
  }
  const end = lifetime?.end;
  const twin = findStarts(source).find(
    ({ call }) =>
      end && contains(end.node, call) && source.keyOf(call) === source.keyOf(start.call),
  );
  return (
    twin && {
      removal: twin,
      part: "method",
      text: `${lineOf(twin.call)} adds it again instead of removing it`,
    }
  );
}

function evidenceOf(lifetime: Lifetime, start: Start, handle: Handle, removals: Node[]): Evidence {
  const unweighed = strong("it goes on until it is stopped");
  const miss = missOf(lifetime, start, handle, removals);
  if (miss.strength === "absent") return { duty: unweighed, miss, stakes: unweighed };
  const duty = withinLifetime(lifetime, dutyOf(lifetime, start, handle));
  const isUnseen = duty.strength !== "absent" && mayStopUnseen(lifetime, start, handle);
  return {
    duty,
    miss: isUnseen ? absent("other code may stop it") : miss,
    stakes: stakesOf(lifetime, start),
  };
}

/** A duty is only as sure as the end of its owner. */
function withinLifetime({ isFinite, owner }: Lifetime, duty: Fact): Fact {
  if (duty.strength === "absent" || (isFinite && owner.pairing !== "loose")) return duty;
  const reason = "it may be meant to last";
  return duty.strength === "strong" ? weak(reason) : absent(reason);
}

function stakesOfMismatch(
  source: Source,
  { call, target }: Start,
  lifetime: Lifetime | undefined,
  { removal }: Mismatch,
): Fact {
  if (isTestCode(source, call)) return weak("it is in a test");
  const isEnded =
    target &&
    lifetime?.teardown().has(removal.call) &&
    spellingsOf(source, target).some((path) => isPartOf(path, lifetime.endedObjects()));
  if (isEnded) return weak("the teardown ends its source");
  if (lifetime?.owner.kind === "effect" && standingOf(lifetime, target, false) === "own") {
    return weak("its source goes with the component");
  }
  return lifetime && isOneOfAKind(lifetime)
    ? weak("its owner may last as long as the program")
    : strong("the listener stays");
}

/** What one owner leaves on one source is one oversight. Strict mode lists each listener. */
function oncePerSource(source: Source, found: MissingTeardown[]): MissingTeardown[] {
  const byOversight = groupBy(found, (missing) => {
    const { start, lifetime, mismatch, evidence } = missing;
    const isAlike = isListening(start) && verdictOf(evidence) === "report";
    return isAlike && lifetime && start.target
      ? [lifetime.owner.node.range, pathOf(source, start.target), mismatch?.part].join()
      : missing;
  });
  return [...byOversight.values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const repeats = others.map((other) => {
      const stakes = weak(`the report on ${lineOf(first.start.call)} stands for it`);
      return { ...other, evidence: { ...other.evidence, stakes } };
    });
    return [{ ...first, others: others.length }, ...repeats];
  });
}

function judge(source: Source, start: Start): MissingTeardown | undefined {
  const lifetime = lifetimeAt(source, start.call);
  // What the teardown itself starts is part of the ending, and so is the listener that runs it.
  const end = lifetime?.end?.node;
  if (end && (contains(end, start.call) || end === start.callback)) return undefined;
  const removals = removalsOf(source, start, lifetime);
  const handle = lifetime && new Handle(lifetime, start);
  const isStopped = removals.length > 0 || !!handle?.isHandedOn || !!handle?.stops.length;
  const mismatch =
    start.kind === "listener" && !start.isOnce && !isStopped
      ? botchedRemoval(source, start, lifetime)
      : undefined;
  if (mismatch) {
    const evidence = {
      duty: strong("the code means to remove it"),
      miss: strong(mismatch.text),
      stakes: stakesOfMismatch(source, start, lifetime, mismatch),
    };
    return { start, lifetime, handle, mismatch, evidence };
  }
  if (!lifetime || !handle) return undefined;
  const isSkipped = [...removals, ...handle.stops].some((stop) => lifetime.teardown().has(stop));
  return {
    start,
    lifetime,
    handle,
    isSkipped,
    evidence: evidenceOf(lifetime, start, handle, removals),
  };
}

export function findMissingTeardowns(source: Source): MissingTeardown[] {
  const starts = [...findStarts(source), ...droppedStops(source)];
  const found = starts.flatMap((start) => judge(source, start) ?? []);
  // One line in the teardown stops all that go into one holder.
  const byHolder = groupBy(found, ({ handle, start }) => {
    const holder = handle?.holders.at(-1);
    return holder && holder.parent?.type !== T.PropertyDefinition ? source.keyOf(holder) : start;
  });
  const ranks = ["report", "strict", "none"];
  const rankOf = ({ evidence }: MissingTeardown): number => ranks.indexOf(verdictOf(evidence));
  const clearest = [...byHolder.values()].flatMap((group) =>
    group.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, 1),
  );
  return oncePerSource(source, clearest);
}
