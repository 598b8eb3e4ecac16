// Generates classes, and runs each before and after migration under the same script of calls.
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { loader, trace } from "../../support/driver";
import { migrated } from "../../support/programs";

const RUNS = Number(process.env.RUNS ?? 150);

const shape = fc.record({
  isAsync: fc.boolean(),
  skip: fc.constantFrom("return;", "return 0;", "return [];", "throw new Error('busy');", "wrap"),
  earlierGuard: fc.constantFrom("", "", "if (x === 'x') return;"),
  compound: fc.constantFrom(false, false, true),
  steps: fc.array(
    fc.constantFrom(
      "work(x);",
      "WAIT",
      "WAIT",
      "if (x) WAIT",
      "if (x === ' ') return 1;",
      "if (x === ' ') return request();",
      "for (const i of [1, 2]) WAIT",
    ),
    { minLength: 1, maxLength: 3 },
  ),
  result: fc.constantFrom("", "return 2;"),
  hasFinally: fc.boolean(),
  setsLast: fc.boolean(),
});

function guarded({ skip, compound }, condition, body) {
  if (skip === "wrap") {
    return `if (!(${condition})${compound ? " && x !== ''" : ""}) {\n${body}\n}`.replace(
      /!\((this\.\w+)\)/,
      "!$1",
    );
  }
  return `if (${condition}${compound ? " || x === ''" : ""}) ${skip}\n${body}`;
}

/** What a repair has to amount to: the stop on the paths that fail, and no other change. */
function bracket(start, work, stop, isRepaired) {
  const body = isRepaired ? `try {\n${work}\n} catch (e) {\n${stop}\nthrow e;\n}` : work;
  return `${start}\n${body}\n${stop}`;
}

const KINDS = {
  reentry(form, work, isRepaired) {
    const body = form.hasFinally
      ? `this.flag = true;\ntry {\n${work}\n} finally {\nthis.flag = false;\n}`
      : bracket("this.flag = true;", work, "this.flag = false;", isRepaired);
    return `${form.earlierGuard}\n${guarded(form, "this.flag", `${body}\n${form.result}`)}`;
  },
  once: (form, work) =>
    guarded(
      form,
      "this.flag",
      `${form.setsLast ? `${work}\nthis.flag = true;` : `this.flag = true;\n${work}`}\n${form.result}`,
    ),
  guards: (form, work) =>
    guarded(
      { skip: form.skip.startsWith("throw") ? "return;" : form.skip },
      "!x?.trim()",
      `work(x);\n${work}\n${form.result}`,
    ).replace("!(!x?.trim())", "x?.trim()"),
};

function classOf(kind, forms, repaired) {
  const methods = forms.map((form, index) => {
    const work = form.steps
      .join("\n")
      .replaceAll("WAIT", form.isAsync ? "await request();" : "work();");
    const signature = form.isAsync
      ? `async m${index}(x?: string): Promise<unknown>`
      : `m${index}(x?: string): unknown`;
    return `${signature} {\n${KINDS[kind](form, work, repaired[index])}\n}`;
  });
  return `export class A {\nprivate flag = false;\n${methods.join("\n")}\n}`;
}

const script = fc.record({
  calls: fc.array(
    fc.record({
      which: fc.nat(2),
      instance: fc.constantFrom(0, 0, 0, 1),
      value: fc.constantFrom(undefined, "", " ", "x", "y", "y"),
      afterOthers: fc.boolean(),
    }),
    { minLength: 3, maxLength: 6 },
  ),
  reenterAt: fc.array(fc.nat(4), { maxLength: 3 }),
});

/** Every way to say yes or no to each of a number of repairs, all of them first. */
function choices(count) {
  return count === 0
    ? [[]]
    : choices(count - 1).flatMap((rest) => [
        [true, ...rest],
        [false, ...rest],
      ]);
}

/**
 * Finds the repairs with which the original has all the traces of the migrated text: those of the
 * script with no failure, and with one at each call. With no repair at all, it is the original.
 */
async function repairsMadeIn(text, original, count, { calls, reenterAt }, compilerOptions) {
  const tracesOf = async (code) => {
    const load = loader(code, compilerOptions);
    const traces = [];
    for (let failAt = -1; failAt < 5; failAt++) {
      traces.push(await trace(load, "A", { calls, reenterAt, failAt }));
    }
    return traces;
  };
  const actual = await tracesOf(text);
  let expected;
  for (const repaired of choices(count)) {
    expected = await tracesOf(original(repaired));
    if (isDeepStrictEqual(actual, expected)) return repaired;
  }
  return assert.deepEqual(actual, expected, text);
}

function planned({ calls, reenterAt }, methodCount) {
  const named = calls.map(({ which, value, ...rest }) => ({
    ...rest,
    method: `m${which % methodCount}`,
    args: [value],
  }));
  return { calls: named, reenterAt };
}

