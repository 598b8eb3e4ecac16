import assert from "node:assert/strict";
import { tsconfig } from "../../support/folders";
import { leavesAlone, migratedAmong, migratesAlike } from "../../support/migrations";

const once = (signature, rest = "") =>
  `export class A { private done = false; ${signature} { if (this.done) return; this.done = true; work(); } ${rest} }`;
const saving = (body, guard = "this.busy") =>
  `export class A { private busy = false; async save(x?: any): Promise<void> { if (${guard}) return; this.busy = true; try { ${body} } finally { this.busy = false; } } set shown(x) {} tell() { this.emit(); } }`;
const withMetadata = (text) => ({
  "tsconfig.json": tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
  "src/main.ts": text,
});

leavesAlone("an async flag stays", {
  "whose guard has another condition": [
    saving("await work();", "this.busy || !x"),
    /without awaiting/,
  ],
  "whose function can return before it awaits": [
    saving("if (!x) return; await work();"),
    /without awaiting/,
  ],
  "whose function can throw before it awaits": [
    `function check(x) { if (!x) throw new Error(); }\n${saving("check(x); await work();")}`,
    /without awaiting/,
  ],
  "whose function ends by calling back": [
    saving("await work(); x();"),
    /suggestion: line 1 may wake/,
  ],
  "whose function calls back before an early return": [
    saving("await work(); if (x) { x(); return; } await work();"),
    /may wake/,
  ],
  "whose catch calls back": [saving("try { await work(); } catch { x(); }"), /may wake/],
  "whose function ends in a method that emits": [saving("await work(); this.tell();"), /may wake/],
  "whose function ends in a setter": [saving("await work(); this.shown = true;"), /may wake/],
  "whose function runs a list of waiters": [
    saving("await work(); x.forEach((wake) => wake());"),
    /may wake/,
  ],
  "whose function awaits a shared promise": [saving("await this.ready;"), /what else waits/],
  "whose function awaits a chain on a shared promise": [
    saving("await this.ready.then(work);"),
    /what else waits/,
  ],
  "whose function drains a field": [
    saving("await work(); for (const job of this.jobs) await job();"),
    /drains/,
  ],
});

leavesAlone("a method gets no decorator", {
  "below one that takes it from the prototype": [
    `function logged(target, key) { const old = target[key]; return { value: old }; }\n${once("@logged m()")}`,
    /@logged may not see/,
  ],
  "below one whose release it would delay": [
    `import { nonReentrantAsync } from "crosscut-runtime";\n${once("@nonReentrantAsync async m()")}`,
    /would stay up for longer/,
  ],
  "if a parameter runs an iterator": [once("m([first]: Iterable<number>)"), /runs an iterator/],
  "if a getter runs after the reset": [
    "export class A { private busy = false; get size() { return this.m(); } m(): number { if (this.busy) return 0; this.busy = true; work(); this.busy = false; return this.size; } }",
    /code runs after the flag is lowered/,
  ],
  "if the guard has its only return": [once("m(): string | undefined"), /only `return`/],
  "if an overload has no room for a skip": [
    once("m(x: string): string; m(x?: string): string | void"),
    /overload/,
  ],
  "if its inferred type would change": [
    'export class A { private done = false; m() { if (this.done) return "a"; this.done = true; work(); return "b"; } }',
    /needs a return type/,
  ],
  "if it would be inferred as a type guard": [
    'export class A { private done = false; m(x: unknown) { if (this.done) return false; this.done = true; return typeof x === "string"; } }',
    /needs a return type/,
  ],
  "if its result is a constant that is declared later": [
    "export class A { private done = false; m(): number { if (this.done) return NONE; this.done = true; return work(); } }\nconst NONE = 0;",
    /'NONE' may have another value/,
  ],
});

