// Runs the rewrites that no generated program reaches, the suggestions among them, before and after.
import assert from "node:assert/strict";
import { compile, migrated } from "../../support/programs";
import { reportsIn } from "../../support/rules";

/** The text after its one report's fix, or else its suggestion. */
function rewritten(text, rule, options = [], name = "input.ts") {
  const [report, ...others] = reportsIn(
    text,
    { [rule]: ["error", ...options] },
    { name, settings: { strict: true } },
  );
  assert.deepEqual(others, []);
  const { range, text: replacement } = report.fix ?? report.suggestions[0].fix;
  return text.slice(0, range[0]) + replacement + text.slice(range[1]);
}

/** What `f` logs and how it ends. `work` logs too, and then does what the test says. */
async function run(text, work = () => undefined) {
  const events = [];
  const log = (event) => void events.push(event);
  const logged = () => {
    log("work");
    return work();
  };
  const { f } = compile(text, ["log", "work"])({ log, work: logged });
  const [outcome] = await Promise.allSettled([(async () => f())()]);
  return { events, ...outcome };
}

const failure = new Error("disk full");
const fail = () => {
  throw failure;
};

describe("a raise that moves above its await", () => {
  const text = `let sent = false;
async function send() {
  if (sent) return;
  await work();
  sent = true;
}
export const f = () => Promise.all([send(), send()]);`;

  it("lets one of two callers in", async () => {
    assert.deepEqual((await run(text)).events, ["work", "work"]);
    assert.deepEqual((await run(rewritten(text, "no-late-flag"))).events, ["work"]);
  });
});

describe("a returned promise that gets an await", () => {
  const text = `const gate = { lock: () => log("lock"), unlock: () => log("unlock") };
async function job() { await null; work(); return 7; }
export async function f() {
  gate.lock();
  try { return job(); } finally { gate.unlock(); }
}`;

  it("settles before the stop, with the same value", async () => {
    const [before, after] = [await run(text), await run(rewritten(text, "no-unpaired-call"))];
    assert.deepEqual([before.events, before.value], [["lock", "unlock", "work"], 7]);
    assert.deepEqual([after.events, after.value], [["lock", "work", "unlock"], 7]);
  });
});

describe("a throw that gets its error back", () => {
  const throwing = (value, head = "") => `${head}
export function f() { try { work(); } catch (e) { throw ${value}; } }`;
  const thrown = async (text) => (await run(text, fail)).reason;

  it("is the error itself, in place of its message", async () => {
    const text = throwing("e.message");
    assert.equal(await thrown(text), "disk full");
    assert.equal(await thrown(rewritten(text, "no-lost-stack")), failure);
  });

  it("is an Error with the same text, in place of a string", async () => {
    const text = throwing("`saving: ${e.message}`");
    const { message, cause } = await thrown(rewritten(text, "no-lost-stack"));
    assert.equal(message, await thrown(text));
    assert.equal(cause, failure);
  });

  it("is the error that an async factory gives, with the cause on it", async () => {
    const text = `async function makeError(text) { return new RangeError(text); }
export async function f() { try { work(); } catch (e) { throw await makeError("saving"); } }`;
    const after = await thrown(migrated(text).text);
    assert.deepEqual([after.name, after.message], ["RangeError", "saving"]);
    assert.equal(after.cause, failure);
  });

  it("keeps a default that lies before a configured cause argument", async () => {
    const text = throwing(
      "new ApiError(500)",
      'class ApiError extends Error { constructor(public code, text = "failed", ...rest) { super(text, ...rest); } }',
    );
    const before = await thrown(text);
    const after = await thrown(
      rewritten(text, "no-lost-stack", [{ causeArgument: { ApiError: 2 } }]),
    );
    assert.deepEqual([after.code, after.message], [before.code, before.message]);
    assert.equal(before.cause, undefined);
    assert.equal(after.cause, failure);
  });
});

