import assert from "node:assert/strict";
import path from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import rule from "../../rules/prefer-using";
import { Folder, typeScriptProject } from "../support/folders";
import { ROOT, compile, migrated } from "../support/programs";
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
  "code after the try": fn("x.start(); try { work(); } finally { x.stop(); } report();"),
  "a promise that is only awaited": fn(
    "if (x.job) return; x.job = run(); try { await x.job; } finally { x.job = null; }",
  ),
  "a stop that hands on work": fn("x.start(); try { work(); } finally { x.stop(() => leave()); }"),
  "a value that is set for one synchronous call": fn(
    "const was = x.mode; x.mode = 1; try { return work(); } finally { x.mode = was; }",
  ),
  "a comment on the start that speaks of the finally": fn(
    "/* The finally stops it. */ x.start(); try { work(); } finally { x.stop(); }",
  ),
  "a catch": fn("x.start(); try { work(); } catch { report(); } finally { x.stop(); }"),
  "a return of what the finally sets": fn(
    "let busy = false; busy = true; try { work(); } finally { busy = false; } return busy;",
  ),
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

const SESSION = `class Session {
  close() { log("close"); }
  [Symbol.dispose]() { this.close(); }
}`;
const TWINS = SESSION.replace("this.close();", 'log("close");');
const closing = (head, made = "new Session()", stop = "s.close();") =>
  `${head}\nexport async function f() {\n  const s = ${made};\n  try {\n    work(s);\n  } finally {\n    ${stop}\n  }\n}`;

/** What `f` logs and how it ends, when the work succeeds and when it fails. */
async function runs(text) {
  const load = compile(text, ["log", "work"]);
  const results = [];
  for (const work of [() => 1, () => assert.fail("no")]) {
    const events = [];
    const [{ status }] = await Promise.allSettled([
      load({ log: (event) => events.push(event), work }).f(),
    ]);
    results.push([...events, status]);
  }
  return results;
}

describe("prefer-using declares the value itself", () => {
  for (const [how, text] of Object.entries({
    "where the disposer calls the stop": closing(SESSION),
    "where the stop calls the disposer": closing(
      'class Session {\n  close() { this[Symbol.dispose](); }\n  [Symbol.dispose]() { log("close"); }\n}',
    ),
    "where it inherits both, and a function makes it": closing(
      `${SESSION}\nclass Short extends Session {}\nfunction begin() { return new Short(); }`,
      "begin()",
    ),
    "where both are one function": closing(
      'function begin() {\n  const close = () => log("close");\n  return { close, [Symbol.dispose]: close };\n}',
      "begin()",
    ),
    "where both have the same body": closing(TWINS),
    "where both are awaited": closing(
      'class Session {\n  async close() { await null; log("close"); }\n  async [Symbol.asyncDispose]() { await this.close(); }\n}',
      "new Session()",
      "await s.close();",
    ),
    "where it is made inside the try": `${SESSION}\nexport async function f() {\n  let s;\n  try {\n    s = new Session();\n    work(s);\n  } finally {\n    s?.close();\n  }\n}`,
  })) {
    it(how, async () => {
      const after = migrated(text).text;
      assert.match(after, /using s = /);
      assert.doesNotMatch(after, /defer|finally/);
      assert.deepEqual(await runs(after), await runs(text));
    });
  }
});

describe("prefer-using keeps the stop", () => {
  for (const [why, text] of Object.entries({
    "where the disposer does more": closing(
      SESSION.replace("this.close();", 'log("more"); this.close();'),
    ),
    "where a subclass has its own disposer": closing(
      `${SESSION}\nclass Own extends Session {\n  [Symbol.dispose]() { log("own"); }\n}`,
      "new Own()",
    ),
    "where a subclass may have a stop of its own": closing(
      `${TWINS}\nclass Own extends Session {\n  close() { log("own"); }\n}\nfunction begin(own = true): Session { if (own) return new Own(); return new Session(); }`,
      "begin()",
    ),
    "where the stop is replaced": closing(
      TWINS.replace("{", '{\n  constructor() { this.close = () => log("own"); }'),
    ),
    "where the disposer does not wait for it": closing(
      'class Session {\n  async close() { await null; log("close"); }\n  async [Symbol.asyncDispose]() { this.close(); }\n}',
      "new Session()",
      "await s.close();",
    ),
    "where a type hides the disposer": closing(
      `${SESSION}\nfunction begin(): { close(): void } { return new Session(); }`,
      "begin()",
    ),
  })) {
    it(why, async () => {
      const after = migrated(text).text;
      assert.match(after, /using _s = defer/);
      assert.deepEqual(await runs(after), await runs(text));
    });
  }
});

describe("what prefer-using writes", () => {
  it("is named after what a module's function acts on", () => {
    const text = `import fs from "node:fs";\n${fn("const file = fs.openSync(x); try { work(file); } finally { fs.closeSync(file); }")}`;
    assert.match(migrated(text).text, /using _file = defer/);
  });

  it("is named after what goes back to its lender", () => {
    const text = fn(
      "const client = await x.acquire(); try { await work(client); } finally { x.release(client); }",
    );
    assert.match(migrated(text).text, /using _client = defer/);
  });

  it("passes typescript-eslint's strictTypeChecked", async () => {
    const text = `interface Gate { lock(): void; unlock(): void; acquire(): Promise<() => void>; open(): Promise<void>; close(): Promise<void>; busy: boolean }
export async function f(gate: Gate, work: () => Promise<void>): Promise<void> {
  const release = await gate.acquire();
  try {
    gate.lock();
    try {
      await gate.open();
      try {
        gate.busy = true;
        try { await work(); } finally { gate.busy = false; }
      } finally { await gate.close(); }
    } finally { gate.unlock(); }
  } finally { release(); }
}`;
    const after = migrated(text).text;
    assert.equal(after.match(/using _/g).length, 4);
    const paths = { "crosscut-runtime": [path.join(ROOT, "runtime.ts")] };
    const folder = typeScriptProject({ "src/a.ts": after }, { paths, module: "preserve" });
    const eslint = new ESLint({
      cwd: folder.root,
      overrideConfigFile: true,
      overrideConfig: [
        ...tseslint.configs.strictTypeChecked,
        { languageOptions: { parserOptions: { project: true, tsconfigRootDir: folder.root } } },
        {
          plugins: { crosscut: { rules: { "prefer-using": rule } } },
          rules: { "crosscut/prefer-using": "warn" },
        },
      ],
    });
    const [{ messages }] = await eslint.lintFiles("src/a.ts");
    assert.deepEqual(messages, [], after);
  });
});

describe("a library's disposable value", () => {
  const text = `import { chromium } from "playwright";
export async function f() {
  const browser = await chromium.launch();
  try {
    await work(browser);
  } finally {
    await browser.close();
  }
}`;
  for (const [version, expected] of [
    ["^1.40.0", /await using browser = await/],
    ["^1.39.0", /deferAsync\(\(\) => browser\.close\(\)\)/],
  ]) {
    it(`is declared with using only from the version that has the disposer: ${version}`, () => {
      const folder = new Folder({ "package.json": { dependencies: { playwright: version } } });
      const name = path.relative(path.join(ROOT, "rules"), folder.path("a.mjs"));
      assert.match(migrated(text, { name }).text, expected);
    });
  }
});
