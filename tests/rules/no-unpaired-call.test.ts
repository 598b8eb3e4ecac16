import assert from "node:assert/strict";
import path from "node:path";
import rule from "../../rules/no-unpaired-call";
import { SETTINGS } from "../support/programs";
import { detects, reportsIn, ruleTester } from "../support/rules";

const fn = (body, head = "") => `${head} async function f(x) { ${body} }`;
const FS = 'import fs from "node:fs";';

detects(rule, "looks past a word ahead of the verb", {
  "in a prop":
    "async function f({ handleStartLoading, handleStopLoading }) { →handleStartLoading(id); await send(); handleStopLoading(id); }",
});

detects(rule, "stays quiet on", {
  "the project's own function with a library's name":
    "function startActiveSpan(name, fn) { return tracer.startActiveSpan(name, async (span) => { try { return await fn(span); } finally { span.end(); } }); } function f() { return startActiveSpan('a', async (span) => { span.setAttribute('a', 1); await work(); }); }",
  "the handlers of two events": "async function f() { handleStart(); await work(); handleStop(); }",
  "a return by a constant that says the start failed":
    "async function f(lock) { const got = await lock.acquire(); const isHeld = got === 'held'; if (!isHeld) return; try { await work(); } finally { await lock.release(); } }",
  "nouns that look like verbs":
    "async function f(x) { const from = startOfMonth(x); await load(from); return endOfMonth(from); }",
  "a start and a stop in the two branches of one if":
    "function f(x) { if (x.a) { if (x.b) tip.showTooltip(x); else tip.hideTooltip(); return; } }",
  getters: fn("const from = x.buffered.start(0); draw(from); const to = x.buffered.end(0);"),
  "a start that begins a lifecycle":
    "class A { run() { this.timer.start(); work(); } dispose() { this.timer.stop(); } }",
  "a lifecycle beside a bracket":
    "class A { a() { this.t.start(); try { work(); } finally { this.t.stop(); } } b() { this.t.start(); work(); } dispose() { this.t.stop(); } }",
  "a pause on a stream that a failure aborts": fn(
    "try { x.pause(); await work(); x.resume(); } catch (e) { x.abort(e); }",
  ),
  "a start that only leaves a note for its caller":
    "function a() { begin(); try { work(); } finally { commit(); } } function b(s) { begin(); s.started = true; }",
  "a stop that is awaited with other work": fn(
    "if (!(await lock(x))) return; try { await Promise.all([work(), unlock(x)]); } catch { await unlock(x); }",
  ),
  "a restart": fn("x.stop(); work(); x.start();"),
  "a start that is undone only on failure": fn(
    "await x.connect(); try { await work(); } catch (e) { await x.disconnect(); throw e; }",
  ),
  "a stop under a condition, for a loose verb": fn("x.start(); if (failed(x)) x.stop();"),
  "partners in different cases": fn(
    "switch (x.type) { case 1: x.start(); break; case 2: x.end(); }",
  ),
  "event handlers": fn("this.onDragEnter(x); work(); this.onDragLeave(x);"),
  "different receivers": fn("x.a.start(); work(); x.b.stop();"),
  "different labels": fn("console.time('a'); work(); console.timeEnd('b');"),
  "different subjects": fn("lock(x.a); work(); unlock(x.b);"),
  "the same unchanged condition": fn(
    "if (x) beginBatch(); try { work(); } catch {} if (x) endBatch();",
  ),
  "a lock that was not got": fn(
    "if (!x.tryLock()) return; try { work(); } finally { x.unlock(); }",
  ),
  "a handle that is absent": fn(
    "const span = x.tracer?.startSpan('a'); if (!span) return; span.end();",
  ),
  "a handle that is returned": fn("const fd = fs.openSync(x); return { fd };", FS),
  "a handle that is stored": fn("const fd = fs.openSync(x); this.fds.push(fd);", FS),
  "a handle that gets a new owner": fn(
    "const fd = fs.openSync(x); return fs.createReadStream('', { fd });",
    FS,
  ),
  "a handle that a callback closes": fn(
    "const span = tracer.startSpan('a'); x.on('end', () => span.end());",
  ),
  "a handle that a helper closes": fn(
    "const fd = fs.openSync(x); try { work(); } finally { tidy(fd); }",
    `${FS} function tidy(d) { fs.closeSync(d); }`,
  ),
  "a using declaration": fn(
    "await using file = await open(x); await work();",
    'import { open } from "fs/promises";',
  ),
  "a DisposableStack": fn(
    "using all = new DisposableStack(); const c = await pool.connect(); all.defer(() => c.release()); await c.query(x);",
  ),
  "commit or rollback": fn(
    "await x.beginTransaction(); try { await work(); await x.commit(); } catch (e) { await x.rollback(); throw e; }",
  ),
  "two closes awaited together": fn(
    "const a = await x.open(1); try { await work(); } finally { await Promise.all([a ? x.close(a) : 0]); }",
  ),
  "a pool that is no database": fn(
    "const c = await this.connectionPool.getConnection(); await c.send(x);",
  ),
  "a lock whose result says that it was not got": fn(
    "const wait = x.lockReload(); if (wait > 0 && !x.force) return; x.unlockReload();",
  ),
  "a stopwatch reading": fn("const m = x.start(); await work(); if (m.stop() > 9) warn();"),
  "a shadowed handle": fn("const c = x.open(); { const c = x.other; work(); c.close(); }"),
  "setting up a handle ahead of its try": fn(
    "const pick = createPicker(); pick.title = l10n.t('a'); pick.sticky = getSticky(); pick.show(); try { await work(); } finally { pick.dispose(); }",
  ),
  "a receiver that is disposed of on failure": fn(
    "try { x.show(); await work(); x.hide(); } finally { x.dispose(); }",
  ),
  "a callee that shows and hides for itself":
    "function a() { loading.show(); b(); } function b() { loading.show(); load().finally(() => loading.hide()); }",
  "a callback that ends its span": fn(
    "return tracer.startActiveSpan('a', async (span) => { try { await work(); } finally { span.end(); } });",
    "import '@opentelemetry/api';",
  ),
  "a callback that returns its span": fn(
    "return tracer.startActiveSpan('a', (span) => { work(); return span; });",
    "import '@opentelemetry/api';",
  ),
  "a callback that stores its handle": fn(
    "pool.connect().then((client) => { x.client = client; return client.query('a'); });",
  ),
  "a callback that releases in a chain": fn(
    "pool.connect().then((client) => client.query('a').finally(() => client.release()));",
  ),
  "a callback that got an error instead": fn(
    "pool.getConnection((err, c) => { if (err) throw err; c.query('a', () => c.release()); });",
  ),
  "a new object that is never disposed of here": fn("const db = new Database(x); await db.run();"),
  "plain calls on a new object": fn("const doc = new Doc(); doc.apply(x); doc.destroy();"),
  "different items that are switched off and on": fn(
    "x.disable('cut'); work(); x.enable('paste');",
  ),
  "a start that only makes sure": fn("this.ensureRunStart(); work(); this.ensureRunEnd();"),
  "a task that fails by name": fn(
    "startTask('a'); try { await work(); stopTask(); } catch (e) { failTask('a'); throw e; }",
  ),
  "a builder that is returned": fn(
    "const menu = builder(); menu.disable('a'); work(); if (x) menu.enable('a'); return menu;",
  ),
  "a new client that connects ahead of its try": fn(
    "const c = new Client(); await c.connect(); try { await work(); } finally { await c.close(); }",
  ),
  "a new client that fails to join": fn(
    "const c = new Client(); await c.join(x); await c.close();",
  ),
  "a query runner that opens its transaction ahead of its try": fn(
    "const q = x.createQueryRunner(); await q.connect(); await q.startTransaction(); try { await work(); await q.commitTransaction(); } catch { await q.rollbackTransaction(); } finally { await q.release(); }",
  ),
  "a handle that says that the start failed": fn(
    "const lock = await x.acquire(); if (!lock.ok) return; try { await work(); } finally { lock.release(); }",
  ),
  "a handle whose status is a refusal": fn(
    "const lock = await x.acquire(); if (lock.status === 'denied') return; console.log(); lock.release();",
  ),
  "a descriptor that is an error code": fn(
    "const fd = open(x); if (fd < 0) return; console.log(); close(fd);",
  ),
  "a helper that closes the handle on a later event":
    "function watch(page) { page.on('crash', () => page.close()); } async function f(browser) { const page = await browser.newPage(); await work(); watch(page); }",
  "a start that is rolled back": fn(
    "x.BeginTransaction(); if (x.short) { x.RollBackTransaction(); return; } x.EndTransaction();",
  ),
  "an edit that is cancelled": fn(
    "x.beginEdit(); if (x.bad) { x.cancelEdit(); return; } x.endEdit();",
  ),
  "a returned promise that needs nothing of a disposed object":
    "async function job() {} async function f() { const store = new Store(); try { return job(); } finally { store.dispose(); } }",
  "a timer that has fired": fn(
    "let late = false; const t = setTimeout(() => { late = true; }, 9); await sleep(5); if (late) return; clearTimeout(t);",
  ),
  "a project's own spinner that ends with a warning": fn(
    "const spinner = make().start(); if (x) { spinner.warn(); return; } spinner.succeed();",
  ),
  "a stop that asks if it is still needed": fn(
    "x.start(); if (x.dry) { if (x.isRunning) x.stop(); return; } x.stop();",
  ),
});