leavesAlone(
  "a method gets no legacy decorator",
  {
    "if a static block makes an object": [
      once("m()", "static { register(new this()); }"),
      /static initialiser/,
    ],
    "if a static field makes one through a function": [
      `${once("m()", "static shared = make();")}\nfunction make() { return new A(); }`,
      /static initialiser/,
    ],
    "if a static field keeps the method": [
      once("m()", "static run = A.prototype.m;"),
      /static initialiser/,
    ],
    "whose metadata would name an import": [
      withMetadata(`import { B } from "./b";\n${once("m(b: B | null = null)")}`),
      /'B \| null' would be needed/,
    ],
    "whose metadata would name a later class": [
      withMetadata(`${once("m(...all: B[])")}\nclass B {}`),
      /'B' would be needed/,
    ],
  },
  { settings: { decorators: "legacy" } },
);

describe("with decorator metadata", () => {
  it("a method is decorated whose types need no value that could be missing", () => {
    const head = 'import type { B } from "./b";\ninterface C {}\nclass D {}\n';
    const files = withMetadata(
      head + once("m(b: B, c: C, d: D, e: Map<string, Element>, f: Element[])"),
    );
    assert.match(migratedAmong(files, { decorators: "legacy" }).text, /@once m/);
  });
});

migratesAlike("a decorator", {
  "takes over an async method whose end wakes nobody": [
    `class Sync {
  private saving = false;
  saved: number[] = [];
  static readonly LIMIT = Math.max(1, 2);
  private note(id: number): void { this.saved.push(id); }
  private async upload(id: number): Promise<void> { if (id === 3) throw new Error("full"); }
  async save(id: number): Promise<void> {
    if (this.saving) return;
    this.saving = true;
    try {
      await this.upload(id);
      this.note(id);
    } catch (error) {
      this.saving = false;
      throw error;
    }
    this.saving = false;
  }
}
export async function main(): Promise<void> {
  const sync = new Sync();
  await Promise.all([sync.save(1), sync.save(2)]);
  await sync.save(3).catch(log);
  await sync.save(4);
  log(sync.saved);
}`,
    "  @nonReentrantAsync\n  async save(id: number): Promise<void> {\n    await this.upload(id);\n    this.note(id);\n  }",
  ],
  "gives an inferred boolean": [
    `class Job {
  private started = false;
  start() {
    if (this.started) return false;
    this.started = true;
    log("start");
    return true;
  }
}
export function main(): void { const job = new Job(); log(job.start(), job.start()); }`,
    "@once({ returns: false })",
  ],
  "leaves an inferred result that already has room for a skip": [
    `class Driver {
  private ready = false;
  prepare(size: number) {
    if (this.ready) return;
    this.ready = true;
    if (size > 0) return size;
    return;
  }
}
export function main(): void { const driver = new Driver(); log(driver.prepare(1), driver.prepare(2)); }`,
    "@once\n",
  ],
  "gives this, a constant and a settled promise's value": [
    `enum Level { None, Some }
const NOTHING = -1;
class Query {
  frozen = false;
  where(): this {
    if (this.frozen) return this;
    log("where");
    return this;
  }
  level(): Level {
    if (this.frozen) return Level.None;
    return Level.Some;
  }
  async count(): Promise<number> {
    if (this.frozen) return Promise.resolve(NOTHING);
    return 1;
  }
}
export async function main(): Promise<void> {
  const query = new Query();
  for (query.frozen of [false, true]) log(query.where() === query, query.level(), await query.count());
}`,
    "@skipIf(isFrozen, { returnsThis: true })",
    "@skipIf(isFrozen, { returns: Level.None })",
    "@skipIfAsync(isFrozen, { returns: NOTHING })",
  ],
  "takes the guard's comments, and leaves the work its own": [
    `class Job {
  private started = false;
  /** Starts it. */
  start(): void {
    if (this.started) {
      // nothing to do
      return;
    }
    this.started = true;
    // the real work
    log("start");
  }
}
export function main(): void { const job = new Job(); job.start(); job.start(); }`,
    "  /** Starts it. */\n  // nothing to do\n  @once\n  start(): void {\n    // the real work\n",
  ],
});
