import assert from "node:assert/strict";
import rule from "../../rules/no-reentry-flag";
import { migrated } from "../support/programs";
import { detects, ruleTester } from "../support/rules";

const method = (body) => `class A { m(x) { ${body} } }`;
const BODY = "if (this.busy) return; this.busy = true; work(); this.busy = false;";

detects(rule, "stays quiet on", {
  "a flag with no guard": method("this.busy = true; work(); this.busy = false;"),
  "a start that is rolled back": method(
    "if (this.on) return; this.on = true; try { work(); } catch { this.on = false; }",
  ),
  "a flag that a callback lowers": method(
    "if (this.busy) return; this.busy = true; work().finally(() => { this.busy = false; });",
  ),
  "a flag that using lowers": method(
    "if (this.busy) return; this.busy = true; using _ = defer(() => { this.busy = false; }); work();",
  ),
});

detects(rule, "reports", {
  "a compound guard": method(
    "if (!x || →this.busy) return; this.busy = true; work(); this.busy = false;",
  ),
  "a comparison": method(
    "if (→this.busy === true) return; this.busy = true; work(); this.busy = false;",
  ),
});

describe("no-reentry-flag keeps the field", () => {
  const cases = {
    "when it is not private": `protected busy = false; m() { ${BODY} }`,
    "when another instance's is read": `private busy = false; m() { ${BODY} } n(o: A) { return o.busy; }`,
    "when it is destructured": `private busy = false; m() { ${BODY} } n() { const { busy } = this; return busy; }`,
    "when it is reached by name": `private busy = false; m() { ${BODY} } n() { observe(this, { busy: true }); }`,
    "when it starts out raised": `private busy = true; m() { ${BODY} }`,
    "when the guard logs": `private busy = false; m() { ${BODY.replace("return;", "{ log(); return; }")} }`,
    "when work precedes the guard": `private busy = false; m() { work(); ${BODY} }`,
    "when an earlier guard gives another result": `private busy = false; m(x): unknown { if (x) return 1; ${BODY} }`,
    "when a default value runs code": `private busy = false; m(x = work()) { ${BODY} }`,
    "in a setter": `private busy = false; set m(x) { ${BODY} }`,
    "in a generator": `private busy = false; *m() { ${BODY} }`,
    "when an async method returns a promise":
      "private busy = false; async m(): Promise<any> { if (this.busy) return; this.busy = true; try { await work(); return work(); } finally { this.busy = false; } }",
  };
  for (const [reason, members] of Object.entries(cases)) {
    it(reason, () => {
      const { text } = migrated(`export class A { ${members} }`);
      assert.match(text, /using _busy/);
      assert.doesNotMatch(text, /nonReentrant/);
    });
  }
});

ruleTester.run(rule.name, rule, {
  valid: [],
  invalid: [
    {
      code: "export class A {\n  private busy = false;\n\n  @logged()\n  m() {\n    if (this.busy) return;\n    this.busy = true;\n    work();\n    this.busy = false;\n  }\n}",
      output:
        'import { nonReentrant } from "crosscut-runtime";\n\nexport class A {\n  @logged()\n  @nonReentrant\n  m() {\n    work();\n  }\n}',
      errors: [{ messageId: "reentry", line: 6, column: 9, endColumn: 18 }],
    },
  ],
});
