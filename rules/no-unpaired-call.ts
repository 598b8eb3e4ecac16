import { refuse } from "./edits/rewrite";
import { strong } from "./flow/evidence";
import { Failures } from "./flow/failures";
import { lowStakesOf } from "./flow/stakes";
import { findUndisposed } from "./pairs/disposables";
import { findLastingStarts } from "./pairs/lasting-starts";
import { disposeAtEnd } from "./pairs/missing-stop";
import { startText, wordingOf } from "./pairs/pair-messages";
import { repairPair } from "./pairs/pair-repair";
import type { PairOptions } from "./pairs/pair-specs";
import { settledOpenAmong } from "./pairs/settlements";
import { unclosedValues } from "./pairs/unclosed-values";
import { findUnpairedCalls, isDefect } from "./pairs/unpaired-calls";
import { defineRule } from "./rule";
import { optionsSchema, pairOptions, trustedCalls } from "./schemas";
import { type Node, lastName, unwrapAwait } from "./syntax/ast";
import { nameMatcher } from "./syntax/names";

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
      skipped: "'{{start}}' is left without '{{stop}}' {{exit}}. {{action}}",
      missing: "'{{start}}' is never followed by '{{stop}}'{{reason}}. {{action}}",
      early: "'{{stop}}' ends '{{start}}' {{exit}}. Await the promise.",
      undisposed:
        "'{{name}}' is disposable, but is neither disposed of nor handed on. Declare it with `using`.",
      suggestion: "Make the stop follow the work on every path. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, options) {
    const failures = new Failures(source, options.trustedCalls);
    const pairs = findUnpairedCalls(failures, options);
    for (const pair of pairs) {
      reporter.report({
        at: pair.call,
        messageId: pair.kind,
        data: wordingOf(source, pair),
        evidence: pair.evidence,
        codemods: ["pairs"],
        rewrites: [
          (draft) => {
            repairPair(draft, pair, options);
          },
        ],
      });
    }
    const reported = new Set<Node>(
      pairs.filter(isDefect).flatMap(({ call, from }) => [call, from]),
    );
    const isIgnored = nameMatcher(options.ignore ?? []);
    const others = [
      ...settledOpenAmong(source, pairs),
      ...findLastingStarts(failures),
      ...unclosedValues(source),
    ];
    for (const { call, kind, stop, evidence } of others) {
      if (reported.has(call) || isIgnored(call.callee)) continue;
      reported.add(call);
      const action = kind === "missing" ? "End it when the work is done." : "End it on that path.";
      const [exit, reason] = [evidence.miss.text, `, and ${evidence.duty.text}`];
      reporter.report({
        at: call,
        messageId: kind,
        data: { start: startText(call), stop: `${stop}()`, exit, reason, action },
        evidence,
        codemods: ["pairs"],
        rewrites: [() => refuse("there is no stop to move")],
      });
    }
    for (const declarator of findUndisposed(source)) {
      const { id, init } = declarator;
      if (init && reported.has(unwrapAwait(init))) continue;
      reporter.report({
        at: id,
        messageId: "undisposed",
        data: { name: lastName(id) ?? "" },
        evidence: {
          duty: strong("its type is disposable"),
          miss: strong("on every path, as nothing disposes of it"),
          stakes: lowStakesOf(source, id) ?? strong("it stays open while the program goes on"),
        },
        codemods: ["pairs"],
        rewrites: [
          (draft) => {
            disposeAtEnd(draft, declarator);
          },
        ],
      });
    }
  },
});
