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
import * as rt from "../runtime";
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
      let Subject, clock, decorateGetter, a, b;
      before(() => ({ Subject, clock, decorateGetter } = load(compiler, isLegacy)));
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

      it("has one state for an object and a Proxy of it, whichever is called first", () => {
        const [overA, overB] = [new Proxy(a, {}), new Proxy(b, {})];
        const runs = [a, overA, overB, b].map((one) => one.first(() => 1));
        assert.deepEqual(runs, [1, undefined, 1, undefined]);
        assert.equal(
          a.run(() => overA.run(() => 1)),
          undefined,
        );
        assert.equal(overB.lazy, b.lazy);
      });

      it("gives a skipped call its own object", () => {
        assert.equal(a.chained().chained(), a);
        assert.deepEqual([...a.log], ["chained"]);
      });

      it("ends what it started, however the call ends", async () => {
        assert.equal(
          a.shown(() => a.log.push("work")),
          2,
        );
        assert.throws(() => a.shown(fail), /failure/);
        assert.deepEqual([...a.log], ["start", "work", "stop", "start", "stop"]);
        const work = () => setImmediate().then(() => b.log.push("work") && fail());
        await assert.rejects(b.locked(work), /failure/);
        assert.deepEqual([...b.log], ["locked", "work", "unlocked"]);
      });

      it("caches for each object and key, `undefined` too", () => {
        assert.deepEqual([a.lazy === a.lazy, a.lazy === b.lazy], [true, false]);
        assert.equal(a.cached(1), a.cached(1));
        for (const key of ["1", "none", "none"]) a.cached(key);
        assert.deepEqual([...a.log], ["lazy", 1, "1", "none"]);
      });

      it("forgets a rejection, and keeps a success", async () => {
        await assert.rejects(a.retried(fail), /failure/);
        assert.deepEqual([await a.retried(() => 1), await a.retried(() => 2)], [1, 1]);
      });

      it("shares a call only while it is pending", async () => {
        const calls = [a.joined("x", () => 1), a.joined("x", () => 2), a.joined("y", () => 3)];
        assert.deepEqual(await Promise.all([...calls, b.joined("x", () => 4)]), [1, 1, 3, 4]);
        await assert.rejects(a.joined("x", fail), /failure/);
        assert.equal(await a.joined("x", () => 5), 5);
      });

      it("times calls above the threshold, and failures only if asked", async () => {
        const failAfter = (time) => (clock.now += time) && fail();
        for (const time of [5, 6]) a.slow(() => (clock.now += time));
        assert.throws(() => a.slow(() => failAfter(7)), /failure/);
        await assert.rejects(
          a.slowAsync(() => setImmediate().then(() => failAfter(8))),
          /failure/,
        );
        assert.deepEqual([...a.log], [6, 8]);
      });

      it("throws a failed check, or rejects with it", async () => {
        b.off = true;
        assert.deepEqual([a.checked(), await a.checkedAsync()], [1, 1]);
        assert.throws(() => b.checked(), /off/);
        await assert.rejects(b.checkedAsync(), /off/);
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

  it("keeps its state out of copies, heirs and comparisons, and copes with a frozen object", () => {
    const { A } = compile(`${IMPORT} export class A { n = 1; @rt.once f() { return 1; } }`, [])({});
    const [used, frozen] = [new A(), Object.freeze(new A())];
    used.f();
    assert.deepEqual(used, new A());
    const others = [Object.assign(new A(), used), Object.create(used), frozen, frozen];
    assert.deepEqual(
      others.map((one) => one.f()),
      [1, 1, 1, undefined],
    );
  });

  it("never trips the traps by which a reactive proxy tracks reads and writes", () => {
    const { A } = compile(`${IMPORT} export class A { @rt.once f() { return 1; } }`, [])({});
    const watched = new Proxy(new A(), { get: fail, set: fail, has: fail });
    assert.deepEqual([A.prototype.f.call(watched), A.prototype.f.call(watched)], [1, undefined]);
  });

  it("lets a bundler drop what is not used", () => {
    const bundled = (name) =>
      esbuild.buildSync({
        stdin: { contents: `export { ${name} } from "./runtime";`, resolveDir: ROOT },
        bundle: true,
        format: "esm",
        write: false,
      }).outputFiles[0].text;
    const declared = (name) => bundled(name).match(/(?<=^(function|var) )\w+/gm);
    assert.deepEqual(declared("defer"), ["defer"]);
    assert.deepEqual(
      declared("skipIf").filter((name) => name in rt || /.Advice|identity/i.test(name)),
      ["skipAdvice", "skipIf"],
    );
  });

  it("leaves the types of iterators alone, and agrees with the full library", () => {
    const text = `${IMPORT} export class Own { keys(): IterableIterator<1> { using _ = rt.defer(() => 1); throw 1; } }
      export const own: Pick<Set<1>, "keys"> = new Own();`;
    assert.deepEqual(typeErrors(text), []);
    assert.deepEqual(typeErrors(IMPORT + "rt.defer(() => 1);", { lib: ["esnext"] }), []);
  });

  it("compiles under isolatedDeclarations", () => {
    assert.deepEqual(
      typeErrors(IMPORT + "rt.defer(() => 1);", { declaration: true, isolatedDeclarations: true }),
      [],
    );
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
        "@rt.once({ returnsThis: true }) k(): this { return this; }",
        "@rt.memoize l<U>(x: U): U[] { return [x]; }",
        "@rt.memoize get m(): T[] { return []; }",
        "@rt.memoize({ store: () => new WeakMap<object, number>(), cacheIf: Boolean }) static get n() { return 1; }",
        "@rt.memoizeAsync({ key: (x: T, y: T) => [x, y].join() }) async o(x: T, y: T) { return [x, y]; }",
        "@rt.singleFlight async p() { return 1; }",
        "@rt.timed((ms, x: T) => [ms + 1, x], { threshold: 1 }) q(x: T): T { return x; }",
        "@rt.requires(function (this: A<unknown>) { if (!this.j) throw 1; }) r(): number { return 1; }",
        "@rt.aroundAsync(async () => () => 1) async s(): Promise<number> { return 1; }",
        "/* wrong */ @rt.singleFlight t(): number { return 1; }",
        "/* wrong */ @rt.timed(() => 1) get u(): number { return 1; }",
        "/* wrong */ @rt.around(() => 1) v(): void {}",
        "/* wrong */ @rt.requires((x: string) => x) w(x: string) { return x; }",
        "/* wrong */ @rt.once get y(): undefined { return; }",
        "/* wrong */ @rt.timed x(): void {}",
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

describe("a wrapped function", () => {
  const WRAPPERS = {
    nonReentrant: [],
    once: [],
    skipIf: [() => false],
    requires: [() => true],
    around: [() => () => 0],
    timed: [() => 0],
    memoize: [{ key: () => 0 }],
  };
  const all = Object.entries(WRAPPERS).flatMap(([name, lead]) => [
    [name, lead],
    [`${name}Async`, lead],
  ]);
  for (const [name, lead] of [...all, ["singleFlight", []]]) {
    it(`keeps this, the arguments, name and length under ${name}`, async () => {
      const wrapped = rt[name](...lead, function own(one, two) {
        return [this, one, two];
      });
      assert.deepEqual(
        [wrapped.name, wrapped.length, await wrapped.call(WRAPPERS, 1, 2)],
        ["own", 2, [WRAPPERS, 1, 2]],
      );
    });
  }

  it("has a state of its own, whatever its `this`", () => {
    const [one, two] = [rt.once(() => 1), rt.once({ returns: 0 }, () => 2)];
    assert.deepEqual(
      [one.call({}), one.call({}), one(), two(), two()],
      [1, undefined, undefined, 2, 0],
    );
  });

  it("is still an async function to those who ask", () => {
    assert.equal(rt.onceAsync(async () => 1).constructor.name, "AsyncFunction");
  });

  it("shares a group by name or by object", () => {
    for (const group of ["shared", {}]) {
      const [left, right] = [0, 1].map(() => rt.nonReentrant({ group }, (inside) => inside()));
      const other = rt.nonReentrant({ group: {} }, () => 2);
      assert.deepEqual(
        left(() => [right(() => 1), other()]),
        [undefined, 2],
      );
    }
  });

  it("caches in the given store, and only what passes the test", async () => {
    const store = new Map();
    const double = rt.memoize({ store, cacheIf: Boolean }, (n) => n * 2);
    assert.deepEqual([double(0), double(2), [...store]], [0, 4, [[2, 4]]]);
    const echo = rt.memoizeAsync({ key: () => 0, cacheIf: Boolean }, async (n) => n);
    assert.deepEqual([await echo(0), await echo(1), await echo(2)], [0, 1, 1]);
  });

  it("does not let an evicted call's failure drop its successor", async () => {
    const store = new Map();
    const load = rt.memoizeAsync({ store, key: () => 0 }, async (inside) => inside());
    const first = load(fail);
    store.clear();
    const second = load(() => 1);
    await assert.rejects(first, /failure/);
    assert.equal(load(fail), second);
  });

  it("fails a check that returns false", () => {
    const isEven = (n) => n % 2 === 0;
    assert.throws(() => rt.requires(isEven, (n) => n)(1), /Failed check: isEven/);
    const options = { argument: 1, throws: () => new RangeError("odd") };
    const add = rt.requires(isEven, options, (one, two) => one + two);
    assert.equal(add(1, 2), 3);
    assert.throws(() => add(2, 1), /odd/);
  });

  it("names the mistake in a wrong use", () => {
    assert.throws(() => rt.once(fail, { retry: true }), /takes its options before the function/);
    assert.throws(() => rt.memoize((one, two) => one + two), /needs a key/);
    assert.throws(() => rt.once(Map), /decorates methods/);
    assert.throws(() => rt.timed({}, fail), /needs a report/);
    assert.throws(() => rt.around(() => 1, fail)(), /must return the function that ends it/);
  });

  it("has an exact type", () => {
    const types = {
      "rt.once((n: number) => n)": "(n: number) => number | undefined",
      "rt.once({ retry: true }, (n = 1) => `${n}`)": "(n?: number) => string | undefined",
      "rt.once({ returns: false }, (): boolean => true)": "() => boolean",
      "rt.once({ returns: 'no' }, () => 1)": "() => number | 'no'",
      "rt.once({ throws: () => 1 }, (x: Date) => x)": "(x: Date) => Date",
      "rt.nonReentrant(function (this: Date) { return 1 as number; })":
        "(this: Date) => number | undefined",
      "rt.nonReentrantAsync(async (s: string) => s)": "(s: string) => Promise<string | undefined>",
      "rt.onceAsync({ returnsFresh: () => [] }, async () => [''])": "() => Promise<string[]>",
      "rt.skipIf(rt.isBlank, (s: string, n: 1) => s.length + n)":
        "(s: string | null | undefined, n: 1) => number | undefined",
      "rt.skipIf(rt.isFalsy, { argument: 1 }, (s: string, n: 1) => s + n)":
        "(s: string, n: 1) => string | undefined",
      "rt.skipIf((s?: string) => s === '', (s: string) => s)": "(s: string) => string | undefined",
      "rt.skipIfAsync(rt.isBlank, { returns: 0 }, async (s: string) => s.length)":
        "(s: string | null | undefined) => Promise<number>",
      "rt.memoize(<T>(x: T) => [x])": "<T>(x: T) => T[]",
      "rt.memoize((n = 1) => n + 1)": "(n?: number) => number",
      "rt.memoize({ key: (d) => d.getTime(), store: new Map<number, Date>() }, (d: Date) => d)":
        "(d: Date) => Date",
      "rt.singleFlight(async () => 1)": "() => Promise<number>",
      "rt.timed((ms) => ms + 1, { failures: true }, (s: string) => s)": "(s: string) => string",
      "rt.around(() => () => 1)((s: string) => s)": "(s: string) => string",
      "rt.requiresAsync(() => true, async (s: string) => s)": "(s: string) => Promise<string>",
    };
    const text = `import * as rt from "crosscut-runtime"; type Parts<F> = F extends (this: infer T, ...a: infer A) => infer R ? [T, A, R] : never; type Same<A, B> = [A, B] extends [B, A] ? (<T>() => T extends Parts<A> ? 1 : 2) extends <T>() => T extends Parts<B> ? 1 : 2 ? true : A : A;
      ${Object.entries(types)
        .map(
          ([call, type], n) => `const f${n} = ${call}; true satisfies Same<typeof f${n}, ${type}>;`,
        )
        .join("\n")}
      export const handler: (event: Date) => void = rt.once((event) => void event.getTime());
      export const generic: <T>(x: T) => T | undefined = rt.once(<T>(x: T) => x);
      export const save: () => Promise<void> = rt.nonReentrantAsync(async () => {});
      // @ts-expect-error: it returns no promise
      rt.nonReentrantAsync(() => 1);`;
    assert.deepEqual(typeErrors(text, { declaration: true }), []);
  });
});

describe("withCause", () => {
  it("sets a cause as the language does, on the same object", () => {
    const error = new Error("outer");
    assert.equal(rt.withCause(error, "root"), error);
    assert.deepEqual(
      Object.getOwnPropertyDescriptor(error, "cause"),
      Object.getOwnPropertyDescriptor(new Error("", { cause: "root" }), "cause"),
    );
  });

  it("keeps a cause that is there", () => {
    assert.equal(rt.withCause(new Error("", { cause: "first" }), "second").cause, "first");
  });

  it("hands back what it cannot change", () => {
    for (const value of [Object.freeze(new Error()), "text", null, undefined]) {
      assert.equal(rt.withCause(value, 1), value);
    }
  });
});
