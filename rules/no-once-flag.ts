import { findOnceFlags } from "./flags/once-flags";
import { flagToOnce } from "./flags/once-rewrite";
import { defineRule } from "./rule";

export default defineRule({
  name: "no-once-flag",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow a hand-rolled run-once flag" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      once: "'{{flag}}' only makes this function run once. Use `once`.{{hint}}",
      suggestion: "Replace the flag with `once`. Check first: {{doubt}}.",
    },
  },
  check(source, reporter) {
    for (const flag of findOnceFlags(source)) {
      reporter.report({
        at: flag.guard.operand,
        messageId: "once",
        data: { flag: source.text(flag.raise.target) },
        codemods: ["once"],
        rewrites: [
          (draft) => {
            flagToOnce(draft, flag);
          },
        ],
      });
    }
  },
});