describe("a stop that moves into a finally", () => {
  const HEAD = `const client = { query: work, release: () => log("release") };
const pool = { connect: async () => client, getConnection: (use) => use(null, client) };
class Store { close() { log("release"); } }
`;
  const shapes = {
    "in a then callback": `pool.connect().then(async (c) => {
  // The only query.
  const rows = await c.query();
  c.release();
  return rows;
})`,
    "in a callback on one line":
      "pool.connect().then((c) => { const rows = c.query(); c.release(); return rows; })",
    "after a callback's directive and error check": `pool.getConnection(function (err, c) {
  "use strict";
  if (err) return;
  const rows = c.query();
  c.release();
  return rows;
})`,
    "behind a check that it is still open": `{
  const link = { isOpen: false, open() { this.isOpen = true; }, close: () => log("release") };
  link.open();
  const rows = job();
  if (link.isOpen) link.close();
  return rows;
}`,
    "after a new object":
      "{\n  const store = new Store();\n  const rows = job();\n  store.close();\n  return rows;\n}",
  };

  for (const [place, body] of Object.entries(shapes)) {
    it(`runs ${place}, also on failure`, async () => {
      const text = `${HEAD}export const f = (job = work) => ${body};`;
      const fixed = rewritten(text, "no-unpaired-call");
      assert.deepEqual(await run(fixed, () => 7), await run(text, () => 7));
      const before = await run(text, fail);
      assert.deepEqual(before.events, ["work"]);
      assert.deepEqual(await run(fixed, fail), { ...before, events: ["work", "release"] });
    });
  }
});

describe("an early exit after the owner of a flag or start has gone", () => {
  const program = (body) => `class Page {
  view = { busy: false, beginUpdate() {}, endUpdate() {} };
  rows = { a: { busy: false } };
  async m(id) { ${body} }
  close() { this.view = undefined; this.gone = true; }
}
export function f() {
  const page = new Page();
  const done = page.m("a");
  page.close();
  page.rows = {};
  return done;
}`;
  for (const [shape, body] of Object.entries({
    "a check for it":
      "this.view.busy = true; await work(); if (!this.view) return 1; this.view.busy = false;",
    "an optional look into it":
      "this.view.busy = true; await work(); if (!this.view?.busy) return 1; this.view.busy = false;",
    "a check for its key":
      "this.rows[id].busy = true; await work(); if (!(id in this.rows)) return 1; this.rows[id].busy = false;",
    "a check of something else":
      "this.view.beginUpdate(); await work(); if (this.gone) return 1; this.view.endUpdate();",
    "a call that clears it":
      "this.view.busy = true; if (id) { this.close(); return 1; } await work(); this.view.busy = false;",
  })) {
    it(`still works behind ${shape}`, async () => {
      const { text, left } = migrated(program(body));
      assert.equal(left.length, 1);
      assert.equal((await run(text)).value, 1);
    });
  }
});

describe("a one-line try that becomes using", () => {
  it("leaves its body at the indentation of the block", async () => {
    const text =
      'const gate = { lock() {}, unlock: () => log("unlock") };\nexport function f() {\n  gate.lock();\n  try { work(); } finally { gate.unlock(); }\n}';
    const after = migrated(text).text;
    assert.match(after, /\n {2}work\(\);\n/);
    assert.deepEqual(await run(after, fail), await run(text, fail));
  });
});

describe("a flag that is lowered with using", () => {
  it("keeps each comment of a later finally once", async () => {
    const text = `let RUNNING_NOW = false;
export const isRunning = () => RUNNING_NOW;
export function f() {
  if (RUNNING_NOW) return;
  RUNNING_NOW = true;
  work();
  try {
    work();
  } finally {
    // Free for the next one.
    RUNNING_NOW = false;
  }
}`;
    const after = rewritten(text, "no-reentry-flag");
    assert.match(after, /using _runningNow =/);
    assert.equal(after.split("// Free").length, 2);
    assert.deepEqual(await run(after), await run(text));
  });
});

