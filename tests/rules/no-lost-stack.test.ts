import assert from "node:assert/strict";
import path from "node:path";
import rule from "../../rules/no-lost-stack";
import { detects, reportsIn, ruleTester, weighsInProject, withholdsFix } from "../support/rules";

const caught = (body, head = "") =>
  `${head} function f(x) { try { work(); } catch (e) { ${body} } }`;

detects(rule, "stays quiet on", {
  "a rethrow after a change": caught("e.message += x; throw e;"),
  "a cast cause": caught("throw new Error(x, { cause: e as Error } as ErrorOptions);"),
  "a cause in a variable": caught("const options = { cause: e }; throw new Error(x, options);"),
  "a cause assigned later": caught("const w = new Error(x); w.cause = e; throw w;"),
  "a cause assigned under a test of the error": caught(
    "const w = new Error(x); if (e instanceof Error) w.cause = e; throw w;",
  ),
  "a cause if it is an Error": caught(
    "throw new Error(x, { cause: e instanceof Error ? e : undefined });",
  ),
  "Object.assign of a cause": caught("throw Object.assign(new Error(x), { cause: e });"),
  "a copied stack": caught("const w = new Error(x); w.stack = e.stack; throw w;"),
  "a stack in the message": caught("throw new Error(`${x}: ${e.stack ?? e}`);"),
  "an inspected error in the message": caught("throw new Error('failed: ' + util.inspect(e));"),
  "a destructured stack":
    "try { work(); } catch ({ message, stack }) { throw new Error(message + stack); }",
  "an AggregateError": caught("throw new AggregateError([e]);"),
  "an unknown class that is given it": caught("throw new HttpError(500, e);"),
  "an unknown factory that is given it": caught("throw toError(e);"),
  "a factory whose name sounds like text": caught("throw errorFromStatus(e);"),
  "a method of the error": caught("throw e.withContext(x);"),
  "options that we cannot see into": caught("throw new Error('a', x);"),
  "spread options": caught("throw new Error('a', { ...x });"),
  "spread arguments": caught("throw new Error(...x);"),
  "a branch for non-errors": caught("if (e instanceof Error) throw e; throw new Error(String(e));"),
  "a ternary for non-errors": caught("throw e instanceof Error ? e : new Error(String(e));"),
  "a branch for strings": caught("if (typeof e === 'string') throw new Error(e); throw e;"),
  "normalising in place": caught("if (!(e instanceof Error)) e = new Error(String(e)); throw e;"),
  "an outer error": caught("try { undo(); } catch { throw e; }"),
  "an outer error as the cause": caught(
    "try { undo(); } catch { throw new Error(x, { cause: e }); }",
  ),
  "an earlier error": caught("throw x;"),
  "an inner error": caught("throw e.cause ?? e.errors[0];"),
  "an underscore": "try { work(); } catch (_e) { throw new Error('a'); }",
  "a redirect": caught("throw redirect('/login');"),
  "a thrown Response": caught("throw new Response('', { status: 404 });"),
  "a function that runs later": caught("return () => { throw new Error(x); };"),
  "a class that keeps it": caught(
    "throw new Wrap(x, e);",
    "class Wrap extends Error { constructor(m, inner) { super(m); this.inner = inner; } }",
  ),
  "a class that hands it to an unknown parent": caught(
    "throw new Wrap(x, e);",
    "class Wrap extends Base { constructor(m, inner) { super(m, inner); } }",
  ),
  "a class that reads the cause from its options": caught(
    "throw new Wrap(x, { cause: e });",
    "class Wrap extends Error { constructor(m, o) { super(m); this.cause = o?.cause; } }",
  ),
  "a class that keeps it under its own name": caught(
    "throw new Wrap({ source: e });",
    "class Wrap extends Error { constructor(o) { super('a'); this.source = o.source; } }",
  ),
  "a callback that succeeded":
    "read(x, (err, data) => { if (err) return cb(err); if (!data) return cb(new Error('empty')); });",
  "a callback with a result": caught("callback(null, x);"),
  "an exit code": "exec(x, (err, out) => { if (err) callback(err.code, out); });",
  "a route signal": caught("next('route');"),
  "a loop over errors":
    "errors.forEach((error) => { if (error) throw new Error(error.message); });",
  "a copy of the error for another realm": caught("throw toGuest(cleanJson(e));"),
  "an error that is revived from data": caught("throw reviveError(e.message);"),
  "a throw that is let off ESLint's own rule":
    "try { a(); } catch (e) {\n// eslint-disable-next-line preserve-caught-error\nthrow new Error('a'); }",
  "a marker that is no error":
    "try { a(); } catch (e) { if (e === 'REPEAT') throw new Error('a'); throw e; }",
  "a cause on both branches": caught(
    "const w = new Error('a'); if (x) w.cause = e; else w.inner = e; throw w;",
  ),
  "a cause in every case": caught(
    "const w = new Error('a'); switch (x) { case 1: case 2: w.cause = e; break; default: w.inner = e; } throw w;",
  ),
  "a cause behind a guard": caught(
    "const w = new Error('a'); if (x) { return; } else { w.cause = e; } throw w;",
  ),
  "a cause if there is none yet": caught(
    "const w = new Error('a'); if (!w.cause) w.cause = e; throw w;",
  ),
  "a cause under a named test": caught(
    "const isReal = e instanceof Error; throw new Error('a', { cause: isReal ? e : undefined });",
  ),
  "a cause that is spread in if it is an Error": caught(
    "throw new Error('a', { ...(e instanceof Error && { cause: e }) });",
  ),
  "a stand-in that every branch replaces": caught(
    "let w = new Error('a'); if (x) w = e; else w = new Error('b', { cause: e }); throw w;",
  ),
  "a replacement that is given the cause afterwards": caught(
    "let w = e; if (x) { w = new Error('a'); w.cause = e; } throw w;",
  ),
  "a replacement on a branch that returns": caught(
    "let w = e; if (x) { w = new Error('a'); return w; } throw w;",
  ),
  "an alias that is normalised": caught(
    "let w = e; if (!(w instanceof Error)) w = new Error(String(w)); throw w;",
  ),
  "the later of two causes": caught("throw new Error('a', { cause: x, cause: e });"),
  "a key that is known to be cause": caught(
    "const key = 'cause'; throw new Error('a', { [key]: e });",
  ),
  "an exit": "try { a(); } catch (e) { throw process.exit(1); }",
});

