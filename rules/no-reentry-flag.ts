import { findReentryFlags } from "./flags/reentry-flags";
import { finallyToDeferral, flagToAspect, flagToUsing } from "./flags/reentry-rewrite";
import { defineRule } from "./rule";

export default defineRule({
  name: "no-reentry-flag",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow a hand-rolled reentry flag" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      reentry:
        "'{{flag}}' is a hand-rolled reentry flag. Use `nonReentrant`, or lower it with `using`.{{hint}}",
      suggestion: "Replace the flag's plumbing. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, { onlyRewritable }) {
    for (const flag of findReentryFlags(source)) {
      reporter.report({
        at: flag.guard.operand,
        messageId: "reentry",
        data: { flag: source.text(flag.raise.target) },
        codemods: ["reentry"],
        rewrites: [
          (draft) => {
            flagToAspect(draft, flag);
          },
          (draft) => {
            // Where only a leak makes `using` worth it, no-stuck-flag speaks.
            (onlyRewritable ? finallyToDeferral : flagToUsing)(draft, flag);
          },
        ],
      });
    }
  },
});
