import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import * as babel from "@babel/core";
import * as swc from "@swc/core";
import * as esbuild from "esbuild";
import ts from "typescript";
import { withCause } from "../runtime";
import { ROOT, compile, typeErrors } from "./support/programs";

const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");

const byBabel = (text, decorators) =>
  babel.transformSync(text, {
    filename: "subject.ts",
    presets: ["@babel/preset-typescript"],
    plugins: [
      ["@babel/plugin-proposal-decorators", decorators],
      "@babel/plugin-transform-class-static-block",
      "@babel/plugin-transform-class-properties",
      "@babel/plugin-transform-explicit-resource-management",
      "@babel/plugin-transform-modules-commonjs",
    ],
  }).code;

const COMPILERS = {
  tsc: (text, experimentalDecorators) =>
    ts.transpileModule(text, {
      compilerOptions: { target: "es2022", module: "commonjs", experimentalDecorators },
    }).outputText,
  esbuild: (text, experimentalDecorators) =>
    esbuild.transformSync(text, {
      loader: "ts",
      target: "es2022",
      format: "cjs",
      tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    }).code,
  swc: (text, legacyDecorator) =>
    swc.transformSync(text, {
      module: { type: "commonjs" },
      jsc: {
        target: "es2022",
        parser: { syntax: "typescript", decorators: true },
        transform: legacyDecorator ? { legacyDecorator } : { decoratorVersion: "2022-03" },
      },
    }).code,
  babel: (text, isLegacy) => byBabel(text, { version: isLegacy ? "legacy" : "2023-11" }),
};

/** A fresh context has no `Symbol.dispose` on Node 20, like an older browser. */
function load(compiler, isLegacy) {
  const context = vm.createContext();
  const run = (name, require) => {
    const module = { exports: {} };
    vm.runInContext(
      `(function (module, exports, require) {${compiler(read(name), isLegacy)}\n})`,
      context,
    )(module, module.exports, require);
    return module.exports;
  };
  const runtime = run("runtime.ts");
  return run("tests/support/runtime-subject.ts", () => runtime);
}

function fail() {
  throw new Error("failure");
}

for (const [name, compiler] of Object.entries(COMPILERS)) {
  for (const isLegacy of [false, true]) {
    describe(`the runtime, compiled by ${name} with ${isLegacy ? "legacy" : "standard"} decorators`, () => {
      let Subject, decorateGetter, a, b;
      before(() => ({ Subject, decorateGetter } = load(compiler, isLegacy)));
      beforeEach(() => ([a, b] = [new Subject(), new Subject()]));

      it("skips re-entry on one instance only, and recovers from a throw", () => {
        assert.equal(
          a.run(() => a.run(() => 1)),
          undefined,
        );
        assert.equal(
          a.run(() => b.run(() => 1)),
          1,
        );
        assert.throws(() => a.run(fail), /failure/);
        assert.equal(
          a.run(() => 2),
          2,
        );
      });

      it("keeps this, the arguments, name and length", () => {
        a.run(() => 0, "mine");
        assert.deepEqual([[...a.log], a.run.name, a.run.length], [["mine"], "run", 2]);
      });

      it("shares a guard within a group, and nowhere else", () => {
        assert.equal(
          a.right(() => a.left(() => 1)),
          "skipped",
        );
        assert.throws(() => a.left(() => a.right(() => 1)), /busy/);
        assert.equal(
          a.left(() => a.run(() => 1)),
          1,
        );
      });

      it("keeps the state of a static method for each class", () => {
        class Child extends Subject {}
        assert.equal(
          Subject.shared(() => Subject.shared(() => 1)),
          undefined,
        );
        assert.equal(
          Subject.shared(() => Child.shared(() => 1)),
          1,
        );
      });

      it("gives a skipped async call a promise, even before the first await", async () => {
        let inner;
        const outer = a.load(() => void (inner = a.load(fail)));
        assert.equal(typeof inner.then, "function");
        const [one, two] = await Promise.all([inner, a.load(fail), outer]);
        assert.deepEqual([one.length, two.length, one === two], [0, 0, false]);
        await assert.rejects(a.load(fail), /failure/);
        assert.equal(await a.load(() => 1), 1);
      });

      it("runs once, retries only if asked, and caches no result", async () => {
        assert.throws(() => a.first(fail), /failure/);
        assert.throws(() => a.last(fail), /failure/);
        await assert.rejects(a.lastAsync(fail), /failure/);
        const twice = async (method) => [await a[method](() => 1), await a[method](() => 2)];
        assert.deepEqual(
          [await twice("first"), await twice("last"), await twice("lastAsync")],
          [
            [undefined, undefined],
            [1, undefined],
            [1, undefined],
          ],
        );
        assert.equal(
          b.first(() => 3),
          3,
        );
      });

      it("skips on a predicate, and rejects when an async method's predicate throws", async () => {
        assert.deepEqual([a.say("", "x"), a.say("x", " ")], ["x", undefined]);
        b.off = true;
        assert.deepEqual([await a.send("x"), await b.send("x")], ["x", undefined]);
        await assert.rejects(a.send(null), /length/);
      });

      it("defers in reverse order, and awaits what is async", async () => {
        await assert.rejects(a.scoped(fail), /failure/);
        assert.deepEqual([...a.log], ["second", "first"]);
      });

      it("refuses a getter when the class is defined", () => {
        assert.throws(decorateGetter, /@once decorates methods, and value is not one/);
      });
    });
  }
}

