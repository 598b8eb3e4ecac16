import assert from "node:assert/strict";
import rule from "../../rules/no-manual-timing";
import { leavesAlone, logOf, migratesAlike } from "../support/migrations";
import { migrated } from "../support/programs";
import { detects } from "../support/rules";

const codemods = ["timing"];
const timing = (body, head = "function f(id)") =>
  `export ${head} { const start = Date.now(); ${body} }`;
const REPORT = "report(Date.now() - start);";

detects(rule, "leaves alone", {
  "a deadline": timing("while (Date.now() - start < 100) poll();"),
  "a time that is the result": timing("work(); return Date.now() - start;"),
  "a time that the work uses": timing(`work(start); ${REPORT}`),
  "a time that is stored": timing("work(); stats.last = Date.now() - start;"),
  "a time that is reported and returned": timing(
    "work(); const ms = Date.now() - start; report(ms); return ms;",
  ),
  "a progress report": timing(`for (const job of jobs) { work(job); ${REPORT} }`),
  "an age": timing("work(); report(start - createdAt);"),
  "a part of a function": `function f() { prepare(); const start = Date.now(); work(); ${REPORT} }`,
  "work after the report": timing(`work(); ${REPORT} finish();`),
  "a result that is worked out after the report": timing(`work(); ${REPORT} return finish();`),
  "two clocks": timing("work(); report(performance.now() - start);"),
  "a report that comes later": timing(`work().then(() => { ${REPORT} });`),
  "a report that is awaited": timing(`work(); await ${REPORT}`, "async function f()"),
  "a callback": `run(() => { const start = Date.now(); work(); ${REPORT} });`,
});

detects(rule, "reports", {
  "the first reading": timing(`work(); ${REPORT}`).replace("start", "→start"),
  "a reading behind a guard and a log": `function f(id) { if (!id) return; console.log(id); const →start = Date.now(); work(); ${REPORT} }`,
  "a date": "function f() { const →start = new Date(); work(); report(new Date() - start); }",
  "a pair of numbers":
    "function f() { const →start = process.hrtime(); work(); report(process.hrtime(start)); }",
});

/** Clocks that only the work moves on, each at its own pace. */
const TOOLS = `let now = 0;
const Date = { now: () => now };
const performance = { now: () => now / 4 };
const process = { hrtime: { bigint: () => BigInt(now * 1e6) } };
function work(time: number): number {
  now += Math.abs(time);
  if (time < 0) throw new Error("failure");
  return time;
}
const attempt = async (call: () => unknown) => {
  try {
    log(await call());
  } catch (error) {
    log(String(error));
  }
};
void [Date, performance, process];
`;
const CALLS = "for (const time of [8, 200, -16]) await attempt(() => run(time));";
/** The runtime's default clock is the real one, so that has to follow too. */
const program = (declarations, setUp = "") => `${TOOLS}${declarations}
export async function main() {
  const real = globalThis.Date.now;
  globalThis.Date.now = Date.now;
  ${setUp}
  ${CALLS}
  globalThis.Date.now = real;
}`;
const inClass = (members) =>
  program(`class A {\n${members}\n}`, "const run = (time: number) => new A().run(time);");

migratesAlike(
  "no-manual-timing, on a class",
  {
    "a report after success": [
      inClass(`  run(time: number): number {
    const start = Date.now();
    const result = work(time);
    log(\`\${time} took \${Date.now() - start}ms\`);
    return result;
  }`),
      "  @timed((elapsed, time: number) => log(`${time} took ${elapsed}ms`))\n  run(time: number): number {\n    return work(time);\n  }",
    ],
    "a report in a `finally`, with private state": [
      inClass(`  private readonly name = "a";
  async run(time: number): Promise<void> {
    const started = performance.now();
    try {
      await null;
      work(time);
    } finally {
      const seconds = (performance.now() - started) / 1000;
      log(this.name, seconds);
    }
  }`),
      `  @timedAsync(function (this: A, elapsed) {
    const seconds = elapsed / 1000;
    log(this.name, seconds);
  }, { clock: () => performance.now(), failures: true })
  async run(time: number): Promise<void> {
    await null;
    work(time);
  }`,
    ],
    "a threshold": [
      inClass(`  run(time: number): void {
    const start = Date.now();
    work(time);
    const took = Date.now() - start;
    if (took > 100) {
      log("slow", took);
    }
  }`),
      `  @timed((took) => log("slow", took), { threshold: 100 })\n  run(time: number): void {\n    work(time);\n  }`,
    ],
  },
  { codemods },
);

