import assert from "node:assert/strict";
import rule from "../../rules/no-repeated-bracket";
import { compile, migrated, typeErrors } from "../support/programs";
import { detects } from "../support/rules";

const NAMES = ["a", "b", "c"];
const thrice = (write) => NAMES.map(write).join("\n");
const marked = (text) =>
  text.replace(/(?<=\{\s)(?=this\.show|show|this\.busy = true|const release)/, "→");
const methods = (body, modifier = "") =>
  `class A {\n${thrice((name) => `${modifier}${name}(x) { ${body} }`)}\n}`;

detects(rule, "stays quiet on", {
  "two copies":
    "class A { a() { this.showPanel(); work(); this.hidePanel(); } b() { this.showPanel(); work(); this.hidePanel(); } }",
  "a start that takes a parameter": methods("this.showPanel(x); work(); this.hidePanel();"),
  "starts that differ": `class A { ${thrice((name) => `${name}() { this.showPanel("${name}"); work(); this.hidePanel(); }`)} }`,
  "a bracket around part of the body": methods(
    "prepare(); this.showPanel(); work(); this.hidePanel();",
  ),
  "work after the stop": methods("this.showPanel(); work(); this.hidePanel(); more();"),
  "a handle that the body uses": methods(
    "const span = tracer.startSpan(); try { work(span); } finally { span.end(); }",
  ),
  "a stop that the body repeats": methods(
    "this.busy = true; if (x) { this.busy = false; return; } work(); this.busy = false;",
  ),
  "a mark that outlasts a failure": methods("this.dirty = true; work(); this.dirty = false;"),
  "two calls that are no pair": methods("this.showPanel(); work(); this.redraw();"),
  "copies in different classes": thrice(
    (name) => `class ${name} { m() { this.showPanel(); work(); this.hidePanel(); } }`,
  ),
});

detects(rule, "reports", {
  "a pair": marked(methods("this.showPanel(); work(); this.hidePanel();")),
  "a pair with a finally": marked(
    methods("this.showPanel(); try { return work(); } finally { this.hidePanel(); }"),
  ),
  "a flag": marked(methods("this.busy = true; await work(); this.busy = false;", "async ")),
  "a lock": marked(
    methods(
      "const release = await this.mutex.acquire(); try { await work(); } finally { release(); }",
      "async ",
    ),
  ),
  "module functions": marked(
    thrice(
      (name) => `function ${name}() { showPanel(); const r = work(); hidePanel(); return r; }`,
    ),
  ),
});

const indented = (lines, depth) => lines.map((line) => "  ".repeat(depth) + line).join("\n");
const guarded = (start, work, stop, handler = []) => [
  ...[start].flat(),
  "try {",
  `  ${work}`,
  ...handler,
  "} finally {",
  `  ${stop}`,
  "}",
];
const DRIVER = `function work(x: number): number {\n  log("work", x);\n  if (x < 0) throw new Error("failed");\n  return x;\n}
export async function job(x: number): Promise<number> {\n  await null;\n  return work(x);\n}
export async function main(): Promise<void> {
  const subject = make();
  for (const name of ["a", "b", "c"] as const) {
    for (const x of [1, -1]) {
      try {
        log(await subject[name](x));
      } catch (error) {
        log(String(error));
      }
      log(subject.busy);
    }
  }
}`;
const panel = (lines, { modifier = "", access = "" } = {}) => `class Panel {
  busy = false;
  mutex = { acquire: () => Promise.resolve(() => log("released")) };
${thrice((name) => `  ${modifier}${name}(x: number) {\n${indented(lines, 2)}\n  }`)}
  ${access}showPanel(): void {\n    log("show");\n  }
  ${access}hidePanel(): void {\n    log("hide");\n  }
}
const make = () => new Panel();\n${DRIVER}`;
const functions = (
  lines,
  modifier = "",
) => `function showPanel(): void {\n  log("show");\n}\nfunction hidePanel(): void {\n  log("hide");\n}
${thrice((name) => `${modifier}function ${name}(x: number) {\n${indented(lines, 1)}\n}`)}
const make = () => ({ a, b, c, busy: false });\n${DRIVER}`;

const SYNC = guarded("this.showPanel();", "return work(x);", "this.hidePanel();");
const ASYNC = guarded("this.showPanel();", "return await job(x);", "this.hidePanel();");
const PROGRAMS = {
  "a decorator": [panel(SYNC), {}, "@withPanel"],
  "a decorator that keeps a catch": [
    panel(
      guarded("this.showPanel();", "return work(x);", "this.hidePanel();", [
        "} catch {",
        "  return 0;",
      ]),
    ),
    {},
    "@withPanel",
  ],
  "a scope method for what is private": [
    panel(SYNC, { access: "private " }),
    {},
    "using _panel = this.panelScope();",
  ],
  "a scope method for async work": [
    panel(ASYNC, { modifier: "async " }),
    {},
    "private panelScope(): Disposable {",
  ],
  "an async decorator without using": [
    panel(ASYNC, { modifier: "async " }),
    { using: false },
    "aroundAsync(function (this: Panel) {",
  ],
  "a flag that is saved and restored": [
    panel(
      guarded(
        ["const was = this.busy;", "this.busy = true;"],
        "return work(this.busy ? x : 0);",
        "this.busy = was;",
      ),
    ),
    {},
    "@withBusy",
  ],
  "a wrapper": [
    functions(guarded("showPanel();", "return work(x);", "hidePanel();")),
    { decorators: false },
    "const a = withPanel(function a(",
  ],
  "a scope function": [
    functions(guarded("showPanel();", "return await job(x);", "hidePanel();"), "async "),
    {},
    "using _panel = panelScope();",
  ],
};

async function logOf(text, compilerOptions) {
  const lines = [];
  await compile(
    text,
    ["log"],
    compilerOptions,
  )({ log: (...values) => void lines.push(values) }).main();
  return lines;
}

const migrate = (text, settings = {}, suggestions = undefined) =>
  migrated(text, {
    settings,
    suggestions,
    codemods: ["pairs"],
    rules: { "prefer-using": ["off"], "no-unpaired-call": ["off"] },
  });

for (const [decorators, compilerOptions] of [
  ["standard", {}],
  ["legacy", { experimentalDecorators: true }],
]) {
  describe(`no-repeated-bracket under ${decorators} decorators writes`, () => {
    for (const [form, [text, settings, expected]] of Object.entries(PROGRAMS)) {
      it(form, async () => {
        const after = migrate(text, { decorators, ...settings }).text;
        assert.ok(after.includes(expected) && !after.includes("finally"), after);
        assert.deepEqual(await logOf(after, compilerOptions), await logOf(text, compilerOptions));
        if (decorators === "legacy" && !after.includes("@with")) return;
        assert.deepEqual(
          typeErrors(
            `${after}\ndeclare function log(...values: unknown[]): void;`,
            compilerOptions,
          ),
          [],
        );
      });
    }
  });
}

describe("no-repeated-bracket without a finally", () => {
  it("lowers a flag after a failure too", async () => {
    const text = panel([
      "this.busy = true;",
      "const result = work(x);",
      "this.busy = false;",
      "return result;",
    ]);
    const flags = async (code) =>
      (await logOf(code)).flat().filter((value) => typeof value === "boolean");
    assert.ok((await flags(text)).includes(true));
    assert.ok(!(await flags(migrate(text).text)).includes(true));
  });

  it("only suggests a stop that is known by its name", async () => {
    const text = panel(["this.showPanel();", "work(x);", "this.hidePanel();"]);
    assert.equal(migrate(text).text, text);
    const calls = (await logOf(migrate(text, {}, "all").text)).flat();
    assert.equal(calls.filter((call) => call === "hide").length, 6);
  });

  it("keeps up a flag that a cancelled call would lower under the next", async () => {
    const text = panel(
      [
        "this.busy = true;",
        "this.request.abort();",
        "this.request = new AbortController();",
        "await job(x);",
        "this.busy = false;",
      ],
      { modifier: "async " },
    ).replace("busy = false;", "busy = false;\n  request = new AbortController();");
    const { text: after, left } = migrate(text);
    assert.match(left[0].reason, /the next one cancels/);
    assert.deepEqual(await logOf(after), await logOf(text));
    assert.notDeepEqual(await logOf(migrate(text, {}, "all").text), await logOf(text));
  });

  it("only suggests a release that would leave something open on what it releases", () => {
    const inner = ["this.mutex.startWatching();", "work(x);", "this.mutex.stopWatching();"];
    const pairs = [{ start: "lock", stop: "unlock" }];
    const reasonsFor = (lines) =>
      migrated(panel(["this.mutex.lock();", ...lines, "this.mutex.unlock();"]), {
        codemods: ["pairs"],
        rules: { "no-unpaired-call": ["off"], "no-repeated-bracket": ["warn", { pairs }] },
      }).left.map(({ reason }) => reason);
    assert.deepEqual(reasonsFor(["work(x);"]), []);
    assert.match(reasonsFor(inner)[0], /open on it/);
  });

  it("leaves a body whose own using ends after the stop", () => {
    const held = "using _held = { [Symbol.dispose]: () => log(this.busy) };";
    const text = panel(["this.busy = true;", held, "log(x);", "this.busy = false;"]);
    assert.match(migrate(text).left[0].reason, /own `using`/);
  });

  it("lets a parameter be taken apart before the start", async () => {
    const text = panel(["this.busy = true;", "log(busy, x);", "this.busy = false;"])
      .replaceAll(/(?<= {2}[abc]\(x: number)/g, ", { busy }: Panel")
      .replace("[name](x)", "[name](x, subject)");
    const after = migrate(text, {}, "all").text;
    assert.match(after, /using _busy/);
    assert.deepEqual(await logOf(after), await logOf(text));
  });

  it("only suggests where a return skips the stop", () => {
    const text = panel(["this.busy = true;", "if (x > 0) return;", "this.busy = false;"]);
    assert.equal(migrate(text).text, text);
  });
});

describe("no-repeated-bracket only suggests", () => {
  it("an async decorator that would wait for a returned promise", () => {
    const text = panel(
      guarded("this.showPanel();", "await null; return job(x);", "this.hidePanel();"),
      { modifier: "async " },
    );
    assert.match(migrate(text, { using: false }).left[0].reason, /would now wait/);
  });

  it("a scope whose start is awaited", async () => {
    const text = panel(
      guarded("const release = await this.mutex.acquire();", "return await job(x);", "release();"),
      { modifier: "async " },
    );
    assert.equal(migrate(text).text, text);
    const after = migrate(text, {}, "all").text;
    assert.match(after, /using _mutex = await this\.mutexScope\(\);/);
    assert.deepEqual(await logOf(after), await logOf(text));
  });
});
