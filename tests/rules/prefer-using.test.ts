import rule from "../../rules/prefer-using";
import { detects, ruleTester, withholdsFix } from "../support/rules";

const fn = (body) => `export async function f(x) { ${body} }`;

detects(rule, "stays quiet on", {
  "a finally that does more": fn("x.start(); try { work(); } finally { x.stop(); report(); }"),
  "a finally with no start": fn("try { work(); } finally { x.stop(); }"),
  "a start further up": fn("x.start(); prepare(); try { work(); } finally { x.stop(); }"),
});

detects(rule, "reports", {
  "a flag": fn("x.busy = true; →try { work(); } finally { x.busy = false; }"),
  "a restored value": fn(
    "const was = x.mode; x.mode = 1; →try { work(); } finally { x.mode = was; }",
  ),
  "a counter": fn("x.depth++; →try { work(); } finally { x.depth--; }"),
  "a disposed result": fn("const a = make(); →try { work(); } finally { a.dispose(); }"),
});

withholdsFix(rule, {
  "a narrowed field": fn("if (!x.a) return; x.a.start(); try { work(); } finally { x.a.stop(); }"),
  "a shadowed handle": fn("x.start(); try { const x = 1; work(x); } finally { x.stop(); }"),
  "a component":
    "export function View() { t.start(); try { return <p />; } finally { t.stop(); } }",
});

ruleTester.run(rule.name, rule, {
  valid: [],
  invalid: [
    {
      code: "export function f(t) {\n  t.start();\n  try {\n    work();\n  } finally {\n    t.stop();\n  }\n}",
      output:
        'import { defer } from "crosscut-runtime";\n\nexport function f(t) {\n  t.start();\n  using _t = defer(() => { t.stop(); });\n  work();\n}',
      errors: [{ messageId: "cleanup", line: 3, column: 3, endColumn: 6 }],
    },
    {
      filename: "file.mjs",
      code: 'import { open } from "node:fs/promises";\nasync function f() {\n  const file = await open("a");\n  try {\n    work();\n  } finally {\n    await file.close();\n  }\n}',
      output:
        'import { open } from "node:fs/promises";\nasync function f() {\n  await using _file = await open("a");\n  work();\n}',
      errors: [{ messageId: "cleanup", line: 4 }],
    },
  ],
});
