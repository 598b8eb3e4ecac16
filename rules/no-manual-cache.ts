import { aspectOf, cacheToAspect } from "./caches/cache-rewrite";
import { findCaches } from "./caches/caches";
import { defineRule } from "./rule";

export default defineRule({
  name: "no-manual-cache",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow a hand-rolled lazy value, keyed cache or shared call" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      cache: "'{{slot}}' only keeps this function's result. Use {{aspect}}.{{hint}}",
      shared: "'{{slot}}' only lets overlapping calls share one promise. Use {{aspect}}.{{hint}}",
      suggestion: "Replace the hand-rolled cache. Check first: {{doubt}}.",
    },
  },
  check(source, reporter) {
    for (const cache of findCaches(source)) {
      const aspect = aspectOf(source, cache);
      reporter.report({
        at: cache.slot.path,
        messageId: aspect === "singleFlight" ? "shared" : "cache",
        data: { slot: source.text(cache.slot.path), aspect },
        codemods: ["cache"],
        rewrites: [
          (draft) => {
            cacheToAspect(draft, cache);
          },
        ],
      });
    }
  },
});
