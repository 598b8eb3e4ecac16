import assert from "node:assert/strict";
import rule from "../../rules/no-manual-cache";
import { leavesAlone, logOf, migratedAmong, migratesAlike } from "../support/migrations";
import { migrated } from "../support/programs";
import { detects } from "../support/rules";

const codemods = ["cache"];
const LAZY = "let value;\nexport function get() { if (!value) value = make(); return value; }";
const keyed = (body, rest = "") =>
  `const cache = new Map();\nexport function get(key) { ${body} }\n${rest}`;
const FILL = "const value = make(key); cache.set(key, value); return value;";
const HIT = "if (cache.has(key)) return cache.get(key);";

detects(rule, "leaves alone", {
  "a value that other code resets": `${LAZY}\nexport function reset() { value = undefined; }`,
  "a value that other code reads": `${LAZY}\nexport const isMade = () => !!value;`,
  "an exported variable": `export ${LAZY}`,
  "a variable that starts out filled": LAZY.replace("let value", "let value = first"),
  "a variable that the test takes for filled": LAZY.replace("!value", "value === null"),
  "a default for a parameter": "function f(value) { if (!value) value = make(); return value; }",
  "a property of another object": "function f(o) { if (!o.id) o.id = make(); return o.id; }",
  "a singleton that its first caller sets up": LAZY.replace("get()", "get(options)"),
  "work that runs for a kept result too": LAZY.replace(
    "return value",
    "touch(value); return value",
  ),
  "a copy of the result": LAZY.replace("return value", "return value.slice()"),
  "a map that other code clears": keyed(HIT + FILL, "export const flush = () => cache.clear();"),
  "a map that is bounded": keyed(`${HIT} if (cache.size > 9) cache.clear(); ${FILL}`),
  "a map that starts out with entries": keyed(HIT + FILL).replace("Map()", "Map(seed)"),
  "a store that is no map": keyed(HIT + FILL).replace("Map()", "Lru()"),
  "an entry under another key": keyed(HIT + FILL.replace("set(key", "set(key.id")),
  "an entry that can go stale": keyed(
    `const hit = cache.get(key); if (hit && hit.until > now()) return hit; ${FILL}`,
  ),
  "a hit that is counted": keyed(`if (cache.has(key)) { hits++; return cache.get(key); } ${FILL}`),
  "a result that is not kept": keyed(`${HIT} if (odd(key)) return fallback(); ${FILL}`),
  "the map that `set` returns": keyed(`${HIT} return cache.set(key, make(key));`),
  "a `finally` that does not wait":
    "let p; function f() { if (p) return p; p = load(); try { return p; } finally { p = null; } }",
  "a failure that is swallowed":
    "let p; function f() { p ??= load().catch(() => { p = null; }); return p; }",
});

detects(rule, "reports", {
  "a lazy value": LAZY.replace("!value", "!→value"),
  "a keyed cache": keyed(HIT.replace("cache.has", "→cache.has") + FILL),
  "a shared call": "let p; function f() { →p ??= load().finally(() => { p = null; }); return p; }",
});

const TOOLS = `function make<Value>(value: Value): Value {
  log("make", value);
  return value;
}
async function load(value: string): Promise<string> {
  log("load", value);
  await null;
  if (value === "bad") throw new Error(value);
  return value;
}
const settle = (...calls: Promise<unknown>[]) =>
  Promise.all(calls.map((call) => call.catch(String)));
void [make, load, settle];
`;
const program = (declarations, main) =>
  `${TOOLS}${declarations}\nexport async function main() {\n  ${main}\n}\n`;
const inClass = (members, main) =>
  program(`class A {\n${members}\n}`, `const [a, b] = [new A(), new A()];\n  void b;\n  ${main}`);

/** Its work fails once, and then gives a nullish result. */
const lazyNullish = (mark, result, type = `string | ${result}`) =>
  inClass(
    `  #found: string | null | undefined = ${mark};
  static tries = 0;
  find(): ${type} {
    log("work");
    if (A.tries++ === 0) throw new Error("failure");
    return ${result};
  }
  get found(): ${type} {
    if (this.#found === ${mark}) {
      this.#found = this.find();
    }
    return this.#found;
  }`,
    "try { log(a.found); } catch (error) { log(String(error)); }\n  log(a.found, a.found, b.found);",
  );

