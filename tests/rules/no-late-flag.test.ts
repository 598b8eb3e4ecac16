import rule from "../../rules/no-late-flag";
import { detects, ruleTester, weighsInProject } from "../support/rules";

const method = (body) => `class A { async m(x) { ${body} } }`;

detects(rule, "stays quiet on", {
  "a raise in time": method("if (this.busy) return; this.busy = true; await work();"),
  "a second check": method(
    "if (this.busy) return; await work(); if (this.busy) return; this.busy = true;",
  ),
  "an await on a path that leaves": method(
    "if (this.busy) return; if (x) { await work(); return; } this.busy = true;",
  ),
  "an await in the other branch": method(
    "if (this.busy) return; if (x) await work(); else this.busy = true;",
  ),
  "an outcome of the await": method("if (this.paid) return; if (await charge()) this.paid = true;"),
  "another flag that is raised in time": method(
    "if (this.done || this.busy) return; this.busy = true; await work(); this.done = true;",
  ),
  "a shared promise": method(
    "if (this.done) return; this.task ??= work(); await this.task; this.done = true;",
  ),
  "a setting": method("if (config.get('auto')) return; await work(); config.set('auto', true);"),
  "a lock": method(
    "await this.mutex.acquire(); if (this.done) return; await work(); this.done = true;",
  ),
  "a local variable": method(
    "let done = false; for (const a of x) { if (done) continue; await work(); done = true; }",
  ),
  "an answer that is remembered": method(
    "if (this.confirmed) return; const yes = await ask(); if (!yes) return; this.confirmed = true;",
  ),
  "the books of one walk":
    "async function apply(name, done) { if (done[name]) return; await run(name); done[name] = true; }",
  "an action for a store": method("if (isOpen) return; await work(); dispatch(setIsOpen(true));"),
  "a list of what is missing": method(
    "if (this.missing.has(x)) return; await work(); this.missing.add(x);",
  ),
  "a mark on each item of a loop": method(
    "for (const plugin of x) { if (plugin.loaded) continue; await plugin.load(); plugin.loaded = true; }",
  ),
  "a call that gives way to a newer one": method(
    "this.latest = x; if (!this.ready) { await work(); if (this.latest !== x) return; this.ready = true; }",
  ),
  "a method whose only caller shares its promise":
    "class A { init() { if (!this.task) this.task = this.run(); return this.task; } async run() { if (this.ready) return; await work(); this.ready = true; } }",
  "a caller's cancellation token": method(
    "if (x.canceled) return; await work(); x.canceled = true;",
  ),
  "an instance that is checked again": method(
    "if (this.pool) return this.pool; const made = await connect(); if (this.pool) return this.pool; this.pool = made;",
  ),
  "a field of an argument that is filled in": method(
    "if (!x.owner) x.owner = await createOwner();",
  ),
});

detects(rule, "leaves to strict mode", {
  "a module's note that work was done":
    "let done; export async function f() { if (done) return; await work(); ⇢done = true; }",
  "one branch of a longer task": method(
    "prepare(); if (!this.busy) { await work(); ⇢this.busy = true; apply(); this.busy = false; }",
  ),
  "a wait for the user's answer": method(
    "if (this.deleting) return; await openConfirmDialog(); ⇢this.deleting = true; await remove(); this.deleting = false;",
  ),
  "one step of a longer task": method(
    "await plan(); if (!this.drained) { await drain(); ⇢this.drained = true; } await run();",
  ),
  "a step that its own class waits for":
    "class A { async run() { await this.head(); } async head() { if (this.wrote) return; await write(); ⇢this.wrote = true; } }",
  "a cache": method(
    "if (this.known.has(x)) return this.known.get(x); const v = await work(); ⇢this.known.set(x, v);",
  ),
  "work that can be repeated": method(
    "if (this.ready) return; await fs.mkdir(x); await Promise.all([import('a'), import('b')]); ⇢this.ready = true;",
  ),
  "a view's record of what it has loaded": method(
    "if (hasLoaded) return; await work(); ⇢setHasLoaded(true);",
  ),
  "state that stop() lowers after start() raised it":
    "class A { async start() { if (this.running) return; await work(); ⇢this.running = true; } stop() { this.running = false; } }",
  "a check that is only spared": method(
    "if (!this.validated) { await check(); ⇢this.validated = true; }",
  ),
  "a value that is set twice": method(
    "if (!this.primed) { await x.setCredentials(c); ⇢this.primed = true; }",
  ),
  "an overlap that a comment accepts": method(
    "\n// Racy, but the server drops copies.\nif (!this.sent) { await send(); ⇢this.sent = true; }",
  ),
  "a check on the order of calls": method(
    "if (this.started) throw new Error('started'); await work(); ⇢this.started = true;",
  ),
  "a cache that a branch reads": method(
    "if (this.known.has(x)) { show(this.known.get(x)); } else { const v = await work(); ⇢this.known.set(x, v); }",
  ),
  "a value that is made on the way to other work": method(
    "if (!this.db) ⇢this.db = await connect(); this.db.run();",
  ),
  "data that is looked up once": method(
    "if (this.rates) return this.rates; ⇢this.rates = await fetchRates(); return this.rates;",
  ),
});

