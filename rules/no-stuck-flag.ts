import { refuse } from "./edits/rewrite";
import { findCachedPromises } from "./flags/cached-promises";
import { repairFlag } from "./flags/flag-repair";
import { findStuckFlags } from "./flags/stuck-flags";
import { describeExit } from "./flow/exit-text";
import { Failures } from "./flow/failures";
import { type FlagWrite, flagLabel } from "./flow/flag-writes";
import { defineRule } from "./rule";
import { optionsSchema, trustedCalls } from "./schemas";

function stuckState({ style, level }: FlagWrite): string {
  if (style === "keyed") return "keeps this key";
  if (style === "counter") return "stays raised";
  return level === "other" ? "stays set" : `stays ${String(level === "on")}`;
}

export default defineRule<{ trustedCalls?: string[] }>({
  name: "no-stuck-flag",
  meta: {
    type: "problem",
    docs: { description: "Disallow a flag that some exit leaves raised" },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema({ trustedCalls }),
    defaultOptions: [{ trustedCalls: [] }],
    messages: {
      stuck: "'{{flag}}' {{state}} {{exit}}. Reset it in a finally block.",
      cached:
        "'{{flag}}' keeps the rejected promise {{exit}}, so every later call fails too. Clear it on failure.",
      suggestion: "Reset it in a finally block. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, options) {
    const failures = new Failures(source, options.trustedCalls);
    for (const { raise, exit } of findCachedPromises(failures)) {
      reporter.report({
        at: raise.node,
        messageId: "cached",
        data: { flag: flagLabel(source, raise), exit: describeExit(exit) },
        codemods: ["reentry"],
        rewrites: [() => refuse("there is no reset to move")],
      });
    }
    for (const flag of findStuckFlags(failures)) {
      const { raise, exit } = flag;
      reporter.report({
        at: raise.node,
        messageId: "stuck",
        data: {
          flag: flagLabel(source, raise),
          state: stuckState(raise),
          exit: describeExit(exit),
        },
        codemods: ["reentry"],
        rewrites: [
          (draft) => {
            repairFlag(draft, flag);
          },
        ],
      });
    }
  },
});
