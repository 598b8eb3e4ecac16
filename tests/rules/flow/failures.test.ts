import assert from "node:assert/strict";
import * as parser from "@typescript-eslint/parser";
import { Failures } from "../../../rules/flow/failures";
import { probe } from "../../support/sources";

const NEVER = "never";
const POSSIBLE = "possible";
/** The call itself is the source. */
const ITSELF = "";
const FETCH = "fetch() fails (api.ts:1)";

const verdictOn = (failures, node) =>
  failures.of(node) ? (failures.causeOf(node)?.text ?? POSSIBLE) : NEVER;
const rank = (verdict) => (verdict === NEVER ? 0 : verdict === POSSIBLE ? 1 : 2);

function judge(source, argument, trustedCalls = []) {
  const [declared] = source.within("VariableDeclarator", argument);
  const node =
    argument.type === "AssignmentExpression" ? argument.right : (declared?.init ?? argument);
  const failures = new Failures(source, trustedCalls);
  const verdict = failures.confirm((known) => verdictOn(known, node));
  assert.ok(rank(verdictOn(failures, node)) >= rank(verdict), "reading imports shows more");
  return verdict;
}

/** Each case is the body of a function that imports `f`, the file that exports it, and the verdict. */
function judges(title, cases) {
  describe(`Failures: ${title}`, () => {
    for (const [reason, [body, api, expected]] of Object.entries(cases)) {
      it(reason, () => {
        const keyword = body.includes("await") ? "async function" : "function";
        const main = `import * as api from "./api"; import { f } from "./api"; ${keyword} main(x) { ${body} }`;
        assert.deepEqual(probe({ "main.ts": main, "api.ts": api }, judge), [expected]);
      });
    }
  });
}

const AWAIT = "probe(await f(x))";
const CALL = "probe(f(x))";
const async = (body, more = "") => `export async function f(a) { ${body} } ${more}`;
const sync = (body, more = "") => `export function f(a) { ${body} } ${more}`;

judges("an awaited function", {
  "that only computes": [AWAIT, async("const b = a.trim(); return [b].map((c) => c + 1);"), NEVER],
  "that only makes plain calls into unknown code": [AWAIT, async("a.work();"), POSSIBLE],
  "that fetches, two calls down": [
    AWAIT,
    async("await g();", "const g = () => fetch('/');"),
    FETCH,
  ],
  "that awaits a package": [
    AWAIT,
    async("await s3.put();", "import s3 from 's3';"),
    "put() fails (api.ts:1)",
  ],
  "that catches": [
    AWAIT,
    async("a.prepare(); try { await fetch(a); } catch (e) { report(e); }"),
    NEVER,
  ],
  "that throws again": [
    AWAIT,
    async("try { await fetch(a); } catch (e) { throw wrap(e); }"),
    FETCH,
  ],
  "whose catch calls what throws": [
    AWAIT,
    async("try { await fetch(a); } catch (e) { fail(e); }", "function fail(e) { throw e; }"),
    FETCH,
  ],
  "that returns a promise from its try": [AWAIT, async("try { return fetch(a); } catch {}"), FETCH],
  "whose finally can fail": [AWAIT, async("try {} catch {} finally { await fetch(a); }"), FETCH],
  "that throws an error which it was handed": [
    AWAIT,
    async("const { error } = await db.save(); if (error) throw error;"),
    "f() throws (api.ts:1)",
  ],
  "that only insists on being set up": [
    AWAIT,
    async("if (!db) throw new Error();", "let db;"),
    POSSIBLE,
  ],
  "that is named like a pause": [
    "probe(await api.sleep(1))",
    "export const sleep = () => fetch('/');",
    FETCH,
  ],
  "that is a pause": [
    AWAIT,
    sync("return new Promise((done, fail) => setTimeout(done, a));"),
    NEVER,
  ],
  "that wraps a callback": [
    AWAIT,
    sync("return new Promise((done, fail) => a.on('error', fail));"),
    "f() rejects (api.ts:1)",
  ],
  "that only holds a place": [AWAIT, sync("throw new Error('Not implemented');"), ITSELF],
  "in a cycle, whichever is asked first": [
    "await f(); probe(await api.g())",
    async("await g(); await fetch(a);", "export async function g() { await f(); }"),
    FETCH,
  ],
  "that runs safe work": ["probe(await f(async () => 1))", async("return await a();"), NEVER],
  "that runs a request": [
    "probe(await f(() => fetch(x)))",
    async("return await a();"),
    "fetch() fails (line 1)",
  ],
  "that is given a promise which is caught": [
    "probe(await f(x().catch(() => 1)))",
    async("await a;"),
    NEVER,
  ],
  "under a wrapper that catches": [
    AWAIT,
    "const safe = (fn) => async (...args) => { try { await fn(...args); } catch {} }; export const f = safe(() => fetch('/'));",
    NEVER,
  ],
  "that is declared to give no promise": [AWAIT, "export declare function f(a): void;", POSSIBLE],
  "that calls a sibling of its store": [
    "probe(await f().save())",
    `import { create } from "zustand";
     export const f = create((set, get) => ({ save: () => get().load(), async load() { set({}); try { await fetch("/"); } catch {} } }));`,
    NEVER,
  ],
  "that cannot be traced": ["probe(await x.save())", "", ITSELF],
});