migratesAlike(
  "no-manual-cache, on a class",
  {
    "a lazy getter": [
      inClass(
        `  private list_: string[] | null = null;

  get list() {
    if (!this.list_) this.list_ = [];
    return this.list_;
  }`,
        `a.list.push("x"); log(a.list, b.list);`,
      ),
      "class A {\n  @memoize\n  get list(): string[] {\n    return [];\n  }\n}",
    ],
    "a falsy result, which is worked out again": [
      inClass(
        `  next = 0;
  #count?: number;
  count(): number {
    if (this.#count) {
      return this.#count;
    } else {
      this.#count = make(this.next++);
      return this.#count;
    }
  }`,
        "log(a.count(), a.count(), a.count(), b.count());",
      ),
      "  @memoize({ cacheIf: Boolean })\n  count(): number {\n    return make(this.next++);\n  }",
    ],
    "`undefined` as a result, where `null` marks the empty slot": [
      lazyNullish("null", "undefined"),
      "@memoize\n  get found()",
    ],
    "`null` as a result, where `undefined` marks the empty slot": [
      lazyNullish("undefined", "null"),
      "@memoize\n  get found()",
    ],
    "a result that may be the mark of the empty slot": [
      lazyNullish("null", "null", "string | null | undefined"),
      "@memoize({ cacheIf: (result) => result !== null })\n  get found()",
    ],
    "a singleton": [
      program(
        `class One {
  private static instance: One | undefined;
  private constructor() {
    log("new");
  }
  static get(): One {
    One.instance ??= new One();
    return One.instance;
  }
}`,
        "log(One.get() === One.get());",
      ),
      "  @memoize\n  static get(): One {\n    return new One();\n  }",
    ],
    "a key of several arguments": [
      inClass(
        `  private readonly sums = new Map<string, number>();
  sum(x: number, y: number): number {
    const key = \`\${x}+\${y}\`;
    const known = this.sums.get(key);
    if (known !== undefined) return known;
    const sum = make(x + y);
    this.sums.set(key, sum);
    return sum;
  }`,
        "log(a.sum(0, 0), a.sum(0, 0), a.sum(0, 1), b.sum(0, 1));",
      ),
      "  @memoize({ key: (x: number, y: number) => `${x}+${y}` })\n  sum(x: number, y: number): number {\n    return make(x + y);\n  }",
    ],
    "a weak map that the constructor makes": [
      inClass(
        `  private readonly tags: WeakMap<object, string[]>;
  constructor() {
    this.tags = new WeakMap();
  }
  tagsOf(node: object) {
    let tags = this.tags.get(node);
    if (!tags) {
      tags = [typeof node];
      this.tags.set(node, tags);
    }
    return tags;
  }`,
        `a.tagsOf(a).push("x"); log(a.tagsOf(a), a.tagsOf(b), b.tagsOf(a));`,
      ),
      "  @memoize({ store: () => new WeakMap() })\n  tagsOf(node: object): string[] {\n    return [typeof node];\n  }",
    ],
    "a call that is shared until its `finally`": [
      inClass(
        `  private pending: Promise<string> | null = null;
  async load(value: string): Promise<string> {
    if (this.pending) return this.pending;
    this.pending = load(value);
    try {
      const result = await this.pending;
      return result;
    } finally {
      this.pending = null;
    }
  }`,
        `log(await settle(a.load("bad"), a.load("x"), b.load("y")), await a.load("z"));`,
      ),
      "  @singleFlight\n  async load(value: string): Promise<string> {\n    return await load(value);\n  }",
    ],
    "work in an inline async function": [
      inClass(
        `  private pending?: Promise<string> | undefined;
  sync(): Promise<string> {
    if (!this.pending) {
      this.pending = (async () => {
        const first = await load("x");
        return first + (await load("y"));
      })().finally(() => {
        this.pending = undefined;
      });
    }
    return this.pending;
  }`,
        "log(await settle(a.sync(), a.sync()), await a.sync());",
      ),
      `  @singleFlight\n  async sync(): Promise<string> {\n    const first = await load("x");\n    return first + (await load("y"));\n  }`,
    ],
  },
  { codemods },
);

