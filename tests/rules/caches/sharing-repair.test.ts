import assert from "node:assert/strict";
import { logOf } from "../../support/migrations";
import { reportsIn } from "../../support/rules";

const RULES = { "no-late-flag": ["error"], "no-stuck-flag": ["error"] };

/** The text after each suggestion of its one report. */
function suggestedFor(text, settings = {}) {
  const reports = reportsIn(text, RULES, {
    name: "input.ts",
    settings: { strict: true, ...settings },
  });
  assert.deepEqual([reports.length, reports[0].fix], [1, undefined]);
  return (reports[0].suggestions ?? []).map(
    ({ fix }) => text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]),
  );
}

const program = (declarations, main) => `let failures = 0;
async function connect(name = "db"): Promise<string> {
  log(name);
  await null;
  if (failures-- > 0) throw new Error("down");
  return name;
}
${declarations}
export async function main() {
  ${main}
}`;

const REPAIRS = {
  "a flag that is set last": {
    text: program(
      `class A {
  private started = false;
  async start(): Promise<void> {
    if (this.started) return;
    await connect();
    this.started = true;
  }
}`,
      "const a = new A(); await Promise.all([a.start(), a.start()]); await a.start();",
    ),
    written: "  @singleFlight\n  async start()",
    runs: { before: ["db", "db"], after: ["db"] },
  },
  "a key that is added last": {
    text: program(
      `const joined = new Set<string>();
async function join(room: string): Promise<void> {
  if (joined.has(room)) return;
  await connect(room);
  joined.add(room);
}`,
      'await Promise.all([join("x"), join("x"), join("y")]);',
    ),
    written: "singleFlight({ key: (room: string) => room }, async (room: string)",
    runs: { before: ["x", "x", "y"], after: ["x", "y"] },
  },
  "a value that is stored last": {
    text: program(
      `let client: string | undefined;
async function getClient(): Promise<string> {
  if (!client) client = await connect();
  return client;
}`,
      "await Promise.all([getClient(), getClient()]); await getClient();",
    ),
    written: "memoizeAsync(",
    runs: { before: ["db", "db"], after: ["db"] },
  },
  "a rejection that is kept": {
    text: program(
      `class A {
  private ready: Promise<string> | undefined;
  open(): Promise<string> {
    if (!this.ready) this.ready = connect();
    return this.ready;
  }
}`,
      'const a = new A(); failures = 1; for (const _ of "abc") await a.open().catch(() => log("failed"));',
    ),
    written: "  @memoizeAsync\n  open(): Promise<string> {\n    return connect();",
    runs: { before: ["db", "failed", "failed", "failed"], after: ["db", "failed", "db"] },
  },
};

describe("the repair that shares a call", () => {
  for (const [shape, { text, written, runs }] of Object.entries(REPAIRS)) {
    for (const decorators of ["standard", "legacy"]) {
      it(`mends ${shape} (${decorators})`, async () => {
        const [mended = ""] = suggestedFor(text, { decorators });
        const run = async (code) =>
          (await logOf(code, { experimentalDecorators: decorators === "legacy" })).flat();
        assert.ok(mended.includes(written), mended);
        assert.deepEqual({ before: await run(text), after: await run(mended) }, runs);
        const settings = { strict: true, decorators };
        assert.deepEqual(reportsIn(mended, RULES, { name: "input.ts", settings }), []);
      });
    }
  }

  it("is offered beside the earlier raise, which needs no runtime", () => {
    const { text } = REPAIRS["a flag that is set last"];
    const usesRuntime = (settings) =>
      suggestedFor(text, settings).map((code) => code.includes("singleFlight"));
    assert.deepEqual(usesRuntime({}), [true, false]);
    assert.deepEqual(usesRuntime({ runtime: "./absent-runtime.ts" }), [false]);
  });

  const WITHHELD = {
    "each caller has a query of its own":
      "let db; export async function query(sql) { if (!db) db = await connect(); return db.run(sql); }",
    "the function calls itself":
      "let done; export async function f(): Promise<void> { if (done) return; await connect(() => f()); done = true; }",
    "all instances share the flag":
      "let done; export class A { async m() { if (done) return; await connect(); done = true; } }",
    "the flag belongs to an argument":
      "export async function f(job) { if (job.done) return; await connect(); job.done = true; }",
  };
  for (const [reason, text] of Object.entries(WITHHELD)) {
    it(`is withheld where ${reason}`, () => {
      assert.deepEqual(
        suggestedFor(text).filter((code) => /singleFlight|memoize/.test(code)),
        [],
      );
    });
  }
});
