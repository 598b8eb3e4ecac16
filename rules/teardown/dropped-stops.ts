// A function of the project that returns its own clean-up starts something, whatever it is named.
import { definitionOf } from "../project/definitions";
import { type ES, T, isFunction, receiverOf, routineOf } from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { lifetimeAt } from "./lifetime";
import { returnsCleanUp } from "./owners";
import { type Start, findStarts } from "./starts";

/** Other files are read only for a call that hands over a callback as its owner begins. */
function startOf(source: Source, call: ES.CallExpression): Start | [] {
  const callback = call.arguments.find((given) => isFunction(given) || functionOf(source, given));
  const lifetime = callback && lifetimeAt(source, call);
  if (!lifetime?.isFinite || !lifetime.setUp().has(call)) return [];
  const found = definitionOf(source, call.callee, source.readImport);
  if (!found || !returnsCleanUp(found.source, found.fn)) return [];
  const target = receiverOf(call) ?? call.callee;
  return {
    call,
    kind: "subscription",
    handle: call,
    target,
    callback,
    stop: "",
    returnsCleanUp: true,
  };
}

/** The calls that are given a clean-up, and drop it. */
export function droppedStops(source: Source): Start[] {
  const known = new Set(findStarts(source).map(({ call }) => call));
  return source
    .all(T.CallExpression)
    .filter((call) => call.parent.type === T.ExpressionStatement && call.arguments.length > 0)
    .filter((call) => isFunction(routineOf(call)) && !known.has(call))
    .flatMap((call) => startOf(source, call));
}
