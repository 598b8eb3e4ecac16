import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { releaseInFinally } from "../edits/try-finally";
import { T, isFunction, routineOf } from "../syntax/ast";
import { onlyReads } from "../syntax/purity";
import { lingeringUseDoubt } from "./lingering-use";
import { publishes } from "./publishing";
import type { UnpairedCall } from "./unpaired-calls";

export function repairPair(draft: Draft, pair: UnpairedCall): void {
  const { source } = draft;
  if (pair.kind === "missing") refuse("there is no stop to move");
  if (pair.kind === "early") {
    const fn = routineOf(pair.from);
    if (!isFunction(fn) || !fn.async) refuse("the function would have to become async");
    draft.insert(pair.returned.range[0], "await ");
    draft.doubt("the stop would now wait for the promise");
    return;
  }
  if (pair.stops.some((stop) => publishes(source, pair, stop))) {
    refuse("the stop publishes work or announces success, so it must not run after a failure");
  }
  const given = new Set(
    [...pair.call.arguments, ...(pair.handle ? [pair.handle] : [])].map((node) =>
      source.keyOf(node),
    ),
  );
  const hasOwnArguments = pair.stops.some(
    (stop) =>
      stop.type === T.CallExpression &&
      stop.arguments.some(
        (argument) => !given.has(source.keyOf(argument)) || !onlyReads(source, argument),
      ),
  );
  if (hasOwnArguments) draft.doubt("the stop's arguments may only suit a run that succeeded");
  draft.doubt(lingeringUseDoubt(source, pair));
  releaseInFinally(draft, pair, pair.stops);
}
