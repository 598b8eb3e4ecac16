import { type Node, type Routine, T, accessOn, inSourceOrder, routineOf } from "./ast";
import { pushTo } from "./collections";
import { isTested } from "./conditions";
import type { Duty } from "./exits";
import { type Creation, handleOf, handleParameterOf, isDeclaredByUsing } from "./handles";
import { withDuty } from "./pair-duties";
import { type NamedSpec, type PairOptions, callName, startingCalls } from "./pair-specs";
import { StopFinder, isCalledForEffect, mayBeStopped, stopsOfHandle } from "./pair-stops";
import { Releases, mayReachStop, releasesByRoutine } from "./releases";
import type { Source } from "./source";

/** A call that starts something, and the stops that go with it. */
export interface Start {
  call: Creation;
  /** Where the duty opens: the call, or the parameter in which a callback receives its result. */
  from: Node;
  spec: NamedSpec;
  /** Equal for the starts in a file that the same stops would end. */
  key: string;
  /** Where the result is kept, when that is what gets stopped. */
  handle: Node | undefined;
  /** Matching stops anywhere in the file. */
  allStops: Node[];
}

export interface OpenPair extends Start {
  duty: Duty;
  /** The releases that follow the start in its function. */
  stops: Node[];
}

function asStart(
  source: Source,
  call: Creation,
  spec: NamedSpec,
  finder: StopFinder,
): Start | undefined {
  const parameter = spec.shapes.includes("result")
    ? handleParameterOf(call, spec.lendsToCallback === true)
    : undefined;
  const handle = parameter ?? (spec.lendsToCallback ? undefined : handleOf(call));
  if (handle && isDeclaredByUsing(handle)) return undefined;
  const onHandle = handle && spec.shapes.includes("result") && stopsOfHandle(source, handle, spec);
  const byHandle = onHandle
    ? { call, from: parameter ?? call, spec, handle, key: source.keyOf(handle), allStops: onHandle }
    : undefined;
  const needsHandle =
    call.type === T.NewExpression || spec.shapes.every((shape) => shape === "result");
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

/** Every start in a file, grouped by what it starts. */
export function findPairs(source: Source, options: PairOptions): OpenPair[][] {
  const finder = new StopFinder(source);
  const groups = new Map<string, Start[]>();
  for (const { call, spec } of startingCalls(source, options)) {
    const start = mayBeStopped(source, call, spec) && asStart(source, call, spec, finder);
    if (start && (start.allStops.length > 0 || spec.scoped)) pushTo(groups, start.key, start);
  }
  return [...groups.values()].flatMap((starts) => {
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

/** Whether work needs what was started, unlike a spinner or a timer that only goes with it. */
export function holdsResource({ call, spec }: Start): boolean {
  return (
    spec.scoped === true ||
    spec.stops.length === 0 ||
    /lock|acquire|open|connect/i.test(callName(call))
  );
}
