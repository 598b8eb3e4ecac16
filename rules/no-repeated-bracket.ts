import { defineRule } from "./rule";

export default defineRule({
  name: "no-repeated-bracket",
  meta: {
    type: "suggestion",
    docs: {
      description: "Disallow the same start and stop around the bodies of several functions",
    },
    schema: [],
    messages: {},
  },
  check() {
    // Only the name is reserved so far.
  },
});