const LOUD = `export async function f(a, { loud = false } = {}) { try { await fetch(a); } catch (e) { if (loud) throw e; } }
  export const g = (options) => new Promise((done, fail) => { if (!options?.quiet) fail(); });`;

judges("a function that fails on request", {
  "without the option": [AWAIT, LOUD, NEVER],
  "with other options": ["probe(await f(x, { tries: 2 }))", LOUD, NEVER],
  "with the option": ["probe(await f(x, { loud: true }))", LOUD, FETCH],
  "with options that cannot be seen": ["probe(await f(x, { ...x }))", LOUD, FETCH],
  "unless told not to": ["probe(await api.g())", LOUD, "g() rejects (api.ts:2)"],
  "and is told not to": ["probe(await api.g({ quiet: true }))", LOUD, NEVER],
  "by defaults that are made of each other": [
    CALL,
    "export function f(x, a = b, b = a) { if (a) throw x; }",
    "f() throws (api.ts:1)",
  ],
});

judges("a chain or a list", {
  "with a catch that reports": ["probe(await x().catch((e) => toast.error(e)))", "", NEVER],
  "with a fallback that can reject": [
    "probe(await x().catch(() => f()))",
    sync("return fetch(a);"),
    FETCH,
  ],
  "with an imported handler that throws again": [
    "probe(await x.load().catch(f))",
    sync("throw a;"),
    "load() fails (line 1)",
  ],
  "with work after its catch": [
    "probe(await x().catch(log).then(f))",
    sync("return fetch(a);"),
    FETCH,
  ],
  "of promises that are caught as they are stored": [
    "const all = []; for (const a of x) all.push(a.run().catch(() => {})); probe(await Promise.all(all))",
    "",
    NEVER,
  ],
  "that other files fill": [
    "probe(await new api.Jobs().wait())",
    "export class Jobs { all = []; wait() { return Promise.all(this.all); } }",
    "'all' fails (api.ts:1)",
  ],
  "mapped to requests": ["probe(await Promise.all(x.map(f)))", sync("return fetch(a);"), FETCH],
  "from a stream that recovers": [
    "probe(await firstValueFrom(f()))",
    sync("return http.get(a).pipe(catchError(() => of([])));"),
    POSSIBLE,
  ],
  "from a stream that does not": [
    "probe(await f().toPromise())",
    sync("return http.get(a).pipe(map(g));"),
    "get() fails (api.ts:1)",
  ],
});

const RTK =
  'import { createAsyncThunk } from "@reduxjs/toolkit"; export const f = createAsyncThunk("a", () => fetch("/"));';
const QUERY =
  'import { useQuery } from "@tanstack/react-query"; export const f = () => useQuery({});';

