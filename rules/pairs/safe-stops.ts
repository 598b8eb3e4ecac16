import type { Range } from "../edits/rewrite";
import { failingBlocks } from "../edits/unfinished-work";
import { isLoggingCall } from "../flow/trusted-calls";
import { GIVES_UP, ONE_SHOT_TIMER } from "../knowledge/unfinished-work";
import { definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  accessOn,
  booleanValue,
  contains,
  isBefore,
  isFunction,
  lastName,
  lineOf,
  receiverOf,
  routineOf,
  statementOf,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import { onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { habitOf } from "./habits";
import { callName } from "./pair-specs";
import type { OpenPair } from "./starts";

const MAX_HOPS = 1;

function isRightAfterFailure(source: Source, pair: OpenPair, stop: Node): boolean {
  const { spec, handle } = pair;
  if (spec.origin === "configured") return true;
  const call = stop.type === T.CallExpression ? stop : undefined;
  if (!call) return false;
  const name = callName(call);
  const isReleaser = !!handle && source.keyOf(call.callee) === source.keyOf(handle);
  const helper = functionOf(source, call.callee);
  const inner = helper && pair.allStops.find((other) => other !== stop && contains(helper, other));
  return (
    (isReleaser ? !!spec.afterFailure?.length : spec.afterFailure?.includes(name) === true) ||
    /\[Symbol\.(asyncD|d)ispose\]$/.test(source.text(call.callee)) ||
    habitOf(source, pair.call, (other) => other === name) !== undefined ||
    (!!inner &&
      !functionOf(source, inner.type === T.CallExpression ? inner.callee : inner) &&
      isRightAfterFailure(source, pair, inner))
  );
}

/** A call of the work that may make the stop itself when it fails, or ahead of a `throw`. */
function otherReleaser(source: Source, pair: OpenPair): Node | undefined {
  const { call: start, handle, stops } = pair;
  const subject = handle ?? receiverOf(start);
  const names = stops.flatMap((stop) => (stop.type === T.CallExpression ? callName(stop) : []));
  const routine = routineOf(pair.from);
  const span: Range = [start.range[1], stops.at(-1)?.range[0] ?? 0];
  const failing = failingBlocks(source, routine, span);
  const isGiven = (argument: Node): boolean =>
    !!subject && `${source.keyOf(subject)}.`.startsWith(`${source.keyOf(argument)}.`);
  const releases = (home: Source, call: ES.CallExpression, hops: number): boolean => {
    const found = definitionOf(home, call.callee, source.readImport);
    if (!found) return hops === 0 && failing.some((block) => contains(block, call));
    return found.source
      .within(T.CallExpression, found.fn)
      .some(
        (inner) =>
          names.includes(callName(inner)) ||
          (hops < MAX_HOPS &&
            inner.arguments.length > 0 &&
            releases(found.source, inner, hops + 1)),
      );
  };
  return source
    .within(T.CallExpression, routine)
    .filter((call) => call.range[0] >= span[0] && call.range[0] < span[1] && !stops.includes(call))
    .filter((call) => !isLoggingCall(call) && call.arguments.some(isGiven))
    .find((call) => releases(source, call, 0));
}

/** `{ recursive: true }` says how to stop, and nothing about how the work went. */
function onlySwitches(argument: Node): boolean {
  return (
    argument.type === T.ObjectExpression &&
    argument.properties.every(
      (item) => item.type === T.Property && booleanValue(item.value) !== undefined,
    )
  );
}

/** A timer that does more than give the work up may be there for the very case that it fails. */
function isFallbackTimer(source: Source, { call, spec }: OpenPair): boolean {
  const [given] = call.arguments;
  if (!given || spec.origin === "configured" || !ONE_SHOT_TIMER.test(callName(call))) return false;
  const body = (isFunction(given) ? given : functionOf(source, given))?.body;
  if (!body) return !GIVES_UP.test(lastName(given) ?? "");
  const calls = source.within(T.CallExpression, body).filter((inner) => !isLoggingCall(inner));
  return (
    !calls.some((inner) => GIVES_UP.test(callName(inner))) &&
    (calls.length > 0 || source.within(T.AssignmentExpression, body).length > 0)
  );
}

/** An error that carries the handle, or names the path, leaves it to whoever catches it. */
function throwWithHandle(source: Source, { call, handle, stops }: OpenPair): Node | undefined {
  const end = stops.at(-1)?.range[0] ?? 0;
  return (handle ? source.occurrences(handle) : [])
    .filter((use) => isBefore(call, use) && use.range[0] < end && !accessOn(use))
    .map(statementOf)
    .find(({ type }) => type === T.ThrowStatement);
}

/** Why nothing proves that a pair's stops are right after a failure, if nothing does. */
export function stopDoubt(source: Source, pair: OpenPair): string | undefined {
  const given = new Set(
    [...pair.call.arguments, ...(pair.handle ? [pair.handle] : [])].map((node) =>
      source.keyOf(node),
    ),
  );
  const isOwn = (argument: Node): boolean =>
    !(pair.spec.origin === "known" && onlySwitches(argument)) &&
    (!given.has(source.keyOf(argument)) || !onlyReads(source, argument));
  if (pair.stops.some((stop) => stop.type === T.CallExpression && stop.arguments.some(isOwn))) {
    return "the stop's arguments may only suit a run that succeeded";
  }
  if (isFallbackTimer(source, pair)) return "the timer may be meant to fire after a failure";
  const thrown = throwWithHandle(source, pair);
  if (thrown) return `the error on ${lineOf(thrown)} refers to it, so it may be meant to stay`;
  const other = otherReleaser(source, pair);
  if (other) return `the call on ${lineOf(other)} may release it too when the work fails`;
  return pair.stops.every((stop) => isRightAfterFailure(source, pair, stop))
    ? undefined
    : "only its name says that the stop is right after a failure (list it under `pairs` if it is)";
}