migratesAlike(
  "no-manual-timing, on a function",
  {
    "brackets that do not group, and a result with a property too many": [
      program(`const run = (time: number): { time: number } => {
  const start = Date.now();
  const result = { time: work(time), extra: 1 };
  log(new Number(Date.now() - start).toFixed());
  return result;
};`),
      "new Number(elapsed)",
      "  return result;",
    ],
    "a report of a parameter, behind a guard that throws": [
      program(`const run = (time: number) => {
  if (time === 8) throw new Error("too short");
  const start = Date.now();
  work(time);
  log(time, Date.now() - start);
};`),
      "timed((elapsed, time: number) => log(time, elapsed), (time: number) => {",
    ],
    "a report at the end of a `try` whose `catch` throws": [
      program(`function run(time: number): number {
  const start = Date.now();
  try {
    const result = work(time);
    log(Date.now() - start);
    return result;
  } catch (error) {
    log("failed");
    throw error;
  }
}`),
      "  try {\n    return work(time);\n  } catch",
    ],
    "nanoseconds, beside a `catch`": [
      program(`function run(time: number): number {
  const start = process.hrtime.bigint();
  try {
    return work(time);
  } catch {
    return 0;
  } finally {
    log(Number(process.hrtime.bigint() - start) / 1e6);
  }
}`),
      "timed((elapsed: bigint) => log(Number(elapsed) / 1e6), { clock: () => process.hrtime.bigint(), failures: true }, (time",
      "    return 0;\n  }\n});",
    ],
  },
  { codemods, modes: ["none"] },
);

leavesAlone(
  "no-manual-timing does not fix",
  {
    "an async function that may return a promise": [
      timing(`const job = begin(); ${REPORT} return job;`, "async function f()"),
      /would be timed too/,
    ],
    "a report that is too long for the head that it would join": [
      `export const jobs = {
  async collectEveryCachedBuild(folder: string, options: Options) { const start = Date.now(); await work(folder, options); report("Cached the client and server builds in", Date.now() - start); },
};`,
      /a report of its own/,
    ],
    "a long report whose own name is taken": [
      `export const reportFTime = 1;\n${timing(`work(id); report("${"long ".repeat(16)}", Date.now() - start);`)}`,
      /bury the function's head/,
    ],
    "a report of what the work found": [
      timing("const rows = work(); report(rows, Date.now() - start);"),
      /needs 'rows', which only the body has/,
    ],
    "a report of a reassigned parameter": [
      timing("id = work(); report(id, Date.now() - start);"),
      /more of the call/,
    ],
    "an early return, which is not timed": [
      timing(`if (!id) return; work(); ${REPORT}`),
      /ends on line 1 would be timed too/,
    ],
    "a guard ahead of a `finally`": [
      `export function f(id) { if (!id) throw bad; const start = Date.now(); try { work(); } finally { ${REPORT} } }`,
      /ends on line 1 would be timed too/,
    ],
    "work ahead of a `finally`": [
      timing(`prepare(); try { work(); } finally { ${REPORT} }`),
      /outside the `try`/,
    ],
    "a `finally` that also cleans up": [
      timing(`try { work(); } finally { close(); ${REPORT} }`),
      /outside the `try`/,
    ],
    "an opening message": [
      `export function f() { console.log("start"); const start = Date.now(); work(); ${REPORT} }`,
      /above the opening one/,
    ],
    "a read ahead of a `finally`": [
      timing(`const { name } = id; try { work(name); } finally { ${REPORT} }`),
      /outside the `try`/,
    ],
    "a log that may fail in a `try`": [
      timing(
        "try { work(id); console.log(job.name, Date.now() - start); } catch { throw wrapped; }",
      ),
      /no longer reach the `catch`/,
    ],
    "a call ahead of the second reading": [
      timing("work(); report(count(), Date.now() - start);"),
      /no longer be timed/,
    ],
    "two readings in the report": [timing(`work(); ${REPORT} ${REPORT}`), /read once/],
    "a `catch` that goes on": [timing(`try { work(); ${REPORT} } catch { retry(); }`), /absorbs/],
    "a `catch` that returns": [
      timing(`try { work(); ${REPORT} } catch { return; }`),
      /ends on line 1/,
    ],
    "a second report, of failures": [
      timing(`try { work(); ${REPORT} } catch (error) { fail(Date.now() - start); throw error; }`),
      /also taken on line 1/,
    ],
    "a log behind the report": [
      timing(`work(); ${REPORT} console.log("done");`),
      /ahead of the report/,
    ],
    "a report that would skip a parameter": [
      "export class A { m(a: string, b: string) { const start = Date.now(); work(a, b); report(b, Date.now() - start); } }",
      /parameters that it does not read/,
    ],
    "a parameter that only the report reads": [
      "export class A { m(a: string) { const start = Date.now(); work(); report(a, Date.now() - start); } }",
      /'a' would be left unused/,
    ],
    "a call ahead of the first reading": [
      `export function f() { if (isOff()) throw off; const start = Date.now(); work(); ${REPORT} }`,
      /calls ahead/,
    ],
    "a parameter that the body narrows": [
      timing(
        "assert(user); work(); report(user.name, Date.now() - start);",
        "function f(user?: User)",
      ),
      /how the body narrows 'user'/,
    ],
    "a field that the body narrows": [
      "export class A { db?: Db; m() { const start = Date.now(); this.db = open(); this.db.note(Date.now() - start); } }",
      /how the body narrows 'this.db'/,
    ],
    "a default value that the body fills": [
      timing("work(stats); report(stats, Date.now() - start);", "function f(stats: Stats = {})"),
      /'stats' is not a plain parameter/,
    ],
    "a #private member under legacy decorators": [
      "export class A { #log; m() { const start = Date.now(); work(); this.#log(Date.now() - start); } }",
      /cannot read a #private/,
    ],
  },
  { codemods, settings: { decorators: "legacy" } },
);