detects(rule, "reports", {
  "the error as the message": caught("→throw new Error(e);"),
  "the error as the options": caught("→throw new Error(x, e);"),
  "a thrown string": caught("→throw `failed: ${e}`;"),
  "a message through a helper": caught("→throw new HttpError(getErrorMessage(e));"),
  "a message as the cause": caught("→throw new Error(x, { cause: e.message });"),
  "a misspelt cause": caught("→throw new Error(x, { error: e });"),
  "among variables that all flow into each other": caught(
    `let a, b, c, d, g, h, i, j; ${"use(a, b, c, d, g, h, i, j);".repeat(4)} →throw new Custom(a);`,
  ),
  "a message through an imported class": caught(
    "→throw new Custom(Base.buildMessage(e));",
    'import { Base } from "a";',
  ),
  "a spread copy": caught("→throw { ...e, x };"),
  "a JSON copy": caught("→throw JSON.parse(JSON.stringify(e));"),
  "a shadowed name": caught("{ const e = x; →throw new Error('a', { cause: e }); }"),
  "a cause on some paths": caught("const w = new Error('a'); if (x) w.cause = e; →throw w;"),
  "a cause in one arm": caught("→throw new Error('a', { cause: x ? e : undefined });"),
  "a class that drops it": caught(
    "→throw new Wrap(e);",
    "class Wrap extends Error { constructor(inner) { super(inner.message); } }",
  ),
  "a factory that drops it": caught(
    "→throw wrap(e);",
    "function wrap(inner) { return new Error(`${inner}`); }",
  ),
  "the second handler of then": "p.then(use, (e) => { →throw new Error(e.message); });",
  "a named handler": "function fail(e) { →throw new Error(e.message); } p.catch(fail);",
  "an error-first callback":
    "read(x, (err) => { if (err) return →callback(new Error(err.message)); });",
  "an error listener": "new Promise((ok, no) => s.on('error', (e) => →no(new Error(e.message))));",
  "Promise.reject": caught("return →Promise.reject(e.message);"),
  next: caught("→next(new HttpError(500));"),
  "anything but a marker": "try { a(); } catch (e) { if (e !== 'REPEAT') →throw new Error('a'); }",
});

