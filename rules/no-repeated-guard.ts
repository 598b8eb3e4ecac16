import { guardsToAspect } from "./guards/guard-rewrite";
import { findRepeatedGuards } from "./guards/guards";
import { defineRule } from "./rule";
import { optionsSchema } from "./schemas";
import { T, functionName } from "./syntax/ast";
import { listOfNames } from "./syntax/names";

export default defineRule<{ minimum: number; allowNonNullAssertions: boolean }>({
  name: "no-repeated-guard",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow the same skip guard at the top of several functions" },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema({
      minimum: { type: "integer", minimum: 2, description: "How many copies make a report." },
      allowNonNullAssertions: {
        type: "boolean",
        description: "Whether the fix may add `!` where the body needs a field narrowed.",
      },
    }),
    defaultOptions: [{ minimum: 3, allowNonNullAssertions: false }],
    messages: {
      methods:
        "This guard opens {{count}} methods ({{names}}). Write it once, with @skipIf.{{hint}}",
      functions:
        "This guard opens {{count}} functions ({{names}}). Write it once, with skipIf.{{hint}}",
      suggestion: "Move the guard into skipIf. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, { minimum, allowNonNullAssertions, onlyRewritable }) {
    for (const group of findRepeatedGuards(source, minimum)) {
      if (onlyRewritable && group.isLookAlike) continue;
      const names = group.guards.map(({ fn }) => functionName(fn) ?? "unnamed");
      reporter.report({
        at: group.guards[0].holder.test,
        messageId: group.owner.type === T.ClassBody ? "methods" : "functions",
        data: {
          count: String(names.length),
          names: listOfNames(names),
        },
        codemods: ["guards"],
        rewrites: [
          (draft) => {
            guardsToAspect(draft, group, allowNonNullAssertions);
          },
        ],
      });
    }
  },
});