describe("no-manual-timing", () => {
  it("suggests a function of its own for a wrapper's long report", async () => {
    const text = program(`const run = async (time: number) => {
  const start = Date.now();
  const result = await work(time);
  const end = Date.now();
  if (end - start >= 8) log(end - start);
  return result;
};`);
    assert.match(migrated(text, { codemods }).left[0].reason, /report of its own/);
    const after = migrated(text, { codemods, suggestions: "all" }).text;
    const written = `const reportRunTime = (elapsed: number) => {
  if (elapsed >= 8) log(elapsed);
};

const run = timedAsync(reportRunTime, async (time: number) => {
  return await work(time);
});`;
    assert.ok(after.includes(written), after);
    assert.deepEqual(await logOf(after, {}), await logOf(text, {}));
  });
});

describe("no-manual-timing's threshold", () => {
  const timing = (limit) =>
    `const SLOW = ${limit};\nexport const run = () => {\n  const start = Date.now();\n  work();\n  const took = Date.now() - start;\n  if (took > SLOW) log(took);\n};`;
  const rewritten = (limit) => migrated(timing(limit), { codemods, suggestions: "all" }).text;

  it("is an option for a number", () => {
    assert.match(rewritten("5 * 1000"), /threshold: SLOW/);
  });

  it("stays a test for a setting, which may be undefined", () => {
    assert.match(rewritten("settings.slow"), /if \(took > SLOW\)[^]*timed\(/);
  });

  for (const limit of ["10 * 10", "settings.slow"]) {
    it(`reports the same calls above ${limit}`, async () => {
      const text = program(`const settings: Record<string, number> = {};
const SLOW = ${limit};
const run = (time: number) => {
  const start = Date.now();
  work(time);
  const took = Date.now() - start;
  if (took > SLOW) log("slow", took);
};`);
      const after = migrated(text, { codemods, suggestions: "all" });
      assert.equal(after.applied.length, 1);
      assert.deepEqual(await logOf(after.text, {}), await logOf(text, {}));
    });
  }
});