describe("the runtime", () => {
  const IMPORT = 'import * as rt from "crosscut-runtime";';

  it("holds no instance alive", async () => {
    v8.setFlagsFromString("--expose-gc");
    const { Subject } = load(COMPILERS.tsc, false);
    const reference = new WeakRef(new Subject());
    reference.deref().first(() => 1);
    await setImmediate();
    vm.runInNewContext("gc")();
    assert.equal(reference.deref(), undefined);
  });

  it("keeps the state of an arrow field on its object, however it is called", () => {
    const { A } = compile(`${IMPORT} export class A { @rt.once f = () => 1; }`, [])({});
    const [{ f }, { f: other }] = [new A(), new A()];
    assert.deepEqual([f(), f(), other()], [1, undefined, 1]);
  });

  it("leaves the types of iterators alone, and agrees with the full library", () => {
    const text = `${IMPORT} export class Own { keys(): IterableIterator<1> { using _ = rt.defer(() => 1); throw 1; } }
      export const own: Pick<Set<1>, "keys"> = new Own();`;
    assert.deepEqual(typeErrors(text), []);
    assert.deepEqual(typeErrors(IMPORT + "rt.defer(() => 1);", { lib: ["esnext"] }), []);
  });

  it("refuses skipIf without a predicate", () => {
    for (const experimentalDecorators of [false, true]) {
      const define = compile(`${IMPORT} export class A { @rt.skipIf m() {} }`, [], {
        experimentalDecorators,
      });
      assert.throws(() => define({}), /needs a predicate/);
    }
  });

  for (const experimentalDecorators of [false, true]) {
    it(`types ${experimentalDecorators ? "legacy" : "standard"} use, and makes misuse an error`, () => {
      const members = [
        "@rt.nonReentrant a<U>(x: U): U | undefined { return x; }",
        "@rt.once({ returns: 'no' }) b(): 'yes' | 'no' { return 'yes'; }",
        "@rt.onceAsync({ returns: 0, retry: true }) async c(x: T): Promise<T | number> { return x; }",
        "@rt.nonReentrant({ throws: () => new Error() }) d(): number { return 1; }",
        "/* wrong */ @rt.nonReentrant e(): number { return 1; }",
        "/* wrong */ @rt.nonReentrant async f(): Promise<void> {}",
        "/* wrong */ @rt.nonReentrantAsync g(): void {}",
        "/* wrong */ @rt.once({ returns: 1 }) h(): string { return ''; }",
        "/* wrong */ @rt.skipIf i(): void {}",
        "/* wrong */ @rt.once j = 1;",
      ];
      const errors = typeErrors(`${IMPORT} export class A<T> {\n${members.join("\n")}\n}`, {
        experimentalDecorators,
      });
      const wrong = members.flatMap((member, index) =>
        member.includes("wrong") ? [`/input.ts:${index + 2}`] : [],
      );
      assert.deepEqual([...new Set(errors.map((error) => error.split(" ")[0]))], wrong);
    });
  }
});

describe("withCause", () => {
  it("sets a cause as the language does, on the same object", () => {
    const error = new Error("outer");
    assert.equal(withCause(error, "root"), error);
    assert.deepEqual(
      Object.getOwnPropertyDescriptor(error, "cause"),
      Object.getOwnPropertyDescriptor(new Error("", { cause: "root" }), "cause"),
    );
  });

  it("keeps a cause that is there", () => {
    assert.equal(withCause(new Error("", { cause: "first" }), "second").cause, "first");
  });

  it("hands back what it cannot change", () => {
    for (const value of [Object.freeze(new Error()), "text", null, undefined]) {
      assert.equal(withCause(value, 1), value);
    }
  });
});
