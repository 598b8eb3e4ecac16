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
    isBefore(from, stop) &&
    !isInOtherCase(from, stop) &&
    leadsTo(from, stop)
    ? from
    : undefined;
}

function labelOf(source: Source, args: readonly Node[]): string {
  return args.map((argument) => source.keyOf(argument)).join();
}

const callsByReceiver = memoized((source: Source) =>
  memoized((calls: Call[]) => groupBy(calls, (call) => receiverKey(source, call))),
);

function keyedStarts(source: Source, stop: Call): Start[] {
  const name = callName(stop);
  const receiver = receiverKey(source, stop);
  const label = labelOf(source, stop.arguments);
  const named = (other: string): Call[] =>
    callsByReceiver(source)(source.callsNamed(other)).get(receiver) ?? [];
  const spec: NamedSpec = { origin: "code", stops: [name], shapes: ["label"] };
  const collection = name === "delete" && receiverOf(stop);
  const isFlag = (): boolean => !!collection && holdsFlags(source, collection);
  return startsUndoneBy(name)
    .flatMap(named)
    .flatMap((call) => {
      const from = openingOf(call, stop);
      const isSame =
        from && labelOf(source, call.arguments.slice(0, stop.arguments.length)) === label;
      if (!isSame || isFlag()) return [];
      // A helper knows the key by another name.
      const allStops = [
        ...named(name).filter(
          (other) =>
            labelOf(source, other.arguments) === label || !contains(routineOf(from), other),
        ),
        ...CLEARS_ALL.flatMap(named),
      ];
      return { call, from, spec, handle: undefined, key: `${receiver} ${name} ${label}`, allStops };
    });
}

export function inverseCalls(source: Source): Start[] {
  return source
    .callsWhere((name) => startsUndoneBy(name).length > 0)
    .filter((call) => call.arguments.length > 0 && isCalledForEffect(call))
    .flatMap((stop) => keyedStarts(source, stop));
}
