import { defineRule } from "./rule";
import { stringValue } from "./syntax/ast";
import { findMissingTeardowns } from "./teardown/missing-teardowns";
import { addTeardown } from "./teardown/teardown-repair";

export default defineRule({
  name: "no-missing-teardown",
  meta: {
    type: "problem",
    docs: { description: "Disallow a start that its owner's teardown leaves out" },
    hasSuggestions: true,
    schema: [],
    messages: {
      missing: "This {{what}} is left behind{{others}}: {{miss}}{{why}}. {{action}}.",
      suggestion: "Add the missing stop. Check first: {{doubt}}.",
    },
  },
  check(source, reporter) {
    for (const missing of findMissingTeardowns(source)) {
      const { start, evidence, mismatch, others } = missing;
      const { duty, miss, stakes } = evidence;
      const event = stringValue(start.event);
      const excuse = [duty, stakes].find(({ strength }) => strength === "weak");
      reporter.report({
        at: start.call.callee,
        messageId: "missing",
        data: {
          what: event === undefined ? start.kind : `'${event}' ${start.kind}`,
          others: others ? `, with ${String(others)} more on the same source` : "",
          miss: miss.text,
          why: excuse ? `, though ${excuse.text}` : mismatch ? "" : `, and ${duty.text}`,
          action: mismatch ? "Remove it just as it was added" : "Stop it when its owner ends",
        },
        evidence,
        codemods: ["pairs"],
        rewrites: [
          (draft) => {
            addTeardown(draft, missing);
          },
        ],
      });
    }
  },
});
