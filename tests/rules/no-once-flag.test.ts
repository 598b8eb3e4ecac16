import rule from "../../rules/no-once-flag";
import { detects, ruleTester } from "../support/rules";

const BODY = "if (this.done) return; this.done = true; work();";

detects(rule, "stays quiet on", {
  "a flag that is reset": `class A { m() { ${BODY} } reset() { this.done = false; } }`,
  "a flag that is read elsewhere": `class A { m() { ${BODY} } get isDone() { return this.done; } }`,
  "public lifecycle state":
    "class A { dispose() { if (this.isDisposed) return; this.isDisposed = true; work(); } }",
  "a project's own once":
    "function once(f) { let done = false; return () => { if (done) return; done = true; f(); }; }",
  "a flag that guards only part of the work":
    "class A { m() { if (!this.done) { this.done = true; work(); } more(); } }",
});

detects(rule, "reports", {
  "a closure":
    "function f(g) { let done = false; const end = () => { if (→done) return; done = true; g(); }; on(end); }",
  "a module flag":
    "let done = false; export function f() { if (→done) return; done = true; work(); }",
  "a flag that a constructor sets up":
    "class A { constructor() { this.done = false; } m() { if (→this.done) return; work(); this.done = true; } }",
});

ruleTester.run(rule.name, rule, {
  valid: [],
  invalid: [
    {
      code: "export class A {\n  #done = false;\n  m() {\n    if (this.#done) return;\n    this.#done = true;\n    work();\n  }\n}",
      output:
        'import { once } from "crosscut-runtime";\n\nexport class A {\n  @once\n  m() {\n    work();\n  }\n}',
      errors: [{ messageId: "once", line: 4, column: 9 }],
    },
  ],
});
