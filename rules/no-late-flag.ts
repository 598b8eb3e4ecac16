import { shareCall, sharesCalls } from "./caches/sharing-repair";
import { onePerWrite } from "./flags/flag-reports";
import { findLateFlags } from "./flags/late-flags";
import { raiseEarlier } from "./flags/late-raise";
import { flagLabel } from "./flow/flag-writes";
import { defineRule } from "./rule";

export default defineRule({
  name: "no-late-flag",
  meta: {
    type: "problem",
    docs: { description: "Disallow an `await` between checking a flag and raising it" },
    hasSuggestions: true,
    schema: [],
    messages: {
      late: "'{{flag}}' is checked on line {{check}} but set only after the await on line {{gap}}, so a second caller gets in meanwhile. Set it before the await, or share the pending promise.",
      share: "Share the pending call. Check first: {{doubt}}.",
      suggestion: "Set it before the await. Check first: {{doubt}}.",
    },
  },
  check(source, reporter) {
    for (const flag of onePerWrite(findLateFlags(source))) {
      const { raise, guard, gap, evidence } = flag;
      if (sharesCalls(source, raise)) continue;
      reporter.report({
        at: raise.node,
        messageId: "late",
        data: {
          flag: flagLabel(source, raise),
          check: String(guard.operand.loc.start.line),
          gap: String(gap.loc.start.line),
        },
        evidence,
        codemods: ["reentry"],
        choices: ["share", "suggestion"],
        rewrites: [
          (draft) => {
            shareCall(draft, raise, guard);
          },
          (draft) => {
            raiseEarlier(draft, flag);
          },
        ],
      });
    }
  },
});