for (const [kind, minLength, maxLength, decorator] of [
  ["reentry", 1, 2, /@nonReentrant/],
  ["once", 1, 1, /@once/],
  ["guards", 3, 3, /@skipIf/],
]) {
  describe(`the ${kind} codemod`, () => {
    it("keeps the trace of every script, with a throw at each call", async () => {
      let decorated = 0;
      const forms = fc.array(shape, { minLength, maxLength });
      const keepsTrace = fc.asyncProperty(
        forms,
        script,
        fc.boolean(),
        async (methods, run, isLegacy) => {
          const original = (repaired) => classOf(kind, methods, repaired);
          const { text } = migrated(original([]), {
            settings: { decorators: isLegacy ? "legacy" : "standard", strict: true },
            codemods: [kind],
          });
          if (text === original([])) return;
          if (decorator.test(text)) decorated += 1;
          const count = kind === "reentry" ? methods.length : 0;
          const options = { experimentalDecorators: isLegacy };
          await repairsMadeIn(text, original, count, planned(run, methods.length), options);
        },
      );
      await fc.assert(keepsTrace, { seed: 3, numRuns: RUNS });
      assert.ok(decorated > RUNS / 10, `only ${decorated} classes got a decorator`);
    });
  });
}

const DUTIES = {
  flag: ["this.loading = true;", "this.loading = false;"],
  counter: ["this.pending++;", "this.pending--;"],
  batch: ["beginBatch();", "endBatch();"],
  lock: ["await lock.acquire();", "await lock.release();"],
};
const PAIRS = [
  { start: "beginBatch", stop: "endBatch" },
  { start: "lock.acquire", stop: "release" },
];
const PAIRED = ["batch", "lock"];
const LOOK = "work(this.loading, this.pending);";

const nesting = fc.record({
  duties: fc.shuffledSubarray(Object.keys(DUTIES), { minLength: 1, maxLength: 3 }),
  hasGuard: fc.boolean(),
  between: fc.constantFrom("", "", LOOK, "await request();"),
  steps: fc.array(
    fc.constantFrom(
      LOOK,
      "await request(x);",
      "await request(x);",
      "for (const i of [1, 2]) await request(i);",
      "try { await request(); } catch { work('caught'); }",
      "if (x === 'x') throw new Error('bad');",
      "if (x === ' ') return 1;",
      "if (x === ' ') return request();",
      "if (x === '') {\nSTOPS\nreturn 2;\n}",
      "if (x === '') {\nSTOPS\nreturn request(this.loading);\n}",
    ),
    { minLength: 1, maxLength: 3 },
  ),
  end: fc.constantFrom("", "return value;", "return value.toFixed();", `${LOOK}\nreturn value;`),
  isCaught: fc.constantFrom(false, false, true),
});

function nestedClass({ duties, hasGuard, between, steps, end, isCaught }, repaired) {
  const stops = duties.map((duty) => DUTIES[duty][1]).reverse();
  const work = `${steps.join("\n").replaceAll("STOPS", stops.join("\n"))}\nVALUE await request();`;
  const nested = duties.reduceRight((inner, duty, index) => {
    const [start, stop] = DUTIES[duty];
    const lead = index < duties.length - 1 ? between : "";
    return bracket(
      start,
      `${lead}\n${inner}`,
      stop,
      repaired[index] && !(isCaught && !PAIRED.includes(duty)),
    );
  }, work);
  // A repaired text has blocks that a `const` could not leave.
  const body = `${nested.replace("VALUE", repaired.length > 0 ? "var value =" : "const value =")}\n${end}`;
  const guard = hasGuard && duties.includes("flag") ? "if (this.loading) return;" : "";
  // The `catch` looks at the flags, so it has to find them as they were.
  const late = repaired[duties.indexOf("flag")] ? DUTIES.flag[1] : "";
  return `export class A {
loading = false;
pending = 0;
async m0(x?: string): Promise<unknown> {
${guard}
${isCaught ? `try {\n${body}\n} catch {\n${late ? `try { ${LOOK} } finally { ${late} }` : LOOK}\n}` : body}
}
m1() { ${LOOK} }
}`;
}

describe("the repair of nested duties", () => {
  it("changes only the paths that fail, also where calls overlap", async () => {
    let repairs = 0;
    const keepsTrace = fc.asyncProperty(nesting, script, fc.boolean(), async (form, run, using) => {
      const original = (repaired) => nestedClass(form, repaired);
      const { text } = migrated(original([]), {
        settings: { strict: true, using },
        rules: { "no-unpaired-call": ["error", { pairs: PAIRS }] },
      });
      if (text === original([])) return;
      const made = await repairsMadeIn(text, original, form.duties.length, planned(run, 2));
      repairs += made.filter(Boolean).length;
    });
    await fc.assert(keepsTrace, { seed: 3, numRuns: RUNS });
    assert.ok(repairs > RUNS / 5, `only ${repairs} duties were repaired`);
  });
});