detects(rule, "reports", {
  "Start and Stop": fn("→x.Start(); await work(); x.Stop();"),
  "a semaphore": fn("await →x.take(); await work(); x.release();"),
  "a suffix": fn("→x.showPanel(); await work(); x.hidePanel();"),
  "a prefix": fn("→this._suspendLayout(); await work(); this._resumeLayout();"),
  "a trailing verb": fn("→batchStart(); await work(); batchEnd();"),
  "a returned releaser": fn("const unlock = await →x.lock(); await work(); unlock();"),
  "a semaphore's releaser": fn("const [, release] = await →x.acquire(); await work(); release();"),
  "a handle as argument": fn("const fd = →fs.openSync(x); await work(); fs.closeSync(fd);", FS),
  "a handle that is only used": fn("const fd = →fs.openSync(x); return fs.readSync(fd, x);", FS),
  "a failure before the hand-over": fn(
    "const fd = →fs.openSync(x); if (!x.size) throw new Error(); if (x.peek) { fs.closeSync(fd); return; } return fd;",
    FS,
  ),
  "a stop below a return": fn("→x.lock(); return work(); x.unlock();"),
  "a created handle": fn("const store = →x.createStore(); await work(); store.close();"),
  "a switch with one case": fn("→x.beginEdit(); switch (x.kind) { case 1: x.endEdit(); }"),
  "a canvas under any name": fn("→x.save(); x.rotate(1); x.fillText(''); if (x.tilt) x.restore();"),
  "a timer": fn("const t = →setInterval(tick); await work(); clearInterval(t);"),
  "a changed condition": fn("if (x) ⇢beginBatch(); x = !x; if (x) endBatch();"),
  "a transaction in SQL": fn("await →x.query('BEGIN'); await work(); await x.query('COMMIT');"),
  "a pg client that is never released": fn("const c = await →pool.connect(); await c.query(x);"),
  "a MongoDB session": fn(
    "const s = →client.startSession(); await x.insertOne({}, { session: s }); await s.endSession();",
  ),
  "a Sequelize transaction": fn(
    "const t = await →sequelize.transaction(); await x.save({ transaction: t }); await t.commit();",
  ),
  "a browser": fn(
    "const b = await →chromium.launch(); await b.version();",
    'import { chromium } from "playwright";',
  ),
  "an ora spinner": fn(
    "const s = →ora('a').start(); await work(); s.succeed();",
    'import ora from "ora";',
  ),
  "a start with no stop, bracketed elsewhere":
    "class A { a() { →this.Start(); work(); } b() { this.Start(); try { work(); } finally { this.Stop(); } } Start() {} Stop() {} }",
  "a stop in a helper":
    "class A { async a() { →this.t.start(); await work(); this.halt(); } halt() { this.t.stop(); } }",
  "a release in a helper that is given the handle": fn(
    "const fd = →fs.openSync(x); await work(); tidy(fd);",
    `${FS} function tidy(d) { fs.closeSync(d); }`,
  ),
  "a span that a callback is lent": fn(
    "return →tracer.startActiveSpan('a', async (span) => { await work(); span.end(); });",
    "import '@opentelemetry/api';",
  ),
  "a lent span that is never ended": fn(
    "return →tracer.startActiveSpan('a', (span) => work());",
    "import '@opentelemetry/api';",
  ),
  "a handle in a then callback": fn(
    "→pool.connect().then(async (client) => { await client.query('a'); client.release(); });",
  ),
  "a releaser in a then callback": fn(
    "→x.lock().then(async (unlock) => { await work(); unlock(); });",
  ),
  "a handle in an error-first callback": fn(
    "→pool.getConnection((err, c) => { if (err) return; if (x) return; c.release(); });",
  ),
  "a new object that is disposed of": fn(
    "const db = →new Database(x); await db.run(); db.close();",
  ),
  "a new client once, at its connect": fn(
    "const c = new Client(); await →c.connect(); await work(); await c.close();",
  ),
  "a return on another property of the handle": fn(
    "const file = await →x.open(); if (file.size === 0) return; file.close();",
  ),
  "a sample that a return skips": fn(
    "const end = →x.duration.startTimer(); if (x.dry) return; end();",
  ),
  "a start whose cancellation is another's": fn(
    "→x.beginEdit(); if (x.bad) { x.cancelDrag(); return; } x.endEdit();",
  ),
  "a returned promise that is given a disposed object":
    "async function job(s) {} async function f() { const store = →new Store(); try { return job(store); } finally { store.dispose(); } }",
  "a return while paused": fn("→x.pause(); log(1); if (!x.isRunning) return; x.resume();"),
  "loading a module that may be missing": fn(
    "try { ⇢x.start(); require('a'); x.stop(); } catch {}",
  ),
});

