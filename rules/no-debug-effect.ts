import { findDebugEffects } from "./debug/debug-effects";
import { moveEffectOut } from "./debug/effect-rewrite";
import { defineRule } from "./rule";
import { nameList, optionsSchema } from "./schemas";

export default defineRule<{ calls: string[] }>({
  name: "no-debug-effect",
  meta: {
    type: "problem",
    docs: { description: "Disallow a side effect in a call that production builds strip or skip" },
    hasSuggestions: true,
    schema: optionsSchema({
      calls: nameList("More calls that your build strips, as names or `*` patterns."),
    }),
    defaultOptions: [{ calls: [] }],
    messages: {
      effect:
        "This side effect can be lost, as {{miss}}, and {{duty}}. Move it out of the call.{{hint}}",
      suggestion: "Move the effect out of the call. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, { calls }) {
    for (const effect of findDebugEffects(source, calls)) {
      const { node, evidence } = effect;
      reporter.report({
        at: node,
        messageId: "effect",
        data: { miss: evidence.miss.text, duty: evidence.duty.text },
        evidence,
        codemods: [],
        rewrites: [
          (draft) => {
            moveEffectOut(draft, effect);
          },
        ],
      });
    }
  },
});