migratesAlike(
  "no-manual-cache, on a function",
  {
    "a lazy value": [
      program(
        `let table: Set<string> | undefined;
const getTable = () => {
  if (table === undefined) {
    table = new Set();
  }
  return table;
};`,
        `getTable().add("x"); log([...getTable()]);`,
      ),
      "const getTable = memoize((): Set<string> => new Set());",
    ],
    "an arrow function that is left with an object": [
      program(
        `let state: { n: number } | undefined;\nconst getState = () => { state ??= { n: make(1) }; return state; };`,
        "log(getState() === getState());",
      ),
      "const getState = memoize((): { n: number } => ({ n: make(1) }));",
    ],
    "a cache of one line": [
      program(
        "let list: number[] | undefined;\nconst getList = () => (list ??= [make(1)]);",
        "log(getList() === getList());",
      ),
      "const getList = memoize((): number[] => [make(1)]);",
    ],
    "a `try` of one line": [
      program(
        `let pending: Promise<string> | undefined;
const get = async () => {
  if (pending) return pending;
  pending = load("x");
  try { return await pending; } finally { pending = undefined; }
};`,
        "log(await settle(get(), get()), await get());",
      ),
      '=> {\n  return await load("x");\n});',
    ],
    "a result with a property too many": [
      program(
        `let known: { a: number } | undefined;
function get(): { a: number } {
  if (!known) {
    const made = { a: make(1), b: 2 };
    known = made;
  }
  return known;
}`,
        "log(get(), get());",
      ),
      "  return made;",
    ],
    "parsed text, in a variable with documentation": [
      program(
        `/**
 * The settings.
 *
 * Read once.
 */
let known: unknown;
const get = () => {
  if (known === undefined) known = JSON.parse(make("0"));
  return known;
};`,
        "log(get(), get());",
      ),
      "/**\n * The settings.\n *\n * Read once.\n */\nconst get = memoize(()",
    ],
    "a result of truthy literals": [
      program(
        `let side: "left" | "right" | undefined;
const get = (): "left" | "right" => {
  if (!side) side = make(1) ? "left" : "right";
  return side;
};`,
        "log(get(), get());",
      ),
      "const get = memoize(()",
    ],
    "a number, which is worked out again while it is 0": [
      program(
        `let next = 0;
let count: number | undefined;
const get = () => {
  if (!count) count = make(next++);
  return count;
};`,
        "log(get(), get(), get());",
      ),
      "memoize({ cacheIf: Boolean }, ",
    ],
    "a recursive function": [
      program(
        `const known = new Map<number, number>();
function fib(n: number): number {
  if (known.has(n)) return known.get(n)!;
  const result = n < 2 ? n : fib(n - 1) + fib(n - 2);
  log(n);
  known.set(n, result);
  return result;
}`,
        "log(fib(6));",
      ),
      "  log(n);\n  return result;\n});",
    ],
    "an early result that counts as none": [
      program(
        `let tries = 0;
let found: string[] | null = null;
function find(): string[] | null {
  if (found) return found;
  if (make(tries++) < 1) return null;
  found = ["x"];
  return found;
}`,
        "log(find(), find(), find());",
      ),
      "memoize({ cacheIf: Boolean }, ()",
    ],
    "a result that is checked before it is kept": [
      program(
        `let tries = 0;
let known: number | undefined;
const count = () => {
  if (known) return known;
  const found = make(tries++);
  if (!found) throw new Error("none");
  known = found;
  return known;
};`,
        "try { count(); } catch { log(count(), count()); }",
      ),
      "const count = memoize(()",
    ],
    "a rejection that is kept": [
      program(
        `const loads = new Map<string, Promise<string>>();
async function get(name: string): Promise<string> {
  if (!loads.has(name)) loads.set(name, load(name));
  return loads.get(name)!;
}`,
        `log(await settle(get("bad"), get("x")), await settle(get("bad"), get("x")));`,
      ),
      "memoize(async (name: string): Promise<string> => {\n  return load(name);\n});",
    ],
    "a rejection that is dropped": [
      program(
        `const loads = new Map<string, Promise<string>>();
function get(name: string): Promise<string> {
  let loading = loads.get(name);
  if (!loading) {
    loading = load(name).catch((error) => {
      // A later call may have more luck.
      loads.delete(name);
      throw error;
    });
    loads.set(name, loading);
  }
  return loading;
}`,
        `log(await settle(get("bad"), get("bad"), get("x")), await settle(get("bad"), get("x")));`,
      ),
      "// A later call may have more luck.\nconst get = memoizeAsync((name: string): Promise<string> => {\n  return load(name);\n});",
    ],
    "calls that are shared by key": [
      program(
        `const pending = new Map<string, Promise<string>>();
const get = (name: string): Promise<string> => {
  const running = pending.get(name);
  if (running) return running;
  const call = load(name).finally(() => pending.delete(name));
  pending.set(name, call);
  return call;
};`,
        `log(await settle(get("x"), get("x"), get("bad")), await get("x"));`,
      ),
      "singleFlight({ key: (name: string) => name }, (name: string): Promise<string> => {\n  return load(name);\n});",
    ],
    "a cache for each closure": [
      program(
        `function counter(step: number) {
  const seen = new Map<string, number>();
  const lookUp = (name: string): number => {
    if (seen.has(name)) return seen.get(name)!;
    seen.set(name, make(name.length * step));
    return seen.get(name)!;
  };
  return lookUp;
}`,
        `const [one, two] = [counter(1), counter(2)]; log(one("x"), one("x"), two("x"));`,
      ),
      "const lookUp = memoize((name: string): number => make(name.length * step));",
    ],
  },
  { codemods, modes: ["none"] },
);