detects(
  rule,
  "with options",
  {
    "a configured pair with no stop": fn("→x.hold(); work();"),
    "a configured pattern": fn("→x.grabMouse(); work(); x.dropMouse();"),
    "a pattern whose suffix differs": fn(
      "→x.grabMouse(); try { work(); } finally { x.dropKeys(); }",
    ),
    "a configured lifecycle":
      "class A { run() { this.hold(); work(); } dispose() { this.letGo(); } }",
    "an ignored start": fn("x.beginPaint(); work(); x.endPaint();"),
  },
  {
    pairs: [
      { start: "hold", stop: ["letGo"] },
      { start: "grab*", stop: "drop*" },
    ],
    ignore: ["begin*"],
  },
);

// The file is among the tests, where only strict mode reports.
const typed = {
  settings: { crosscut: { ...SETTINGS, strict: true } },
  filename: "file.ts",
  languageOptions: {
    parserOptions: {
      project: "./tsconfig.json",
      tsconfigRootDir: path.join(__dirname, "../support/typed"),
    },
  },
};
const LEASE =
  "declare class Lease { [Symbol.dispose](): void; use(): void; ready(): Promise<this> }\n";

ruleTester.run(rule.name, rule, {
  valid: [
    { ...typed, code: `${LEASE}function f() { const a = new Lease(); return a.ready(); }` },
    { ...typed, code: `${LEASE}function f() { using a = new Lease(); a.use(); }` },
    { ...typed, code: `${LEASE}function f() { const a = new Lease(); return a; }` },
    {
      ...typed,
      code: `${LEASE}function f(all: Map<1, Lease>) { const a = all.get(1); a?.use(); }`,
    },
  ],
  invalid: [
    {
      code: "function f(t) {\n  t.start();\n  if (t.skip) return;\n  t.stop();\n}",
      errors: [
        {
          messageId: "skipped",
          line: 2,
          column: 3,
          endColumn: 12,
          data: {
            start: "t.start()",
            stop: "stop()",
            exit: "after the return on line 3",
            action: "Move the stop to a finally block.",
          },
          suggestions: [
            {
              messageId: "suggestion",
              output:
                "function f(t) {\n  t.start();\n  try {\n    if (t.skip) return;\n  } finally {\n    t.stop();\n  }\n}",
            },
          ],
        },
      ],
    },
    {
      ...typed,
      code: `${LEASE}function f() { const a = new Lease(); a.use(); }`,
      errors: [
        {
          messageId: "undisposed",
          line: 2,
          column: 22,
          suggestions: [
            {
              messageId: "suggestion",
              output: `${LEASE}function f() { using a = new Lease(); a.use(); }`,
            },
          ],
        },
      ],
    },
    {
      ...typed,
      code: "function f(x: { lock(): void; unlock(): void; save(): Promise<void> }) { x.lock(); try { return x.save(); } finally { x.unlock(); } }",
      errors: [{ messageId: "early", column: 74 }],
    },
    {
      ...typed,
      code: "async function f(x: { lock(): void; unlock(): void; save(): Promise<void> }) { x.lock(); try { return x.save(); } finally { x.unlock(); } }",
      errors: [
        {
          messageId: "early",
          suggestions: [
            {
              messageId: "suggestion",
              output:
                "async function f(x: { lock(): void; unlock(): void; save(): Promise<void> }) { x.lock(); try { return await x.save(); } finally { x.unlock(); } }",
            },
          ],
        },
      ],
    },
  ],
});

describe("no-unpaired-call", () => {
  it("does not offer to merge the stops of two nested starts", () => {
    const text = fn(
      "x.beginUpdate(); x.beginUpdate(); work(); x.endUpdate(); work(); x.endUpdate();",
    );
    const [outer] = reportsIn(
      text,
      { "no-unpaired-call": ["error"] },
      { settings: { strict: true } },
    );
    assert.deepEqual([outer.fix, outer.suggestions], [undefined, undefined]);
  });
});