describe("a guard on the absence of an argument", () => {
  for (const [test, name] of [
    ["id === undefined", "isMissing"],
    ["id !== null", "isGiven"],
  ]) {
    it(`becomes ${name} for ${test}`, async () => {
      const methods = ["open", "save", "close"].map(
        (method) => `  ${method}(id?: string | null) { if (${test}) return; log([id]); }`,
      );
      const text = `class Files {\n${methods.join("\n")}\n}
export function f() {
  const files = new Files();
  for (const id of [undefined, null, "", "a"]) { files.open(id); files.save(id); files.close(id); }
}`;
      const after = migrated(text).text;
      assert.equal(after.split(`@skipIf(${name})`).length, 4, after);
      assert.deepEqual(await run(after), await run(text));
    });
  }
});

describe("a yield that stands for an await", () => {
  const text = `const state = { busy: false };
function* save() {
  state.busy = true;
  const saved = yield work();
  state.busy = false;
  return saved;
}
export async function f() {
  const steps = save();
  try {
    return await steps.next().value.then((value) => steps.next(value).value, (e) => steps.throw(e));
  } finally {
    log(state.busy);
  }
}`;

  it("lowers its flag when the runner throws the rejection in", async () => {
    const fixed = rewritten(text, "no-stuck-flag");
    assert.deepEqual(await run(fixed, async () => 7), await run(text, async () => 7));
    const before = await run(text, async () => fail());
    assert.deepEqual(before.events, ["work", true]);
    assert.deepEqual(await run(fixed, async () => fail()), { ...before, events: ["work", false] });
  });
});

describe("a suggestion to release on an early exit too", () => {
  const program = (body) => `const state = { loading: false, turn: 0, view: { busy: false } };
export const close = () => { state.view = undefined; };
const store = { open: () => ({ read: async () => work(), close: () => log("close") }) };
async function m(isEarly) { ${body} }
export async function f() { log(await m(false)); log(await m(true)); log(state.loading || state.view.busy); }`;

  for (const [doubt, rule, body, expected] of [
    [
      "work may go on",
      "no-unpaired-call",
      "const file = store.open(); if (isEarly) return file.read(); await file.read(); file.close();",
      ["work", "close", undefined, "work", "close", undefined, false],
    ],
    [
      "the exit may be meant",
      "no-stuck-flag",
      "state.loading = true; await work(); const isStale = isEarly; if (isStale) return 1; state.loading = false;",
      ["work", undefined, "work", 1, false],
    ],
    [
      "the owner may have gone",
      "no-stuck-flag",
      "state.view.busy = true; await work(); if (isEarly) return 1; state.view.busy = false; log(state.view.busy);",
      ["work", false, undefined, "work", 1, false],
    ],
  ]) {
    it(`runs where ${doubt}`, async () => {
      const text = program(body);
      assert.equal(reportsIn(text, { [rule]: ["error"] })[0].fix, undefined);
      const [before, after] = [await run(text), await run(rewritten(text, rule))];
      assert.deepEqual(after.events, expected);
      assert.notDeepEqual(before.events, expected);
    });
  }
});

describe("a FileHandle that is declared with await using", () => {
  const text = `import { open } from "node:fs/promises";
export async function f() {
  const file = await open(${JSON.stringify(__filename)});
  try {
    log(file);
    work();
    return (await file.stat()).size;
  } finally {
    await file.close();
  }
}`;

  it("is closed on success and on failure", async () => {
    const declared = rewritten(text, "prefer-using", [], "input.mjs");
    assert.match(declared, /await using file/);
    for (const work of [undefined, fail]) {
      const [before, after] = [await run(text, work), await run(declared, work)];
      assert.deepEqual([after.value, after.reason], [before.value, before.reason]);
      assert.deepEqual([before.events[0].fd, after.events[0].fd], [-1, -1]);
    }
  });
});
