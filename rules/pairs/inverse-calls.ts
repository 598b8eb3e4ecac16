// Works back from the stop: a key that is handed to a call, and then to its inverse.
import { isExecutor } from "../flow/callbacks";
import { holdsFlags } from "../flow/flag-writes";
import { CLEARS_ALL, INVERSES } from "../knowledge/pair-words";
import {
  type ES,
  type Node,
  T,
  ancestry,
  callTaking,
  contains,
  functionName,
  isBefore,
  isFunction,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { leadsTo } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import type { NamedSpec } from "./conventions";
import { callName } from "./pair-specs";
import { isCalledForEffect, receiverKey } from "./pair-stops";
import type { Start } from "./starts";

type Call = ES.CallExpression;

const inverses = new Map<string, string[]>();

function startsUndoneBy(stop: string): string[] {
  const names =
    inverses.get(stop) ??
    INVERSES.flatMap(([pattern, starts]) =>
      pattern.test(stop) ? starts.map((start) => stop.replace(pattern, start)) : [],
    );
  inverses.set(stop, names);
  return names;
}

function isInOtherCase(start: Node, stop: Node): boolean {
  return [...ancestry(start)].some(
    ([parent]) => parent.type === T.SwitchCase && !contains(parent, stop),
  );
}

/** A promise's executor runs at once, so what it starts is open from there on. */
export function openingOf(start: Node, stop: Call): Node | undefined {
  const routine = routineOf(start);
  const from = isExecutor(routine) && !contains(routine, stop) ? callTaking(routine) : start;
  const home = from && routineOf(from);
  return from &&
    isFunction(home) &&
    contains(home, stop) &&
    (routineOf(stop) !== home ||
      (isBefore(from, stop) && !isInOtherCase(from, stop) && leadsTo(from, stop)))
    ? from
    : undefined;
}

function labelOf(source: Source, args: readonly Node[]): string {
  return args.map((argument) => source.keyOf(argument)).join();
}

const callsByReceiver = memoized((source: Source) =>
  memoized((calls: Call[]) => groupBy(calls, (call) => receiverKey(source, call))),
);

/** The stops in other functions that a routine names. They know the key by another name. */
function inHelpers(source: Source, stops: readonly Call[], home: Node): Call[] {
  const text = source.text(home);
  return stops.filter((stop) => {
    const name = functionName(routineOf(stop));
    return name !== undefined && !contains(home, stop) && text.includes(`${name}(`);
  });
}

/** The starts that calls of one name on one receiver undo. */
function startsOf(source: Source, name: string, receiver: string, stops: Call[]): Start[] {
  const named = (other: string): Call[] =>
    callsByReceiver(source)(source.callsNamed(other)).get(receiver) ?? [];
  const collection = name === "delete" && stops[0] && receiverOf(stops[0]);
  const candidates = startsUndoneBy(name).flatMap(named);
  if (candidates.length === 0 || (collection && holdsFlags(source, collection))) return [];
  const byLabel = groupBy(stops, (stop) => labelOf(source, stop.arguments));
  const spec: NamedSpec = { origin: "code", stops: [name], shapes: ["label"] };
  return candidates.flatMap((call) => {
    // The stop repeats the start's arguments, less the value or the options at their end.
    const labels = call.arguments.map((_, last) =>
      labelOf(source, call.arguments.slice(0, last + 1)),
    );
    const same = labels.flatMap((label) => byLabel.get(label) ?? []);
    const stop = same.find((other) => isCalledForEffect(other) && openingOf(call, other));
    const from = stop && openingOf(call, stop);
    if (!from) return [];
    const allStops = [
      ...same,
      ...inHelpers(source, stops, routineOf(from)),
      ...CLEARS_ALL.flatMap(named),
    ];
    const key = `${receiver} ${name} ${labelOf(source, stop.arguments)}`;
    return { call, from, spec, handle: undefined, key, allStops };
  });
}

export function inverseCalls(source: Source): Start[] {
  const byName = groupBy(
    source.callsWhere((name) => startsUndoneBy(name).length > 0),
    callName,
  );
  return [...byName].flatMap(([name, calls]) =>
    [...callsByReceiver(source)(calls)].flatMap(([receiver, stops]) =>
      startsOf(source, name, receiver, stops),
    ),
  );
}
