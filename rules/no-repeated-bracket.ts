import type { Draft } from "./edits/draft";
import { refuse } from "./edits/rewrite";
import { gradeFlagRepair } from "./flags/flag-repair";
import { raisedFlags } from "./flags/raised-flags";
import { bracketsToAround, bracketsToScope } from "./pairs/bracket-rewrite";
import { gradePairRepair } from "./pairs/pair-repair";
import type { PairOptions } from "./pairs/pair-specs";
import { type Bracket, findRepeatedBrackets } from "./pairs/repeated-brackets";
import { defineRule } from "./rule";
import { optionsSchema, pairOptions } from "./schemas";
import { contains, functionName } from "./syntax/ast";
import { listOfNames } from "./syntax/names";

/** Without a `finally`, the stop will now also run on the ways out that skipped it. */
function gradeAsRepair(draft: Draft, { head, pair }: Bracket, options: PairOptions): void {
  if (pair) {
    gradePairRepair(draft, pair, options);
    return;
  }
  const flag = raisedFlags(draft.source).find(({ raise }) => contains(head[0], raise.node));
  gradeFlagRepair(
    draft,
    flag ?? refuse("nothing shows that the flag is to be lowered after a failure"),
  );
}

export default defineRule<PairOptions & { minimum: number }>({
  name: "no-repeated-bracket",
  meta: {
    type: "suggestion",
    docs: {
      description: "Disallow the same start and stop around the bodies of several functions",
    },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema({
      minimum: { type: "integer", minimum: 2, description: "How many copies make a report." },
      ...pairOptions,
    }),
    defaultOptions: [{ minimum: 3, pairs: [], ignore: [] }],
    messages: {
      repeated:
        "This start and its stop enclose {{count}} functions ({{names}}). Write them once, so that none can forget the stop.{{hint}}",
      suggestion: "Write the start and the stop once. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, options) {
    for (const brackets of findRepeatedBrackets(source, options, options.minimum)) {
      // `using` stops as an async body ends, where a decorator waits for its promise.
      const ways = brackets.some(({ fn }) => fn.async)
        ? [bracketsToScope, bracketsToAround]
        : [bracketsToAround, bracketsToScope];
      reporter.report({
        at: brackets[0].head[0],
        messageId: "repeated",
        data: {
          count: String(brackets.length),
          names: listOfNames(brackets.map(({ fn }) => functionName(fn) ?? "unnamed")),
        },
        codemods: ["pairs"],
        rewrites: ways.map((write) => (draft) => {
          write(draft, brackets);
          for (const bracket of brackets) {
            if (!bracket.guarded) gradeAsRepair(draft, bracket, options);
          }
        }),
      });
    }
  },
});
