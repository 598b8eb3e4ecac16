// Generates classes, and runs each before and after migration under the same script of calls.
import assert from "node:assert/strict";
import fc from "fast-check";
import { loader, trace } from "../../support/driver";
import { migrated } from "../../support/programs";

const RUNS = Number(process.env.RUNS ?? 250);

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

/** `repaired` writes a leaking method as it should have been, which is what its migration must match. */
const KINDS = {
  reentry(form, work, repaired) {
    const lowered =
      form.hasFinally || repaired
        ? `try {\n${work}\n} finally {\nthis.flag = false;\n}`
        : `${work}\nthis.flag = false;`;
    return `${form.earlierGuard}\n${guarded(form, "this.flag", `this.flag = true;\n${lowered}\n${form.result}`)}`;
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
      .replaceAll("WAIT", form.isAsync ? "await wait();" : "work();");
    const signature = form.isAsync
      ? `async m${index}(x?: string): Promise<unknown>`
      : `m${index}(x?: string): unknown`;
    return `${signature} {\n${KINDS[kind](form, work, repaired)}\n}`;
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
        async (methods, { calls, reenterAt }, isLegacy) => {
          const { text, left } = migrated(classOf(kind, methods, false), {
            settings: { decorators: isLegacy ? "legacy" : "standard" },
            codemods: [kind],
          });
          fc.pre(left.length === 0);
          if (decorator.test(text)) decorated += 1;
          const [expected, actual] = [classOf(kind, methods, true), text].map((code) =>
            loader(code, { experimentalDecorators: isLegacy }),
          );
          const planned = calls.map(({ which, value, ...rest }) => ({
            ...rest,
            method: `m${which % methods.length}`,
            args: [value],
          }));
          for (let failAt = -1; failAt < 5; failAt++) {
            const run = { calls: planned, reenterAt, failAt };
            assert.deepEqual(await trace(actual, "A", run), await trace(expected, "A", run), text);
          }
        },
      );
      await fc.assert(keepsTrace, { seed: 3, numRuns: RUNS });
      assert.ok(decorated > RUNS / 5, `only ${decorated} classes got a decorator`);
    });
  });
}
