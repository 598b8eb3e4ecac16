import { rewritesOf } from "./checks/check-rewrite";
import { findRepeatedChecks } from "./checks/checks";
import { defineRule } from "./rule";
import { optionsSchema } from "./schemas";
import { functionName } from "./syntax/ast";
import { listOfNames } from "./syntax/names";

export default defineRule<{ minimum: number }>({
  name: "no-repeated-check",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow the same throwing check at the top of several functions" },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema({
      minimum: { type: "integer", minimum: 2, description: "How many copies make a report." },
    }),
    defaultOptions: [{ minimum: 3 }],
    messages: {
      repeated:
        "This check opens {{count}} functions ({{names}}). Write it once, with requires.{{hint}}",
      suggestion: "Write the check once. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, { minimum }) {
    for (const checks of findRepeatedChecks(source, minimum)) {
      const names = checks.map(({ fn }) => functionName(fn) ?? "unnamed");
      reporter.report({
        at: checks[0].holder.test,
        messageId: "repeated",
        data: {
          count: String(names.length),
          names: listOfNames(names),
        },
        codemods: ["checks"],
        rewrites: rewritesOf(source, checks),
      });
    }
  },
});
