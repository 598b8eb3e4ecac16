import { refuse } from "./edits/rewrite";
import { describeExit } from "./flow/exit-text";
import { Failures } from "./flow/failures";
import { findUndisposed } from "./pairs/disposables";
import { repairPair } from "./pairs/pair-repair";
import { type PairOptions, callName } from "./pairs/pair-specs";
import { publishes } from "./pairs/publishing";
import { type UnpairedCall, findUnpairedCalls } from "./pairs/unpaired-calls";
import { defineRule } from "./rule";
import { optionsSchema, pairOptions, trustedCalls } from "./schemas";
import { T, lastName, routineOf } from "./syntax/ast";
import { dottedName } from "./syntax/names";

/** The stop itself, rather than a helper that makes it. */
function stopName({ stops, allStops, spec, handle }: UnpairedCall): string {
  const valid = [...spec.stops, ...(spec.handleStops ?? []), handle && lastName(handle)];
  const made = [...stops.toReversed(), ...allStops].flatMap((stop) =>
    stop.type === T.CallExpression ? callName(stop) : [],
  );
  return made.find((name) => valid.includes(name)) ?? valid[0] ?? made[0] ?? "";
}

export default defineRule<PairOptions & { trustedCalls?: string[] }>({
  name: "no-unpaired-call",
  meta: {
    type: "problem",
    docs: { description: "Disallow a start whose stop some exit misses" },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema({ ...pairOptions, trustedCalls }),
    defaultOptions: [{ pairs: [], ignore: [], trustedCalls: [] }],
    messages: {
      skipped: "'{{start}}()' is left without '{{stop}}()' {{exit}}. {{action}}",
      missing:
        "'{{start}}()' is never followed by '{{stop}}()' before the function ends on line {{line}}. Add it in a finally block.",
      early:
        "'{{stop}}()' ends '{{start}}()' before the promise returned on line {{line}} settles. Await the promise.",
      undisposed:
        "'{{name}}' is disposable, but is neither disposed of nor handed on. Declare it with `using`.",
      suggestion: "Make the stop follow the work on every path. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, options) {
    for (const pair of findUnpairedCalls(new Failures(source, options.trustedCalls), options)) {
      const mustChoose = pair.stops.some((stop) => publishes(source, pair, stop));
      const line =
        pair.kind === "early" ? pair.returned.loc.start.line : routineOf(pair.from).loc.end.line;
      reporter.report({
        at: pair.call,
        messageId: pair.kind,
        data: {
          start:
            (pair.call.type === T.NewExpression ? "new " : "") +
            dottedName(pair.call.callee).replace(/^\./, ""),
          stop: stopName(pair),
          exit: pair.kind === "skipped" ? describeExit(pair.exit) : "",
          line: String(line),
          action: mustChoose ? "End it on that path too." : "Move the stop to a finally block.",
        },
        codemods: ["pairs"],
        rewrites: [
          (draft) => {
            repairPair(draft, pair, options);
          },
        ],
      });
    }
    for (const { id } of findUndisposed(source)) {
      reporter.report({
        at: id,
        messageId: "undisposed",
        data: { name: lastName(id) ?? "" },
        codemods: ["pairs"],
        rewrites: [
          () => refuse("nothing disposes of the value now, so `using` would change what runs"),
        ],
      });
    }
  },
});
