import type { Draft } from "../edits/draft";
import type { Repair } from "../edits/repair-grade";
import { refuse } from "../edits/rewrite";
import { releaseInFinally } from "../edits/try-finally";
import { isFunction, receiverOf, routineOf } from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { PairOptions } from "./pair-specs";
import { publishes } from "./publishing";
import { stopDoubt } from "./safe-stops";
import { type OpenPair, holdsResource } from "./starts";
import type { UnpairedCall } from "./unpaired-calls";

export function repairPair(draft: Draft, pair: UnpairedCall, options: PairOptions): void {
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
  releaseInFinally(draft, repairOf(source, pair, options));
}

function repairOf(source: Source, pair: OpenPair, options: PairOptions): Repair {
  const subject = pair.handle ?? receiverOf(pair.call);
  const uses = new Set([...(subject ? source.occurrences(subject) : []), ...pair.allStops]);
  return {
    duty: pair.duty,
    stops: pair.stops,
    stopDoubt: stopDoubt(source, pair, options),
    protectsWork: holdsResource(pair),
    notices: (node) => uses.has(node),
  };
}