judges("a failure that arrives as a value", {
  "not by a type parameter's name": [
    AWAIT,
    "export async function f<Result>(a): Promise<Result> { await 0; throw a; }",
    "f() throws (api.ts:1)",
  ],
  "by destructuring": ["let error; probe({ error } = await x.query())", "", NEVER],
  "by a test of the result": [
    "let r; probe(r = await x.query()); if (r.error) return;",
    "",
    POSSIBLE,
  ],
  "by a declared type": [
    AWAIT,
    "type R = { value: 1 } | { error: string }; export declare function f(a): Promise<R>;",
    POSSIBLE,
  ],
  "unless a request is left uncaught": [
    "let error; probe({ error } = await f())",
    async("await a.token(); return { error: !(await fetch(a)).ok };"),
    FETCH,
  ],
  "from a client that is known for it": [
    "probe(await f().from('a').insert(x))",
    'import { createClient } from "@supabase/supabase-js"; export const f = () => createClient();',
    NEVER,
  ],
  "from a dispatched async thunk": ["probe(await x.dispatch(f()))", RTK, NEVER],
  "unless that is unwrapped": ["probe(await x.dispatch(f()).unwrap())", RTK, ITSELF],
  "from a thunk that catches": [
    "probe(await x.dispatch(f()))",
    "export const f = () => async (dispatch) => { dispatch(start()); try { await fetch('/'); } catch {} };",
    NEVER,
  ],
  "but not from one that does not": [
    "probe(await x.dispatch(f()))",
    "export const f = () => () => fetch('/');",
    FETCH,
  ],
  "from a query's refetch": ["const { refetch: again } = f(); probe(await again())", QUERY, NEVER],
});

const CHECK = "if (a < 0) throw new RangeError();";

judges("a plain call", {
  "into unknown code": ["probe(x.render())", "", POSSIBLE],
  "of a built-in": ["probe(x.items.push(1))", "", NEVER],
  "of a function that checks its input": [CALL, sync(CHECK), "f() throws (api.ts:1)"],
  "of a constructor that does": [
    "probe(new api.A(x))",
    `export class A { constructor(a) { ${CHECK} } }`,
    "constructor() throws (api.ts:1)",
  ],
  "that gives a check only constants": ["probe(f(1))", sync(CHECK), POSSIBLE],
  "far above a check": [
    CALL,
    sync("g(a);", `const g = (a) => h(a), h = (a) => i(a), i = (a) => { ${CHECK} };`),
    POSSIBLE,
  ],
  "above a case that cannot come up": [CALL, sync("switch (a) { default: throw a; }"), POSSIBLE],
  "two calls above a check": [
    CALL,
    sync("g(a);", `function g(a) { ${CHECK} }`),
    "g() throws (api.ts:1)",
  ],
  "of what insists on its class's set-up": [
    CALL,
    sync("if (!A.log) throw new Error();", "class A {}"),
    POSSIBLE,
  ],
  "named like a getter": [
    "probe(api.getUser(x))",
    `export function getUser(a) { ${CHECK} }`,
    "getUser() throws (api.ts:1)",
  ],
  "that says it throws": ["probe(x.getOrThrow())", "", ITSELF],
  "named like a clock": ["probe(x.syncNow())", "", POSSIBLE],
  "that parses its input": [CALL, sync("return JSON.parse(a);"), "JSON.parse() fails (api.ts:1)"],
  "that parses by a schema": [
    CALL,
    sync("return z.string().parse(a);", "import { z } from 'zod';"),
    "parse() fails (api.ts:1)",
  ],
  "that parses a stored field": ["probe(JSON.parse(x.metadata))", "", POSSIBLE],
  "that blocks on the disk": [
    CALL,
    sync("read(a);", "import { readFileSync as read } from 'node:fs';"),
    "read() fails (api.ts:1)",
  ],
  "of a callback": ["probe(x())", "", ITSELF],
  "that is handed a callback": [CALL, sync("a();"), "the callback a() throws (api.ts:1)"],
  "that is handed a harmless one": ["probe(f(() => 1))", sync("a();"), NEVER],
  "of listeners": [
    "probe(x.listeners.forEach((tell) => tell()))",
    "",
    "the callback tell() throws (line 1)",
  ],
  "of a callback whose promise is awaited later": [
    "probe(() => { const p = x(); p.then(g); })",
    "",
    POSSIBLE,
  ],
  "of a listener, by call()": ["const one = x.all[0 + 1]; probe(one.call(x))", "", ITSELF],
  "of a callback of the function around it": ["return () => probe(x())", "", ITSELF],
  "of what tells its own listeners": [
    CALL,
    sync("for (const tell of listeners) tell();"),
    POSSIBLE,
  ],
  "of an async function": [CALL, async("throw a;"), NEVER],
});