detects(rule, "follows each path to", {
  "a replacement on one branch": caught("let w = e; if (x) w = new Error('a'); →throw w;"),
  "a replacement in one case": caught(
    "let w = e; switch (x) { case 1: { w = new Error('a'); break; } } →throw w;",
  ),
  "a replacement of the parameter": caught("if (x) e = new Error('a'); →throw e;"),
  "a replacement in an outer variable": `let w; ${caught("w = new Error(e.message); →throw w;")}`,
  "a cause on one of two branches": caught(
    "const w = new Error('a'); if (x) w.cause = e; else w.code = 1; →throw w;",
  ),
  "a cause for one kind of error": caught(
    "const w = new Error('a'); if (e.code === 1) w.cause = e; →throw w;",
  ),
  "a cause in a switch without a default": caught(
    "const w = new Error('a'); switch (x) { case 1: w.cause = e; } →throw w;",
  ),
  "a cause that goes on an earlier value": caught(
    "let w = new Error('a'); w.cause = e; w = new Error('b'); →throw w;",
  ),
  "a cause that is set after the throw": caught(
    "const w = new Error('a'); if (x) →throw w; w.cause = e; throw w;",
  ),
  "options that are filled on one branch": caught(
    "const o = {}; if (x) o.cause = e; →throw new Error('a', o);",
  ),
  "a variable that is filled on one branch": caught(
    "let cause; if (x) cause = e; →throw new Error('a', { cause });",
  ),
  "a cause that is spread in on one branch": caught(
    "→throw new Error('a', { ...(x && { cause: e }) });",
  ),
  "a cause that a later key replaces": caught(
    "→throw new Error('a', { cause: e, cause: undefined });",
  ),
  "the same in a variable": caught("const o = { cause: e, cause: x }; →throw new Error('a', o);"),
  "a computed key": caught("→throw new Error('a', { [x]: e });"),
});

detects(rule, "leaves to strict mode", {
  "a code that is recognised": caught("if (e.code === 'ENOENT') ⇢throw new Error('a'); throw e;"),
  "the same behind a guard": caught("if (e.code !== 'ENOENT') throw e; ⇢throw new Error('a');"),
  "a class that is recognised": caught("if (e instanceof Jam || isJam(e)) ⇢throw new Error('a');"),
  "a text that is recognised": caught(
    "const { message } = e; if (message.indexOf('a') !== -1) ⇢throw new Error('a');",
  ),
  "a case of the error's code": caught(
    "switch (e.code) { case 1: ⇢throw new Error('a'); } throw e;",
  ),
  "a recognised replacement": caught(
    "let w = e; if (e instanceof Jam) w = new Error('a'); ⇢throw w;",
  ),
  "work that was called off": caught("if (x.aborted) ⇢throw new Error('a'); throw e;"),
  "a check that can only say no": "try { return new URL(x); } catch { ⇢throw new Error('a'); }",
  "an error that is logged whole": caught("log.error({ err: e }); ⇢throw new Error('a');"),
  "a wrapper that is logged with it": caught(
    "const w = new Error('a'); console.error(w, e); ⇢throw w;",
  ),
  "a message that the user is shown": caught("toast.error('a'); ⇢throw new Error('a');"),
  "an answer that blames the request": caught("⇢throw new TRPCError({ code: 'BAD_REQUEST' });"),
  "a translated text": caught("⇢throw new Error(i18n.t('errors.copy'));"),
  "an answer to another process":
    "ipcMain.handle('a', () => { try { work(); } catch (e) { ⇢throw e.toString(); } });",
  "a value of a sandbox": caught("⇢throw x.newError(e.message);"),
  "an event that may bring no error":
    "new Promise((ok, no) => img.on('error', () => ⇢no(new Error('a'))));",
  "a test": `it("a", () => { ${caught("⇢throw new Error('a');")} });`,
});

