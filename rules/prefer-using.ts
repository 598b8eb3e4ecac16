import { yieldToDecorator } from "./flags/reentry-rewrite";
import { waysToUsing } from "./pairs/cleanup-rewrite";
import { findCleanups } from "./pairs/cleanups";
import type { PairOptions } from "./pairs/pair-specs";
import { defineRule, rulesOn } from "./rule";
import { optionsSchema, pairOptions } from "./schemas";

export default defineRule<PairOptions>({
  name: "prefer-using",
  meta: {
    type: "suggestion",
    docs: {
      description: "Require `using` for a `finally` that only undoes what precedes its `try`",
    },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema(pairOptions),
    defaultOptions: [{ pairs: [], ignore: [] }],
    messages: {
      cleanup:
        "This finally only undoes line {{line}}. Declare the clean-up there, with `using`.{{hint}}",
      suggestion: "Replace the finally with `using`. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, options) {
    for (const cleanup of findCleanups(source, options)) {
      const { node, starts, isFlag } = cleanup;
      reporter.report({
        at: source.code.getFirstToken(node) ?? node,
        messageId: "cleanup",
        data: {
          line: starts
            .map(({ loc }) => loc.start.line)
            .reverse()
            .join(" and "),
        },
        codemods: isFlag ? ["reentry", "pairs"] : ["pairs"],
        rewrites: waysToUsing(source, cleanup).map((write) => (draft) => {
          if (rulesOn(source).has("no-reentry-flag")) yieldToDecorator(draft, cleanup);
          write(draft);
        }),
      });
    }
  },
});
