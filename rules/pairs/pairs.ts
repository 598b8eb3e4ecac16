import { type Creation, handleOf, isDeclaredByUsing } from "../flow/handles";
import { Releases, mayReachStop, releasesByRoutine } from "../flow/releases";
import { type Routine, T, accessOn, inSourceOrder, routineOf } from "../syntax/ast";
import { groupBy } from "../syntax/collections";
import { isTested } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { holdingOf } from "./known-starts";
import { withDuty } from "./pair-duties";
import { type NamedSpec, type PairOptions, startingCalls } from "./pair-specs";
import { StopFinder, isCalledForEffect, mayBeStopped, stopsOfHandle } from "./pair-stops";
import type { OpenPair, Start } from "./starts";

function asStart(
  source: Source,
  call: Creation,
  spec: NamedSpec,
  finder: StopFinder,
): Start | undefined {
  const holding = holdingOf(source, call, spec);
  if (!holding) return undefined;
  const { from, handle, alias } = holding;
  if (handle && isDeclaredByUsing(handle)) return undefined;
  const onHandle = handle &&
    spec.shapes.includes("result") && [
      ...stopsOfHandle(source, handle, spec),
      ...(alias ? stopsOfHandle(source, alias, { ...spec, releaser: true }) : []),
    ];
  const byHandle = onHandle
    ? { call, from, spec, handle, alias, key: source.keyOf(handle), allStops: onHandle }
    : undefined;
  const needsHandle =
    call.type === T.NewExpression || spec.shapes.every((shape) => shape === "result");
  if (needsHandle && !handle && spec.scoped && !spec.lendsToCallback) {
    return { call, from, spec, handle, key: String(call.range), allStops: [] };
  }
  if (byHandle?.allStops.length || needsHandle) return byHandle;
  if (!handleOf(call) && (accessOn(call) || (!isCalledForEffect(call) && !isTested(call)))) {
    return byHandle;
  }
  const byReceiver = {
    call,
    from: call,
    spec,
    handle: undefined,
    ...finder.onReceiver(call, spec),
  };
  return byReceiver.allStops.length > 0 ? byReceiver : (byHandle ?? byReceiver);
}

/** The starts that the options, a library or a verb make known. */
export function namedStarts(source: Source, options: PairOptions): Start[] {
  const finder = new StopFinder(source);
  return startingCalls(source, options).flatMap(({ call, spec }) => {
    const start = mayBeStopped(source, call, spec) && asStart(source, call, spec, finder);
    return start && (start.allStops.length > 0 || spec.scoped) ? start : [];
  });
}

/** Groups starts by what they start, and gives each its duty. */
export function pairsOf(source: Source, all: readonly Start[]): OpenPair[][] {
  return [...groupBy(all, ({ key }) => key).values()].flatMap((starts) => {
    starts.sort((a, b) => inSourceOrder(a.from, b.from));
    const starters = new Set<Routine>(starts.map(({ from }) => routineOf(from)));
    const stops = [...new Set([...new Set(starts.map(({ allStops }) => allStops))].flat())];
    const isLifecycle =
      !starts.some(({ spec }) => spec.scoped) && ![...starters].some(mayReachStop(source, stops));
    if (isLifecycle) return [];
    const releases = releasesByRoutine(source, stops, starters);
    return [
      starts.map((start, index) => {
        const own = releases.get(routineOf(start.from)) ?? new Releases();
        return withDuty(source, start, own, starts[index + 1]);
      }),
    ];
  });
}

/** Every named start in a file, grouped by what it starts. */
export function findPairs(source: Source, options: PairOptions): OpenPair[][] {
  return pairsOf(source, namedStarts(source, options));
}
