// Generates functions, runs every path through them, and compares that with the analysis and the fix.
import assert from "node:assert/strict";
import { parser } from "typescript-eslint";
import { Linter } from "eslint";
import fc from "fast-check";
import { findLeaks } from "../../../rules/flow/exits";
import { Failures } from "../../../rules/flow/failures";
import { findPairs } from "../../../rules/pairs/pairs";
import { Source } from "../../../rules/syntax/source";
import { compile, migrated } from "../../support/programs";

const RUNS = Number(process.env.RUNS ?? 300);
const block = (statements) => `{\n${statements.join("\n")}\n}`;

/** Handlers and finalizers get only calls that do not throw, because the analysis trusts theirs. */
function statements(depth, jumps, isTrusted = false) {
  const work = isTrusted
    ? ["console.log();"]
    : ["work();", "await job();", "console.log();", "is.on && work();"];
  const simple = fc.constantFrom(...work);
  const ending = fc.constantFrom(
    "",
    "",
    "",
    "",
    "endBatch();",
    ...jumps,
    ...jumps.map((jump) => `endBatch();\n${jump}`),
  );
  const inner = (more = [], trusted = isTrusted) =>
    statements(depth - 1, [...jumps, ...more], trusted).map(block);
  const nested = () => [
    inner().map((body) => `if (is.on) ${body}`),
    fc.tuple(inner(), inner()).map(([a, b]) => `if (is.on) ${a} else ${b}`),
    inner(["break;", "continue;"]).map((body) => `for (const _ of is.times) ${body}`),
    inner([`break l${depth};`]).map((body) => `l${depth}: ${body}`),
    fc
      .tuple(inner(["break;"]), inner(["break;"]))
      .map(([a, b]) => `switch (is.on) {\ncase true: ${a}\ndefault: ${b}\n}`),
    fc.tuple(inner(), inner([], true)).map(([a, b]) => `try ${a} catch ${b}`),
    fc
      .tuple(inner(), fc.constantFrom("console.log();", "endBatch();"))
      .map(([a, b]) => `try ${a} finally ${block([b])}`),
  ];
  const one = depth === 0 ? simple : fc.oneof(simple, simple, ...nested());
  return fc
    .tuple(fc.array(one, { maxLength: 2 }), ending)
    .map(([body, last]) => [...body, last].filter(Boolean));
}

const programs = statements(2, ["return;", "throw 1;"]).map(
  (body) =>
    `export async function f() {\nbeginBatch();\nif (is.on) ${block(body)}\n${body.length % 2 ? "work();\n" : ""}endBatch();\nconsole.log();\n}`,
);

/** Every choice, and a throw at every call: the events of each run, by the choices that it made. */
async function allRuns(text) {
  const load = compile(text, ["is", "work", "job", "beginBatch", "endBatch", "console"]);
  const runs = new Map();
  for (const pending = [[]]; pending.length > 0;) {
    const given = pending.pop();
    const made = [];
    const events = [];
    const choose = () => {
      if (made.length >= given.length) pending.push([...made, true]);
      made.push(given[made.length] ?? false);
      return made.at(-1);
    };
    const work = () => {
      events.push("work");
      if (choose()) throw new Error("injected");
    };
    const { f } = load({
      is: {
        get times() {
          return choose() ? [1] : [];
        },
        get on() {
          return choose();
        },
      },

      work,
      job: async () => work(),
      beginBatch: () => events.push("begin"),
      endBatch: () => events.push("end"),
      console: { log: () => events.push("log") },
    });
    await f().catch(() => events.push("threw"));
    runs.set(made.join(), events);
  }
  return runs;
}

function analysisFindsLeak(text) {
  let leaks;
  const probe = {
    create({ sourceCode }) {
      const source = new Source(sourceCode);
      return {
        ...source.listeners(),
        "Program:exit"() {
          leaks = findLeaks(findPairs(source, {})[0][0].duty, new Failures(source));
        },
      };
    },
  };
  new Linter().verify(text, {
    plugins: { t: { rules: { probe } } },
    languageOptions: { parser },
    rules: { "t/probe": 2 },
  });
  return leaks.length > 0;
}

const stopsIn = (events) => events.filter((event) => event === "end").length;

describe("the exit analysis", () => {
  it("agrees with real runs on which functions leak", async () => {
    const verdicts = new Set();
    const agrees = fc.asyncProperty(programs, async (text) => {
      const leaks = [...(await allRuns(text)).values()].some((events) => stopsIn(events) === 0);
      verdicts.add(leaks);
      assert.equal(analysisFindsLeak(text), leaks);
    });
    await fc.assert(agrees, { seed: 1, numRuns: RUNS });
    assert.equal(verdicts.size, 2);
  });

  for (const using of [false, true]) {
    it(`leaves no leak, and the working paths as they were, after ${using ? "using" : "try/finally"}`, async () => {
      let fixed = 0;
      const repairs = fc.asyncProperty(programs, async (text) => {
        const outcome = migrated(text, { settings: { using, strict: true }, suggestions: "all" });
        if (outcome.text === text) return;
        const [before, after] = [await allRuns(text), await allRuns(outcome.text)];
        // A path that stops twice is broken in another way.
        if ([...before.values()].some((events) => stopsIn(events) > 1)) return;
        fixed += 1;
        // One suggestion says that it moves a stop behind other code.
        const { left } = migrated(text, { settings: { using, strict: true } });
        const keepsOrder = !left.some(({ reason }) => reason.includes("would now run before it"));
        assert.deepEqual([...after.keys()], [...before.keys()], outcome.text);
        for (const [choices, events] of before) {
          const now = after.get(choices);
          const withoutStop = (list) => list.filter((event) => event !== "end");
          if (stopsIn(events) > 0 && keepsOrder) {
            assert.deepEqual(now, events, outcome.text);
          } else {
            assert.deepEqual(
              [withoutStop(now), stopsIn(now)],
              [withoutStop(events), 1],
              outcome.text,
            );
          }
        }
      });
      await fc.assert(repairs, { seed: 2, numRuns: RUNS });
      assert.ok(fixed > RUNS / 10, `only ${fixed} programs were fixed`);
    });
  }
});