const through = (count, body) =>
  Array.from({ length: count }, (_, n) =>
    n === count - 1
      ? `async function g${n}(a) { ${body} }`
      : `async function g${n}(a) { await g${n + 1}(a); }`,
  ).join(" ") + " export { g0 as f }; import fs from 'fs/promises'; import { paint } from 'brush';";

judges("a failure far down", {
  "a request, at any depth": [AWAIT, through(6, "await fetch(a);"), FETCH],
  "a client's call, four calls down": [AWAIT, through(4, "await apiClient.put(a);"), POSSIBLE],
  "a client's call, three calls down": [
    AWAIT,
    through(3, "await apiClient.put(a);"),
    "put() fails (api.ts:1)",
  ],
  "a package, two calls down": [AWAIT, through(2, "await paint(a);"), "paint() fails (api.ts:1)"],
  "a package, three calls down": [AWAIT, through(3, "await paint(a);"), POSSIBLE],
  "the disk, two calls down": [AWAIT, through(2, "await fs.rm(a);"), "rm() fails (api.ts:1)"],
  "the disk, three calls down": [AWAIT, through(3, "await fs.rm(a);"), POSSIBLE],
  "a request after the disk": [AWAIT, through(3, "await fs.rm(a); await fetch(a);"), FETCH],
  "a throw, two calls down": [AWAIT, through(2, "await 0; throw a;"), "g1() throws (api.ts:1)"],
  "a throw, three calls down": [AWAIT, through(3, "await 0; throw a;"), POSSIBLE],
  "a request whose failures a catch keeps": [
    AWAIT,
    async("try { await fetch(a); } catch (e) { if (e instanceof HttpError) return e; throw e; }"),
    NEVER,
  ],
  "a request whose failures a chain keeps": [
    AWAIT,
    async("return fetch(a).catch((e) => { if (!isAxiosError(e)) throw e; });"),
    POSSIBLE,
  ],
  "a request of which a catch keeps one failure": [
    AWAIT,
    async(
      "try { await fetch(a); } catch (e) { if (e instanceof HttpError && e.status === 404) return; throw e; }",
    ),
    FETCH,
  ],
  "a request that is thrown again after other work": [
    AWAIT,
    async(
      "try { await fetch(a); } catch (e) { await note(e); throw e; }",
      "async function note(e) { await apiClient.put(e); }",
    ),
    FETCH,
  ],
  "one that ends the process": [
    AWAIT,
    async("try { await fetch(a); } catch (e) { setTimeout(() => process.exit(1)); throw e; }"),
    NEVER,
  ],
  "one that only may end the process": [
    AWAIT,
    async("try { await fetch(a); } catch (e) { if (a) process.exit(1); throw e; }"),
    FETCH,
  ],
  "a question to a file's status": [
    AWAIT,
    through(1, "try { const s = await fs.stat(a); return s.isFile(); } catch { return false; }"),
    NEVER,
  ],
  "a check of the module's own state": [
    "probe(f(api.settings))",
    sync("if (!a.url) throw new Error();"),
    POSSIBLE,
  ],
});

describe("Failures: a callee that cannot be traced", () => {
  const store = (body) => `export class Store {\n  async reloadAll() { ${body} }\n}`;
  const CATCHES = store("try { await fetch('/'); } catch {}");

  for (const [reason, [call, others, expected]] of Object.entries({
    "with no namesake": ["x.reloadAll()", ["export const reloadAll = 1;"], ITSELF],
    "whose namesake catches": ["x.reloadAll()", [CATCHES], POSSIBLE],
    "with one namesake that does not": [
      "x.reloadAll()",
      [CATCHES, store("await fetch('/');")],
      "fetch() fails (1.ts:2)",
    ],
    "with too many namesakes to read": ["x.reloadAll()", Array(7).fill(CATCHES), ITSELF],
    "whose name is one word": ["x.reload()", [CATCHES.replace("All", "")], ITSELF],
    "that is a handler": ["x.onLoad()", [CATCHES.replace("reloadAll", "onLoad")], ITSELF],
    "behind the project's bridge to its main process": [
      "window.api.save()",
      ["contextBridge.exposeInMainWorld('api', api);"],
      POSSIBLE,
    ],
    "on a global that is no such bridge": [
      "window.client.save()",
      ["contextBridge.exposeInMainWorld('api', api);"],
      ITSELF,
    ],
    "that is a package's": ["page.reloadAll()", [CATCHES], ITSELF],
    "that is declared here": ["reloadAll()", [CATCHES], ITSELF],
  })) {
    it(reason, () => {
      const files = {
        "main.ts": `import page from "pages"; declare function reloadAll(): Promise<void>; async function main(x) { probe(await ${call}); }`,
        "package.json": {},
        "reloadAll.test.ts": CATCHES,
        ...Object.fromEntries(others.map((text, index) => [`stores/${index}.ts`, text])),
      };
      assert.deepEqual(probe(files, judge), [expected]);
    });
  }
});