const around = (work, body, head = "") =>
  `${head} async function f(x, job) { try { ${work} } catch (e) { ${body} } }`;
const WITH_CONTEXT = "throw new Error(`Cannot load ${x}: ${e.message}`);";

detects(rule, "weighs a text that is kept", {
  "around a client's call": around("await x.client.get('/a');", `⇢${WITH_CONTEXT}`),
  "around a package": around(
    "await readFile(x);",
    `⇢${WITH_CONTEXT}`,
    "import { readFile } from 'fs/promises';",
  ),
  "around a parser": around("return parseFloat(JSON.parse(x));", `⇢${WITH_CONTEXT}`),
  "around an executor's own functions":
    "new Promise((ok, no) => { try { ok(JSON.parse(x)); } catch (e) { ⇢no(new Error('Bad: ' + e)); } });",
  "by way of a variable": around(
    "await x.send();",
    "let text = 'a'; if (x) text = e.message; ⇢throw new Error(text);",
  ),
  "in a log": around("await x.send();", "log.warn(e.message); ⇢throw new Error('a');"),
  "in a log on one branch": around(
    "await x.send();",
    "if (x) log.warn(e.message); →throw new Error('a');",
  ),
  "in a class of its own": around("await x.send();", "⇢throw new StoreError(e.message);"),
  "around a module that is chosen at run time": around("await import(x);", `→${WITH_CONTEXT}`),
  "with nothing added": around("await x.send();", "→throw new Error(e.message);"),
  "around a function that was passed in": around("await job();", `→${WITH_CONTEXT}`),
  "around a function whose code is not known": around(
    "load();",
    `→${WITH_CONTEXT}`,
    "declare function load(): void;",
  ),
  "with nothing added, around a package": around(
    "await paint(x);",
    "⇢throw new Error(e.message);",
    "import { paint } from 'brush';",
  ),
  "with nothing added, around the platform": around(
    "JSON.parse(x);",
    "→throw new Error(e.message);",
  ),
  "around a callback that only hears of progress": around(
    "job?.(1); await x.send();",
    `⇢${WITH_CONTEXT}`,
  ),
  "around a call whose reason is in its cause": around("await fetch(x);", `→${WITH_CONTEXT}`),
});

detects(rule, "weighs an error that is dropped", {
  "around a client's call": around("await x.client.get('/a');", "→throw new Error('a');"),
  "around a promise that is not awaited": around(
    "return load();",
    "⇢throw new Error('a');",
    "async function load() { await fetch(url); }",
  ),
  "around a call that cannot throw": around("x.port = parseInt(x.text);", "⇢throw new Error('a');"),
  "around a call that only sounds safe": around("x.getEntry();", "⇢throw new Error('a');"),
  "for a code": around("await x.send();", "⇢throw 'invalidFile';"),
  "for an answer to bad input": around(
    "await x.send();",
    "⇢throw new AppError(Code.INVALID_BODY);",
  ),
  "for a dismissal": "dialog.result.catch(() => { ⇢throw new Error('Prompt cancelled'); });",
});

