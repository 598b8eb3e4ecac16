import { defineRule } from "./rule";

export default defineRule({
  name: "no-missing-teardown",
  meta: {
    type: "problem",
    docs: { description: "Disallow a start that its owner's teardown leaves out" },
    schema: [],
    messages: {},
  },
  check() {
    // Only the name is reserved so far.
  },
});