const ASYNC = `let value;\nexport async function get() {\n  if (!value) value = await load();\n  return value;\n}`;
const SHARED =
  "let p;\nexport function get() { if (!p) p = send().finally(() => { p = null; }); return p; }";
const asyncKeyed = (key, type = "") =>
  `const cache = new Map();\nasync function make(a${type}) {}\nexport async function get(input${type}) { const key = ${key}; ${HIT} ${FILL.replace("(key)", "(input)")} }`;
const byId = (rest) => ({
  "src/main.js": `const cache = new Map();\nexport const get = (user) => { ${(HIT + FILL).replace("make(key)", "make(user)").replaceAll("key", "user.id")} };\n${rest}`,
});
const SUGGESTED = {
  "an async function whose key may be missing": [
    { "src/main.js": asyncKeyed("input.id") },
    /key that fails/,
  ],
  "an async function whose key is parsed": [
    asyncKeyed("new URL(input).href", ": string"),
    /key that fails/,
  ],
  "work that sets its key": [
    byId("function make(row) { row.id ??= next(); return {}; }"),
    /may change 'user.id'/,
  ],
  "work that hands its key's object to unknown code": [byId(""), /may change 'user.id'/],
  "a promise whose own method is called": [`${SHARED}\nget().timeout(5);`, /has no 'timeout'/],
  "a promise of a library's type": [
    SHARED.replace("let p", "let p: Bluebird<1> | null = null"),
    /not a Bluebird<1>/,
  ],
  "a method that is called through an interface": [
    "class Local implements Provider { private x?: Date; client() { if (!this.x) this.x = new Date(); return this.x; } }\nexport const use = (p: Provider) => p.client('eu');",
    /line 2 may pass it an argument/,
  ],
  "a method that another file calls through an interface": [
    {
      "src/main.ts":
        "export class Local { private x?: Date; client() { if (!this.x) this.x = new Date(); return this.x; } }",
      "src/use.ts": "export const use = (p: Provider) => p.client('eu');",
    },
    /use.ts may pass it an argument/,
  ],
  "a default export": [`${LAZY.replace("export ", "")}\nexport default get;`, /under another name/],
  "a module whose exports are gone through": [
    {
      "src/main.ts": LAZY,
      "src/use.ts": 'import * as all from "./main";\nObject.values(all).map((make) => make(1));',
    },
    /use.ts may pass it an argument/,
  ],
  "an awaited result": [ASYNC, /overlapping calls would share/],
  "an async function that may keep an early throw": [
    "let p: Promise<1>; export async function get() { if (!p) p = load(); return p; }",
    /thrown at once/,
  ],
  "work after the result is stored": [
    "let v;\nexport function get() {\n  if (!v) {\n    v = new Pool();\n    v.start();\n  }\n  return v;\n}",
    /only once the rest/,
  ],
  "a function that is passed on": [`${LAZY}\nitems.map(get);`, /line 3 may pass it an argument/],
  "a function that another file passes on": [
    { "src/main.ts": LAZY, "src/use.ts": 'import { get } from "./main";\nready.then(get);' },
    /use.ts may pass it an argument/,
  ],
  "a function that another file renames": [
    {
      "src/main.ts": LAZY,
      "src/use.ts": 'import { get as load } from "./main";\nready.then(load);',
    },
    /use.ts may pass it an argument/,
  ],
  "a function that JavaScript calls with an argument": [
    { "src/main.js": LAZY, "src/use.js": 'import { get } from "./main";\nget(options);' },
    /use.js may pass it an argument/,
  ],
  "a result of `for await`": [
    "let all; export async function get() { if (!all) { const rows = []; for await (const row of read()) rows.push(row); all = rows; } return all; }",
    /overlapping calls would share/,
  ],
  "a call that may take its type from the cache": [
    'import { ref } from "vue"; let list: Ref<Date[]> | undefined; export function all() { list ||= ref(); return list; }',
    /take its type from the cache/,
  ],
  "comments that would be stacked": [
    `// Made once.\n${LAZY.replace("{ if", "{\n// Made only once.\nif")}`,
    /would be stacked/,
  ],
  "a comment that would part a function from its documentation": [
    `// Made once.\n${LAZY.replace("export", "/** Gives it. */\nexport")}`,
    /between the function and its documentation/,
  ],
  "a comment on a step of the cache": [
    LAZY.replace("{ if", "{\n// Check for an earlier one.\nif"),
    /step that goes away/,
  ],
  "a type in JSDoc": [{ "src/main.js": `/** @type {Pool} */\n${LAZY}` }, /JSDoc would be lost/],
  "a type that needs a directive": [
    `// eslint-disable-next-line no-explicit-any\n${LAZY.replace("let value", "let value: any")}`,
    /directive/,
  ],
  "a result of a package, which may never be falsy": [
    `import { make } from "pools";\n${LAZY}`,
    /`cacheIf` can go/,
  ],
  "a part of a package that may be set later": [
    LAZY.replace("make()", 'require("process").env.TOKEN'),
    /`cacheIf` can go/,
  ],
  "a class with a caching decorator of its own": [
    "export class A { private x?: Date; @cached other() {} get() { if (!this.x) this.x = new Date(); return this.x; } }",
    /with @cached/,
  ],
  "a key that skips a parameter": [
    keyed(HIT + FILL.replace("make(key)", "make(db, key)")).replace(
      "get(key) {",
      "get(db: Db, key: string) {",
    ),
    /does not read/,
  ],
  "a class that has its variable's name": [LAZY.replace("make()", "class {}"), /lose the name/],
  "shared work that can throw at once": [
    "function load() { if (off) throw off; return send(); }\nlet p; export async function f() { if (p) return p; p = load(); try { return await p; } finally { p = null; } }",
    /share an error/,
  ],
  "a wrapper with a key and a store": [
    keyed(HIT + FILL)
      .replaceAll("(key", "(key.owner")
      .replace("get(key.owner) {", "get(key: Job) {")
      .replace("Map", "WeakMap"),
    /options may read no better/,
  ],
  "options ahead of a long head": [
    keyed(HIT + FILL)
      .replace("Map", "WeakMap")
      .replace(
        "get(key) {",
        "namedRegistryTarballPrefixes(key: RegistriesByPrefix): readonly string[] {",
      ),
    /options may read no better/,
  ],
  "a key that the work needs too": [
    keyed(HIT + FILL).replace("get(key) {", "get(id: string) { const key = `user:${id}`;"),
    /written twice/,
  ],
  "a general memoizer": [
    `export function remember(make) {\n${keyed(HIT + FILL).replace("export ", "")}\nreturn get;\n}`,
    /project's own memoize/,
  ],
  "a key with a default value": [
    keyed(`const key = a + b; ${HIT} ${FILL.replace("make(key)", "make(a, b)")}`).replace(
      "get(key) {",
      "get(a: string, b = 1) {",
    ),
    /repeat a default/,
  ],
  "a function of a published API": [
    LAZY.replace("export", "/** @public */\nexport"),
    /published API/,
  ],
  "a comment among the map's types": [
    keyed(HIT + FILL).replace("Map()", "Map</* URL */ string, 1>()"),
    /inside the cache's declaration/,
  ],
  "a comment that names the variable": [
    `${LAZY.replaceAll("value", "lastValue")}\n// Fills lastValue.\nget();`,
    /speaks of 'lastValue'/,
  ],
  "a clearing inside the work": [
    "let p;\nexport function f() {\n  p ??= (async () => {\n    try {\n      await work();\n    } finally {\n      p = null;\n    }\n  })();\n  return p;\n}",
    /would still join it/,
  ],
};