detects(rule, "weighs the reason that the new error gives", {
  "for a named input": around(
    "JSON.parse(x);",
    "⇢throw new Error('The headers are not valid JSON');",
  ),
  "for no input in particular": around("JSON.parse(x);", "→throw new Error('Invalid JSON');"),
  "where it gives none": around("JSON.parse(x);", "→throw new Error('Cannot load the headers');"),
  "where other code runs too": around(
    "job(JSON.parse(x));",
    "→throw new Error('The headers are invalid');",
  ),
  "where something is awaited": around(
    "await fetch(x);",
    "→throw new Error('The page was not found');",
  ),
  "for a module of a fixed name": around(
    "require('sass');",
    "⇢throw new Error('Sass is not installed');",
  ),
  "by quoting the input": around("JSON.parse(x);", "⇢throw new Error(`The server said ${x}`);"),
  "beside a log of the input": around(
    "JSON.parse(x);",
    "log.warn(x); ⇢throw new Error('Refresh failed');",
  ),
  "in two words": around("JSON.parse(x);", "⇢throw new Error('Invalid cursor');"),
  "in an executor":
    "new Promise((ok, no) => { try { ok(JSON.parse(x)); } catch { ⇢no(new Error('The file is not valid JSON')); } });",
  "as a named code": around("await x.send();", "⇢throw new AdminError(Code.Unreachable);"),
  "for any module": around("require(x);", "→throw new Error(`${x} is not installed`);"),
});

detects(rule, "weighs how many ways the work can fail", {
  "a code in a string": around("await x.send();", "⇢throw new KvError('KV_UNAVAILABLE');"),
  "a request whose reason the handler digs out": around(
    "await fetch(x);",
    "⇢throw new Error(`Cannot load: ${e.cause?.code}`);",
  ),
  "a text that the whole file passes on": "p.catch((e) => { ⇢throw e.message; }); ".repeat(4),
  "an optional package": around("await import('pg');", "⇢throw new Error('Run npm i pg');"),
  "an optional package and more": around(
    "(await import('pg')).use(x);",
    "→throw new Error('Run npm i pg');",
  ),
  "a schema": around("await x.parseAsync(1);", "⇢throw new Error('a');"),
  "a wait, with a reason": around("await x.find();", "⇢throw new Error('Mail is not configured');"),
  "a wait, with a reason in the class": around(
    "await x.find();",
    "⇢throw new InvalidCursorError();",
  ),
  "a wait that is taken for a missing thing": around(
    "await x.find();",
    "→throw new Error('User not found');",
  ),
  "a body, with its status": around("await x.json();", "⇢throw new ApiError(x.status);"),
  "a body that may have broken off": around(
    "await x.json();",
    "→throw new Error('It is not JSON');",
  ),
  "a probe and a look at its answer": around(
    "const { size } = await x.stat(1); return size.toString();",
    "⇢throw new Error('a');",
  ),
  "a fallback": around(
    "await x.find();",
    "const made = await x.create(); if (!made) ⇢throw new Error('a');",
  ),
  "a text that goes into the state": around(
    "await x.send();",
    "x.problem = e.message; ⇢throw new Error('a');",
  ),
  "a text from a known function": around(
    "await send();",
    "⇢throw new Error(e.message);",
    "async function send() { await work(); }",
  ),
  "a string from a known function": around(
    "await send();",
    "→throw e.message;",
    "async function send() { await work(); }",
  ),
  "a module among other steps": around("await import(x); await x.send();", `⇢${WITH_CONTEXT}`),
  "a handler in a component":
    "function Form(x) { const send = async () => { try { await x.send(); } catch { ⇢throw new Error('a'); } }; return <form onSubmit={send} />; }",
});

const BARE = "throw new Error(e.message);";
const LOADS = "import { load } from './api';";
const api = (handler) =>
  `export async function load() { try { await fetch(url); } catch (e) { ${handler} } }`;