detects(rule, "reports", {
  "a step that is also started without a wait":
    "class A { run() { void this.head(); } async head() { if (this.wrote) return; await write(); →this.wrote = true; } }",
  "a reentry flag": method(
    "if (this.busy) return; await check(); →this.busy = true; await work(); this.busy = false;",
  ),
  "a wrapping if": method("if (!this.migrated) { await work(); →this.migrated = true; }"),
  "a compound guard": method("if (!x || this.sent) return; await work(); →this.sent = true;"),
  "a Set":
    "const seen = new Set(); async function f(id) { if (seen.has(id)) return; await work(); →seen.add(id); }",
  "a state setter":
    "function useX() { const [busy, setBusy] = useState(); return async () => { if (busy) return; await check(); →setBusy(true); }; }",
  "repeatable work ahead of other work": method(
    "if (this.ready) return; await fs.mkdir(x); await work(); →this.ready = true;",
  ),
  "a guard that throws while work goes on": method(
    "if (this.saving) throw new Error('busy'); await check(); →this.saving = true;",
  ),
  "a method whose caller stores each promise":
    "class A { init() { this.task = this.run(); } async run() { if (this.ready) return; await work(); →this.ready = true; } }",
  "a connection that is stored after its await": method(
    "if (this.db) return this.db; →this.db = await connect(); return this.db;",
  ),
  "an instance that callers share": method(
    "if (this.seat) return this.seat; const seat = await reserve(); →this.seat = seat; return seat;",
  ),
  "a table that is read into a local": method(
    "let db = this.dbs.get(x); if (!db) { db = await open(x); →this.dbs.set(x, db); } return db;",
  ),
  "a table of connections": method(
    "if (this.dbs.has(x)) return this.dbs.get(x); const db = await open(x); →this.dbs.set(x, db);",
  ),
  "a promise behind a guard that stops some callers": method(
    "if (x && this.task) return this.task; await token(); →this.task = dial(); try { await this.task; } finally { this.task = null; }",
  ),
  "a raise after an awaited precondition": method(
    "if (this.busy) return; if (await paused()) return; →this.busy = true; await work(); this.busy = false;",
  ),
});

ruleTester.run(rule.name, rule, {
  valid: [],
  invalid: [
    {
      code: "async function f(s) {\n  if (s.sent) return;\n  await work();\n  s.sent = true;\n}",
      errors: [
        {
          messageId: "late",
          line: 4,
          column: 3,
          data: { flag: "s.sent", check: "2", gap: "3" },
          suggestions: [
            {
              messageId: "suggestion",
              output:
                "async function f(s) {\n  if (s.sent) return;\n  s.sent = true;\n  await work();\n}",
            },
          ],
        },
      ],
    },
  ],
});

const warming = (mark, more = "") =>
  `export class A { async warm() { if (this.warmed) return; await work(); ${mark}this.warmed = true; } ${more} }`;
const CALLER = "await new A().warm();";

weighsInProject(rule, "looks at who calls the function", {
  "nobody in the project": { "a.ts": warming("→") },
  "another file": { "a.ts": warming("⇢"), "b.ts": CALLER },
  "another file, and a timer": {
    "a.ts": warming("→", "watch() { setInterval(async () => { await this.warm(); }, 1); }"),
    "b.ts": CALLER,
  },
});
