// Each NAME.in.ts is migrated, compared with NAME.out.ts, compiled, and run beside its original.
// UPDATE=1 writes the .out.ts files anew.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { DECLARATIONS, loader, trace } from "../../support/driver";
import { migrated, typeErrors } from "../../support/programs";

const FOLDER = path.join(__dirname, "fixtures");
const ARGUMENTS = [[], [null, null], ["", ""], [" ", " "], ["x", "a b"], ["long", "c"]];

function methodsOf(Class) {
  const object = new Class();
  return [...Object.getOwnPropertyNames(Class.prototype), ...Object.keys(object)].filter(
    (name) =>
      name !== "constructor" && typeof object[name] === "function" && !object[name].prototype?.next,
  );
}

function* scripts(methods) {
  for (const args of ARGUMENTS) {
    for (const method of methods) {
      const calls = [method, method, ...methods.slice(0, 4), method].map((name) => ({
        method: name,
        args,
      }));
      calls.push({ method, args, instance: 1 }, { method, args, afterOthers: true });
      for (const reenterAt of [[], [0], [0, 1, 2]]) yield { calls, reenterAt };
    }
  }
}

const PAIRS = {
  // It would take most of the pairs, and has tests of its own.
  "no-repeated-bracket": ["off"],
  "no-unpaired-call": [
    "error",
    {
      pairs: [
        { start: "*.beginEdit", stop: "endEdit" },
        { start: "lock.acquire", stop: "release" },
      ],
    },
  ],
};

const VARIANTS = {
  "": {},
  ".legacy": {
    only: /reentry|once/,
    settings: { decorators: "legacy", using: false },
    compilerOptions: { experimentalDecorators: true },
  },
  ".plain": { only: /pairs|semicolons/, settings: { decorators: false, using: false } },
  ".assertions": {
    only: /guards/,
    rules: { "no-repeated-guard": ["warn", { allowNonNullAssertions: true }] },
    compareText: false,
  },
};

for (const file of fs.readdirSync(FOLDER).filter((name) => name.endsWith(".in.ts"))) {
  for (const [
    variant,
    { only = /./, compilerOptions, compareText = true, ...given },
  ] of Object.entries(VARIANTS)) {
    if (!only.test(file)) continue;
    // The work in these is only declared, and so may fail but is not known to.
    const strict = /pairs|semicolons/.test(file);
    const options = { rules: PAIRS, ...given, settings: { ...given.settings, strict } };
    describe(`migrating ${file} ${variant}`, () => {
      const input = fs.readFileSync(path.join(FOLDER, file), "utf8");
      let outcome;
      before(() => {
        outcome = migrated(input, options);
      });

      it("gives the expected text, and the reasons for what it leaves", () => {
        if (!compareText) return assert.match(outcome.text, /work\(this\.editor!\.id\)/);
        const reasons = outcome.left.map(
          ({ line, rule, reason }) => `// left, line ${line}, ${rule}: ${reason}\n`,
        );
        const expected = path.join(FOLDER, file.replace(".in.", `${variant}.out.`));
        if (process.env.UPDATE) fs.writeFileSync(expected, outcome.text + reasons.join(""));
        assert.equal(outcome.text + reasons.join(""), fs.readFileSync(expected, "utf8"));
      });

      it("changes nothing the second time", () => {
        assert.equal(migrated(outcome.text, options).text, outcome.text);
      });

      it("keeps every comment", () => {
        for (const comment of input.match(/\/\/.*|\/\*.*\*\//g) ?? []) {
          assert.ok(outcome.text.includes(comment.replace(/^\/\*+|\*\/$/g, "").trim()), comment);
        }
      });

      it("gives the same text with Windows line endings", () => {
        const toWindows = (text) => text.replaceAll("\n", "\r\n");
        assert.equal(migrated(toWindows(input), options).text, toWindows(outcome.text));
      });

      it("compiles", () => {
        assert.deepEqual(typeErrors(outcome.text + DECLARATIONS, compilerOptions), []);
      });

      it("behaves as before", async () => {
        const [original, result] = [input, outcome.text].map((text) =>
          loader(text, compilerOptions),
        );
        for (const [name, Class] of Object.entries(original({}))) {
          for (const script of scripts(methodsOf(Class))) {
            assert.deepEqual(
              await trace(result, name, script),
              await trace(original, name, script),
              `${name} ${JSON.stringify(script)}`,
            );
          }
        }
      });
    });
  }
}

describe("restored causes", () => {
  const input = fs.readFileSync(path.join(FOLDER, "rethrow.in.ts"), "utf8");

  it("lead to the frame that threw, and change nothing else about the error", async () => {
    function originalFrame() {
      throw new Error("root");
    }
    const globals = { work: (kind) => kind ?? originalFrame(), wait: async () => originalFrame() };
    const [Before, After] = [input, migrated(input).text].map(
      (text) => loader(text)(globals).Rethrows,
    );
    for (const method of methodsOf(Before)) {
      const [before, after] = await Promise.all(
        [Before, After].map((Class) =>
          (async () => new Class()[method]())().catch((error) => error),
        ),
      );
      assert.equal(before.cause, undefined, method);
      assert.match(after.cause.stack, /originalFrame/, method);
      assert.deepEqual(
        [after.constructor.name, after.message, { ...after }],
        [before.constructor.name, before.message, { ...before }],
      );
    }
  });
});