weighsInProject(rule, "looks at the project", {
  "where two other files keep only the text": {
    "main.ts": around("await x.send();", `→${BARE}`),
    "a.ts": api(BARE),
    "b.ts": api(BARE),
  },
  "where three do": {
    "main.ts": around("await x.send();", `⇢${BARE}`),
    "a.ts": api(BARE),
    "b.ts": api(BARE),
    "c.ts": api(BARE),
  },
  "where the callee logs its failure": {
    "main.ts": around("await load();", "⇢throw new Error('a');", LOADS),
    "api.ts": api("logger.error(e); throw e;"),
  },
  "where the callee's own callee logs it": {
    "main.ts": around(
      "await get();",
      "⇢throw new Error('a');",
      `${LOADS} const get = async () => { return load(); };`,
    ),
    "api.ts": api("logger.error(e); throw e;"),
  },
  "where much else is awaited too": {
    "main.ts": around("await load(); await x.a(); await x.b();", "→throw new Error('a');", LOADS),
    "api.ts": api("logger.error(e); throw e;"),
  },
  "where the callee only passes it on": {
    "main.ts": around("await load();", "→throw new Error('a');", LOADS),
    "api.ts": api("undo(); throw e;"),
  },
  "where the file is a view": {
    "main.tsx": around("await fetch(x);", "→throw new Error('a');", "const View = () => <p />;"),
  },
});

detects(rule, "does not excuse", {
  "all that is not recognised": caught("if (e instanceof Known) throw e; →throw new Error('a');"),
  "a test that every error passes": caught(
    "if (e instanceof Error && e.message) →throw new Error(e.message);",
  ),
  "a recognised condition or any other": caught("if (e.code === 1 || x) →throw new Error('a');"),
  "a check among other work": "try { load(new URL(x)); save(); } catch { →throw new Error('a'); }",
  "a log of the message": caught("console.error(`a ${e}`, e.message); →throw new Error('a');"),
  "a log on a branch that leaves": caught(
    "if (x) { console.error(e); return; } →throw new Error('a');",
  ),
  "an answer that blames the server": caught("→throw new HttpError(500, 'not found');"),
});

detects(rule, "reports a handler once", {
  "at its first throw": caught("if (x) →throw new Error('a'); throw new Error('b');"),
  "at the throw for all other failures": caught(
    "if (e.code === 1) throw new Error('a'); →throw new Error('b');",
  ),
  "unless a comment silences one of its throws": caught(
    "\n// eslint-disable-next-line crosscut/no-lost-stack\nif (x) throw new Error('a');\n→throw new Error('b');",
  ),
});

describe("the message of no-lost-stack", () => {
  const messageFor = (body) =>
    reportsIn(caught(body), { [rule.name]: ["error"] }, { settings: { strict: true } })[0].message;

  it("says what becomes of the error, and how often", () => {
    assert.equal(
      messageFor("if (x) throw new Error(e.message); throw new Error('b');"),
      "The error 'e' caught on line 1 is cut down to its text at this throw and 1 more, and only its stack shows where work() failed. Pass it on as the cause.",
    );
  });

  it("gives the excuse in strict mode", () => {
    assert.match(
      messageFor("\nreport(e); throw new Error('a');"),
      /is dropped at this throw, though line 2 records it whole\./,
    );
  });
});

detects(
  rule,
  "with options",
  {
    "an ignored class": caught("throw new errors.HttpError(500);"),
    "an unbound catch": "try { work(); } catch { throw new Error('a'); }",
    "another class": caught("→throw new Error(x.a);"),
  },
  { ignore: ["Http*"], checkUnbound: false },
);

withholdsFix(rule, {
  "a shadowed name": caught("{ const e = x; throw new Error(e); }"),
  "a reassigned error": caught("e = e.message; throw new Error('a');"),
  "another cause": caught("throw new Error('a', { cause: x });"),
});

const catching = (body) => `try { work(); } catch (e) { ${body} }`;