leavesAlone("no-manual-cache only suggests", SUGGESTED, { codemods });

leavesAlone(
  "no-manual-cache has no rewrite for",
  {
    "a cache of one line that would need `cacheIf`": [
      "let x; export const get = () => (x ||= make());",
      /one line/,
    ],
    "a wrapper that would test each result": [
      LAZY.replace("!value", "value === undefined"),
      /a function for `cacheIf`/,
    ],
    "work that does not use its key": [
      keyed(HIT + FILL.replace("make(key)", "random()")),
      /'key' would be left unused/,
    ],
    "a closure whose maker another file sends as text": [
      {
        "src/main.ts": `export function api() {\n${LAZY.replace("export ", "")}\nreturn () => get();\n}`,
        "src/use.ts": 'import { api } from "./main";\nrun(api.toString());',
      },
      /use.ts turns 'api' into text/,
    ],
    "a function that another file lists by its name": [
      {
        "src/main.js": keyed(HIT + FILL).replace("function get(key)", "const get = (key) =>"),
        "src/use.js":
          'import { get } from "./main";\nfor (const fn of [other, get]) all[fn.name] = fn;',
      },
      /would lose its name/,
    ],
    "a file with another `memoize`": [`import { memoize } from "./tools";\n${LAZY}`, /of its own/],
    "an inline async function of one line": [
      "let p; export const get = () => (p ??= (async () => { await load(); })());",
      /one line/,
    ],
    "parsed text, which may be null": [
      "let x: object | undefined; export const get = (): object => (x ??= JSON.parse(read()));",
      /one line/,
    ],
    "a public field": [
      "export class A { x; get() { return (this.x ??= make()); } }",
      /not private/,
    ],
    "a cache that all instances share": [
      "let x; export class A { get() { return (x ??= make()); } }",
      /shared by more than one/,
    ],
    "a key that takes work, and that the work needs": [
      keyed(HIT + FILL).replace("get(key) {", "get(text) { const key = hash(text);"),
      /key would be worked out/,
    ],
    "a result that is only asserted to be there": [
      "let x: string | undefined; export function get(): string { x ??= find(); return x!; }",
      /casts its result/,
    ],
    "a result that is cast to another type": [
      keyed(`${HIT} cache.set(key, make(key)); return cache.get(key) as Date;`).replace(
        "Map()",
        "Map<string, unknown>()",
      ),
      /casts its result/,
    ],
    "a type that would be left unused": [
      `import type { Key } from "./key";\n${keyed(HIT + FILL).replace("Map()", "Map<Key, 1>()")}`,
      /'Key' would be left unused/,
    ],
  },
  { codemods },
);

