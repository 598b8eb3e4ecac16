import { type Creation, handleOf, handleParameterOf, isDeclaredByUsing } from "../flow/handles";
import { Releases, mayReachStop, releasesByRoutine } from "../flow/releases";
import { type Routine, T, accessOn, inSourceOrder, routineOf } from "../syntax/ast";
import { pushTo } from "../syntax/collections";
import { isTested } from "../syntax/conditions";
import type { Source } from "../syntax/source";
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