ruleTester.run(rule.name, rule, {
  valid: [],
  invalid: [
    {
      code: catching("throw new Error(e.message, { code: 1, });"),
      output: catching("throw new Error(e.message, { code: 1, cause: e, });"),
      errors: [{ messageId: "lost", column: 29, endColumn: 70 }],
    },
    {
      code: catching("throw e.message;"),
      errors: [
        {
          messageId: "lost",
          suggestions: [{ messageId: "suggestion", output: catching("throw e;") }],
        },
      ],
    },
    {
      code: catching("throw'failed';"),
      errors: [
        {
          messageId: "lost",
          suggestions: [
            {
              messageId: "suggestion",
              output: catching("throw new Error('failed', { cause: e });"),
            },
          ],
        },
      ],
    },
    {
      code: catching("throw new ApiError(500);"),
      options: [{ causeArgument: { ApiError: 2 } }],
      output: catching("throw new ApiError(500, undefined, { cause: e });"),
      errors: [{ messageId: "lost" }],
    },
    {
      name: "learns the position from types",
      filename: "file.ts",
      settings: { crosscut: { strict: true } },
      languageOptions: {
        parserOptions: {
          project: "./tsconfig.json",
          tsconfigRootDir: path.join(__dirname, "../support/typed"),
        },
      },
      code: `declare const Api: new (m: string, o?: ErrorOptions) => Error; ${catching("throw new Api('a');")}`,
      output: `declare const Api: new (m: string, o?: ErrorOptions) => Error; ${catching("throw new Api('a', { cause: e });")}`,
      errors: [{ messageId: "lost" }],
    },
  ],
});

const guarded = (work, handler, head = "") =>
  `${head} async function f(x) { let late = false; try { ${work} } catch (e) { ${handler} } }`;
const ZIP = 'import { unzip } from "zipper"; import { readFile } from "node:fs/promises";';

detects(rule, "weighs how many ways the work fails", {
  "a library's plain call": guarded("unzip(x);", "⇢throw new Error('a');", ZIP),
  "a library's awaited call": guarded("await unzip(x);", "→throw new Error('a');", ZIP),
  "a file that is said to be missing": guarded(
    "await readFile(x);",
    "⇢throw new Error('a not found');",
    ZIP,
  ),
  "a callback's error beside another test":
    "load((err, a) => { if (err || !a) ⇢throw new Error('a'); });",
  "a text that is saved in a record": guarded(
    "await x.send();",
    "await x.save({ reason: e.message }); ⇢throw new Error('a');",
  ),
  "an error that is replaced only if it says nothing": guarded(
    "await x.send();",
    "if (!e || !e.message) e = new Error('a'); throw e;",
  ),
  "advice for every failure of any module": guarded(
    "require(x);",
    "→throw new Error('Did you install it?');",
  ),
  "an error with advice": guarded("await x.send();", "⇢throw new Error('Please log in');"),
  "a text from a catalogue": guarded(
    "await x.send();",
    "⇢throw new Error(intl.get('log.offline'));",
  ),
  "a reason in the function's own notes": guarded(
    "await x.send();",
    "if (late) ⇢throw new Error('a'); throw e;",
  ),
  "a mode in an argument": guarded(
    "await x.send();",
    "if (x.terse) →throw new Error('a'); throw e;",
  ),
  "a log that some failures pass": guarded(
    "await x.send();",
    "if (e.status !== 404) console.error(e); ⇢throw new Error('a');",
  ),
});

const fetching = (mark, head = "") =>
  guarded("await fetch(x);", `${mark}throw new Error('No reply: ' + e.message);`, head);
const WITH_VIEWS = { dependencies: { react: "19" } };

weighsInProject(rule, "weighs the text of a failed fetch", {
  "in a browser": { "a.ts": fetching("⇢"), "package.json": WITH_VIEWS },
  "on the server of the same package": {
    "a.ts": fetching("→", 'import "node:dns";'),
    "package.json": WITH_VIEWS,
  },
});