describe("no-manual-cache", () => {
  it("writes suggestions that do the same for calls that do not overlap or fail", async () => {
    const text = program(
      `let config: string | undefined;
async function getConfig() {
  if (!config) config = await load("x");
  return config;
}
let cachedPool: string[] | undefined;
function getPool(): string[] {
  if (!cachedPool) {
    cachedPool = [];
    cachedPool.push(make("x"));
  }
  return cachedPool;
}
let syncing: Promise<void> | null = null;
function sync(): Promise<void> {
  syncing ??= (async () => {
    try {
      await load("y");
    } finally {
      syncing = null;
    }
  })();
  return syncing;
}`,
      "log(await getConfig(), await getConfig(), getPool(), getPool(), await settle(sync(), sync()), await sync());",
    );
    const after = migrated(text, { codemods, suggestions: "all" });
    assert.equal(after.applied.length, 3);
    assert.ok(
      after.text.includes(`  const pool: string[] = [];\n  pool.push(make("x"));\n  return pool;`),
      after.text,
    );
    assert.ok(
      after.text.includes(`singleFlight(async (): Promise<void> => {\n  await load("y");\n});`),
      after.text,
    );
    assert.deepEqual(await logOf(after.text, {}), await logOf(text, {}));
  });

  for (const decorators of ["standard", "legacy"]) {
    it(`suggests one store for a singleton that a subclass shares (${decorators})`, async () => {
      const text = program(
        `class One {
  private static instance: One | undefined;
  static get(): One {
    One.instance ??= new One();
    return One.instance;
  }
}
class Two extends One {}`,
        "log(Two.get() === One.get());",
      );
      const settings = { decorators };
      assert.match(migrated(text, { codemods, settings }).left[0].reason, /`store` can go/);
      const after = migrated(text, { codemods, settings, suggestions: "all" }).text;
      assert.ok(after.includes("@memoize({ store: new Map() })"), after);
      assert.deepEqual(await logOf(after, { experimentalDecorators: decorators === "legacy" }), [
        [true],
      ]);
    });
  }

  it("fixes a lazy value that other files only call", () => {
    const files = {
      "src/main.ts": LAZY.replace("make()", "[]"),
      "src/use.ts": 'import { get, other } from "./main";\nuse(get(), other);',
    };
    assert.equal(migratedAmong(files, {}, codemods).applied.length, 1);
  });

  it("fixes a key that the work only reads", () => {
    const files = byId("function make(row) { return { id: row.id }; }");
    assert.equal(migratedAmong(files, {}, codemods).applied.length, 1);
  });

  it("looks again after a miss that the callee's type hides", async () => {
    const text = program(
      `const rows: Record<string, Date> = {};
const cache = new Map<string, Date>();
function lookUp(id: string): Date {
  return rows[id]!;
}
const get = (id: string): Date => {
  let row = cache.get(id);
  if (!row) {
    row = lookUp(id);
    cache.set(id, row);
  }
  return row;
};`,
      'log(!!get("a")); rows.a = new Date(); log(!!get("a"));',
    );
    const after = migrated(text, { codemods, suggestions: "all" });
    assert.equal(after.applied.length, 1);
    assert.deepEqual(await logOf(after.text, {}), [[false], [true]]);
  });

  it("keeps every result of `require`", () => {
    const files = { "src/main.js": LAZY.replace("make()", 'require("pg")') };
    assert.match(migratedAmong(files, {}, codemods).text, /memoize\(function get/);
  });

  it("is not part of a plain migration", () => {
    assert.equal(migrated(LAZY).text, LAZY);
  });

  it("asks for an upgrade of a format 1 runtime, by path or by alias", () => {
    const old = "// The crosscut runtime, format 1\nexport const once = 1;";
    const tsconfig = { compilerOptions: { paths: { "@app/aspects": ["./src/aspects.ts"] } } };
    for (const runtime of ["./src/aspects.ts", "@app/aspects"]) {
      const files = { "src/main.ts": LAZY, "src/aspects.ts": old, "tsconfig.json": tsconfig };
      const { text, left } = migratedAmong(files, { runtime }, codemods);
      assert.equal(text, LAZY);
      assert.match(left[0].reason, /aspects.ts is an older runtime: run `crosscut init --upgrade`/);
    }
  });
});