describe("Failures: what a thunk is given", () => {
  it("is no callback of the project's", () => {
    const text = "const thunk = (dispatch, done) => { probe(dispatch(action)); probe(done()); };";
    assert.deepEqual(probe(text, judge), [POSSIBLE, ITSELF]);
  });
});

describe("Failures: an awaited prop", () => {
  const CATCHES = "async () => { try { await fetch('/'); } catch {} }";
  const renders = (props, head = "") =>
    `import Form from "../Form"; ${head} export const Page = () => <Form ${props} />;`;

  for (const [reason, [parents, expected]] of Object.entries({
    "that every parent catches in": [
      [renders(`onSave={${CATCHES}}`), renders("onSave={save}", `const save = ${CATCHES};`)],
      POSSIBLE,
    ],
    "that one parent does not": [
      [renders(`onSave={${CATCHES}}`), renders("onSave={() => fetch('/')}")],
      "fetch() fails (1.tsx:1)",
    ],
    "that is handed on": [
      [
        'import Form from "../Form"; export const Box = ({ save }) => <Form onSave={save} />;',
        `import { Box } from "./0"; export default () => <Box save={${CATCHES}} />;`,
      ],
      POSSIBLE,
    ],
    "among spread props": [[renders(`onSave={${CATCHES}} {...rest}`)], "possible"],
    "of a component with a namesake": [
      [`import Form from "antd"; <Form onSave={${CATCHES}} />;`],
      "possible",
    ],
  })) {
    it(reason, () => {
      const files = {
        "Form.tsx":
          "const Form = memo(({ onSave }) => <a onClick={async () => probe(await onSave())} />); export default Form;",
        "package.json": {},
        ...Object.fromEntries(parents.map((text, index) => [`pages/${index}.tsx`, text])),
      };
      assert.deepEqual(probe(files, judge), [expected]);
    });
  }
});

describe("Failures", () => {
  it("trusts the user's calls in other files too", () => {
    const files = {
      "main.ts": 'import { f } from "./api"; probe(await f())',
      "api.ts": async("await audit.log2();"),
    };
    assert.deepEqual(
      probe(files, (source, node) => judge(source, node, ["audit.*"])),
      [NEVER],
    );
  });

  it("asks the checker whether a result can hold a failure", () => {
    const files = {
      "main.ts":
        "declare const all: (() => Promise<{ error?: string }>)[]; all.map(async (run) => probe(await run()));",
      "tsconfig.json": { compilerOptions: { lib: ["es2015"] } },
    };
    const typed = ({ root }) => ({
      parser,
      parserOptions: { project: true, tsconfigRootDir: root },
    });
    assert.deepEqual([probe(files, judge), probe(files, judge, typed)], [[ITSELF], [POSSIBLE]]);
  });

  it("knows an imported function that always ends the process", () => {
    const ends = (body) =>
      probe(
        { "main.ts": 'import { f } from "./api"; probe(() => { f(); })', "api.ts": sync(body) },
        (source, fn) =>
          new Failures(source).confirm((known) => known.endsProcess(fn.body.body[0].expression)),
      );
    assert.deepEqual(
      [ends("process.exit(1);"), ends("if (a) return; process.exit(1);")],
      [[true], [false]],
    );
  });

  it("ends on a web of calls that no cache can shorten", () => {
    const names = Array.from({ length: 40 }, (_, index) => `g${index}`);
    const calls = names.map((name) => `${name}(a);`).join("");
    const text = `${names.map((name) => `function ${name}(a) { ${calls} }`).join("")} probe(g0(1))`;
    assert.deepEqual(probe(text, judge), [POSSIBLE]);
  });
});
