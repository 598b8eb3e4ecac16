import { type Creation, handleOf, handovers, isDeclaredByUsing, isLocal } from "../flow/handles";
import { CLOSERS, MAY_CLOSE, OPENS_NOTHING } from "../knowledge/pair-words";
import { traced } from "../project/definitions";
import { USING } from "../project/habit-index";
import {
  type ES,
  T,
  accessOn,
  isBefore,
  isFunction,
  isInFinally,
  lastName,
  ownStatement,
  routineOf,
} from "../syntax/ast";
import { wordsOf } from "../syntax/names";
import { sliceWithin } from "../syntax/node-index";
import type { Source } from "../syntax/source";
import { startOn } from "./closed-values";
import { conventionFor } from "./conventions";
import { habitOf, likelyStops } from "./habits";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";
import type { Start } from "./starts";

/** A local value from a factory whose results the project closes. */
function factoryStart(source: Source, call: Creation): Start | undefined {
  const name = callName(call);
  const handle = handleOf(call);
  if (!handle || OPENS_NOTHING.test(name) || isDeclaredByUsing(handle)) return undefined;
  const isClosing = (stop: string): boolean => [USING, ...CLOSERS, ...MAY_CLOSE].includes(stop);
  const stops = likelyStops(source, name).filter(isClosing);
  if (stops.length === 0 || !isLocal(source, handle, call)) return undefined;
  const isStopped = source
    .occurrences(handle)
    .some((use) => stops.includes(lastName(accessOn(use) ?? use) ?? ""));
  // What a built-in gives has too many uses for one of them to make a habit.
  const isBuiltIn =
    traced(source, call.callee, undefined)?.kind === "global" &&
    stops.every((stop) => MAY_CLOSE.includes(stop));
  if (!isStopped && (isBuiltIn || handovers(source, handle, call, false, stops).length > 0)) {
    return undefined;
  }
  const habit = habitOf(source, call, isClosing);
  if (!habit?.isOnResult) return undefined;
  const handleStops = [habit.stop, ...CLOSERS];
  const start = startOn(source, call, handle, {
    origin: "habit",
    stops: [],
    handleStops,
    shapes: ["result"],
    scoped: true,
  });
  return { ...start, habit };
}

/** A call that its other callers bracket. One whose name is no verb of a pair has to be stopped here too. */
function bracketedStart(source: Source, call: ES.CallExpression): Start | undefined {
  const name = callName(call);
  const receiver = receiverKey(source, call);
  const stopsNamed = (stop: string): ES.CallExpression[] =>
    sliceWithin(source.callsNamed(stop), routineOf(call)).filter(
      (other) => receiverKey(source, other) === receiver && other.arguments.length === 0,
    );
  const convention = conventionFor(name);
  const isOwed = (stop: string): boolean =>
    stopsNamed(stop).some(
      (other) =>
        routineOf(other) === routineOf(call) && isBefore(call, other) && !isInFinally(other),
    ) ||
    (!!convention?.stops.includes(stop) &&
      wordsOf(name).length > 1 &&
      !source.code.text.includes(stop));
  const habit = likelyStops(source, name).some(isOwed) ? habitOf(source, call, isOwed) : undefined;
  if (!habit || habit.isOnResult) return undefined;
  const { stop } = habit;
  const spec = {
    origin: "habit",
    stops: [stop],
    shapes: ["receiver"],
    strict: convention?.strict ?? false,
  } as const;
  const allStops = source
    .callsNamed(stop)
    .filter((other) => receiverKey(source, other) === receiver);
  return {
    call,
    from: call,
    spec: { ...spec, scoped: allStops.length === 0 },
    handle: undefined,
    key: `${receiver} ${stop}`,
    allStops,
    habit,
  };
}

/** The starts that only the project's habits make known, among the calls that are not yet taken. */
export function habitStarts(source: Source, isTaken: (call: Creation) => boolean): Start[] {
  const isBracketed = (name: string): boolean =>
    name !== "" && likelyStops(source, name).length > 0;
  return [...source.callsWhere(isBracketed), ...source.all(T.NewExpression)].flatMap((call) => {
    if (isTaken(call) || !isFunction(routineOf(call))) return [];
    const isStatement = call.type === T.CallExpression && ownStatement(call);
    return (isStatement ? bracketedStart(source, call) : factoryStart(source, call)) ?? [];
  });
}
