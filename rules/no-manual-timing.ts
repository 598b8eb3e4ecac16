import { defineRule } from "./rule";
import { timingToAspect } from "./timing/timing-rewrite";
import { findTimings } from "./timing/timings";

export default defineRule({
  name: "no-manual-timing",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow timing a whole function by hand" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      timing: "'{{start}}' only times this function. Use {{aspect}}.{{hint}}",
      suggestion: "Move the timing into a decorator. Check first: {{doubt}}.",
    },
  },
  check(source, reporter) {
    for (const timing of findTimings(source)) {
      const { start, fn } = timing;
      reporter.report({
        at: start.id,
        messageId: "timing",
        data: { start: source.text(start.id), aspect: fn.async ? "timedAsync" : "timed" },
        codemods: ["timing"],
        rewrites: [
          (draft) => {
            timingToAspect(draft, timing);
          },
        ],
      });
    }
  },
});
