import { bracketsToAround, bracketsToScope } from "./pairs/bracket-rewrite";
import type { PairOptions } from "./pairs/pair-specs";
import { findRepeatedBrackets } from "./pairs/repeated-brackets";
import { defineRule } from "./rule";
import { optionsSchema, pairOptions } from "./schemas";
import { functionName } from "./syntax/ast";
import { listOfNames } from "./syntax/names";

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
        }),
      });
    }
  },
});
