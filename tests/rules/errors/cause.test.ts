import assert from "node:assert/strict";
import rule from "../../../rules/no-lost-stack";
import { compile, migrated, typeErrors } from "../../support/programs";
import { withholdsFix } from "../../support/rules";

const throwing = (value, head = "") =>
  `${head}\nexport function f(work: () => void, x?: any) { try { work(); } catch (e) { throw ${value}; } }`;
const custom = (body, value = "new Custom('a')") =>
  throwing(value, `class Custom extends Error { ${body} }`);

withholdsFix(rule, {
  "for a field named cause": custom("override cause?: string;"),
  "for a parameter property named cause": custom(
    "constructor(m: string, public cause?: string) { super(m); }",
  ),
  "for a class that prints its cause": custom(
    "toJSON() { const { cause } = this; return { cause }; }",
  ),
  "for a class that lists all its properties": custom(
    "toJSON() { return Object.getOwnPropertyNames(this); }",
  ),
  "for a class that freezes itself": custom("constructor(m) { super(m); Object.freeze(this); }"),
  "for a class that sets a cause of its own": custom(
    "constructor(m) { super(m, { cause: 404 }); }",
  ),
  "for a subclass of such a class": throwing(
    "new Leaf('a')",
    "class Base extends Error { get why() { return this['cause']; } } class Leaf extends Base {}",
  ),
  "for a class that an interface extends": `interface Custom { cause: string } ${custom("")}`,
  "for a class whose prototype is extended": `${custom("")} Custom.prototype.toJSON = describe;`,
  "for a class from a package": throwing("new Remote('a')", "import { Remote } from 'remote';"),
  "for a factory that cannot be read": throwing("makeError('a')"),
  "for a factory that gives a shared error": throwing(
    "failure()",
    "const SHARED = new Error('a'); function failure() { return SHARED; }",
  ),
  "for a factory of a class with its own cause": custom(
    "cause = 1; static of() { return new Custom(); }",
    "Custom.of()",
  ),
  "for another error in the place of the cause": custom(
    "constructor(m, cause) { super(m, { cause }); }",
    "new Custom('a', x)",
  ),
  "for a class that gives out another object": custom(
    "constructor(m) { super(m); return SHARED; }",
  ),
  "for a class that a subclass may choose":
    "class Job { Failure = class extends Error {}; f() { try { work(); } catch (e) { throw new this.Failure('a'); } } }",
  "where the file follows causes": `${throwing("new Error('a')")} function last(e) { let at; for (let x = e; x; x = x.cause) at = x; return at; }`,
  "where the file asks for a cause": `${throwing("new Error('a')")} export const isWrapper = (e) => "cause" in e;`,
  "for a key that may be cause": throwing("new Error('a', { [x]: 1 })"),
  "where the file decides on a cause": `${throwing("new Error('a')")} export const retries = (e) => (e.cause ? 3 : 0);`,
  "where the handler sets the cause on purpose":
    "try { work(); } catch (e) { const w = new Error('a'); if (debug) w.cause = e; throw w; }",
  "where the compiler is told to expect an error":
    "try { work(); } catch (e) {\n// @ts-expect-error\nthrow new Error('a', e); }",
  "for a listener that takes nothing":
    "new Promise((ok, no) => img.on('error', () => no(new Error('a'))));",
  "for a pattern with a default from outside":
    "const x = 1; p.catch(({ message = x }) => { const x = 2; throw new Error(message + x); });",
});

describe("a restored cause", () => {
  const failure = new Error("disk full");
  const thrown = (text, ...args) => {
    try {
      compile(
        text,
        [],
      )({}).f(
        () => {
          throw failure;
        },
        ...args,
      );
    } catch (error) {
      return error;
    }
  };
  const fixed = (text) => migrated(text, { codemods: ["rethrow"] }).text;
  const visible = (error) => [error.constructor.name, error.message, { ...error }];

  for (const [name, [text, written]] of Object.entries({
    "is passed where it is only forwarded": [
      custom("constructor(m: string, o: ErrorOptions = {}) { super(m, { cause: o.cause }); }"),
      "new Custom('a', { cause: e })",
    ],
    "is passed bare where the class wraps it": [
      custom("constructor(m: string, cause?: unknown) { super(m, { cause }); }"),
      "new Custom('a', e)",
    ],
    "is not passed where the type asks for an Error": [
      custom("constructor(m: string, cause?: Error) { super(m, { cause }); }"),
      "withCause(new Custom('a'), e)",
    ],
    "is not passed in a parameter with a second use": [
      custom("status; constructor(m: string, s?: any) { super(m, s); this.status = s || 500; }"),
      "withCause(",
    ],
    "is not passed in options that are stored": [
      custom("constructor(m: string, readonly o?: ErrorOptions) { super(m, o); }"),
      "withCause(",
    ],
    "is not passed where the arguments are counted": [
      custom(
        "n; constructor(m: string, o?: ErrorOptions) { super(m, o); this.n = arguments.length; }",
      ),
      "withCause(",
    ],
    "is not passed past an overload": [
      custom("constructor(m: string); constructor(m: string, o?: ErrorOptions) { super(m, o); }"),
      "withCause(",
    ],
    "goes on the error that is given more properties": [
      throwing("Object.assign(new Error('a'), { code: 1 })"),
      "new Error('a', { cause: e })",
    ],
    "goes on what a static factory makes": [
      custom("static of() { const made = new Custom('a'); return made; }", "Custom.of()"),
      "withCause(Custom.of(), e)",
    ],
  })) {
    it(name, () => {
      const after = fixed(text);
      assert.ok(after.includes(written), after);
      assert.deepEqual(visible(thrown(after)), visible(thrown(text)));
      assert.equal(thrown(after).cause, failure);
    });
  }

  it("goes on every throw of the handler, in one fix", () => {
    const text = `export function f(work, x) {
      try { work(); } catch { if (x) throw new RangeError("a"); throw new Error("b"); } }`;
    const after = fixed(text);
    assert.deepEqual([thrown(after, 1).cause, thrown(after, 0).cause], [failure, failure]);
  });

  it("goes on a replacement, and leaves the other path alone", () => {
    const after = fixed(
      `export function f(work, x) { try { work(); } catch (e) { if (x) e = new Error("a"); throw e; } }`,
    );
    assert.deepEqual([thrown(after, 1).cause, thrown(after, 0)], [failure, failure]);
  });

  it("leaves a doubtful throw beside it as it is", () => {
    const after = fixed(`export function f(work, x) {
      try { work(); } catch (e) { if (x) throw new Error("a"); throw "b"; } }`);
    assert.deepEqual([thrown(after, 1).cause, thrown(after, 0)], [failure, "b"]);
  });

  it("goes around a constant assertion", () => {
    const after = fixed(
      `export function f(work: () => void): void { try { work(); } catch { throw { code: 1 } as const; } }`,
    );
    assert.equal(thrown(after).cause, failure);
    assert.deepEqual(typeErrors(after), []);
  });

  it("fits a handler type that declares no parameter", () => {
    const after = fixed(`export function f(task: { catch(handler: () => void): void }): void {
      task.catch(() => { throw new Error("a"); }); }`);
    assert.match(after, /cause: error/);
    assert.deepEqual(typeErrors(after), []);
  });
});
