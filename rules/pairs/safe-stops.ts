import type { Creation } from "../flow/handles";
import { type Node, T, contains, isInFinally, ownStatement, receiverOf } from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import { onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { type PairOptions, callName } from "./pair-specs";
import { findPairs } from "./pairs";
import type { OpenPair } from "./starts";

/** Equal for expressions that are the same thing, or are declared to be of the same type. */
function kindOf(source: Source, node: Node | undefined): string {
  if (!node) return "";
  const type = source.variableOf(node)?.identifiers[0]?.typeAnnotation?.typeAnnotation;
  return type?.type === T.TSTypeReference ? source.text(type) : source.keyOf(node);
}

function isSameCallee(source: Source, a: Creation, b: Creation): boolean {
  const [first, second] = [receiverOf(a), receiverOf(b)];
  return first && second
    ? callName(a) === callName(b) && kindOf(source, first) === kindOf(source, second)
    : source.keyOf(a.callee) === source.keyOf(b.callee);
}

/** Whether this file ends the same start with the same stop in a `finally`, whatever happened. */
function runsInFinally(
  source: Source,
  pair: OpenPair,
  name: string,
  options: PairOptions,
): boolean {
  const isCertain = (stop: Node): boolean =>
    stop.type === T.CallExpression &&
    callName(stop) === name &&
    isInFinally(stop) &&
    ownStatement(stop)?.parent.parent?.type === T.TryStatement;
  return findPairs(source, options)
    .flat()
    .some((other) => other.stops.some(isCertain) && isSameCallee(source, other.call, pair.call));
}

function isRightAfterFailure(
  source: Source,
  pair: OpenPair,
  stop: Node,
  options: PairOptions,
): boolean {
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
    runsInFinally(source, pair, name, options) ||
    (!!inner &&
      !functionOf(source, inner.type === T.CallExpression ? inner.callee : inner) &&
      isRightAfterFailure(source, pair, inner, options))
  );
}

/** Why nothing proves that a pair's stops are right after a failure, if nothing does. */
export function stopDoubt(
  source: Source,
  pair: OpenPair,
  options: PairOptions,
): string | undefined {
  const given = new Set(
    [...pair.call.arguments, ...(pair.handle ? [pair.handle] : [])].map((node) =>
      source.keyOf(node),
    ),
  );
  const isOwn = (argument: Node): boolean =>
    !given.has(source.keyOf(argument)) || !onlyReads(source, argument);
  if (pair.stops.some((stop) => stop.type === T.CallExpression && stop.arguments.some(isOwn))) {
    return "the stop's arguments may only suit a run that succeeded";
  }
  return pair.stops.every((stop) => isRightAfterFailure(source, pair, stop, options))
    ? undefined
    : "only its name says that the stop is right after a failure (list it under `pairs` if it is)";
}
