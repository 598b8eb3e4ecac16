import rule from "../../rules/no-late-flag";
import { detects, ruleTester } from "../support/rules";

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
  "a cache": method(
    "if (this.known.has(x)) return this.known.get(x); const v = await work(); this.known.set(x, v);",
  ),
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
  "work that can be repeated": method(
    "if (this.ready) return; await fs.mkdir(x); await Promise.all([import('a'), import('b')]); this.ready = true;",
  ),
  "a mark on each item of a loop": method(
    "for (const plugin of x) { if (plugin.loaded) continue; await plugin.load(); plugin.loaded = true; }",
  ),
  "a view's record of what it has loaded": method(
    "if (hasLoaded) return; await work(); setHasLoaded(true);",
  ),
  "state that stop() lowers after start() raised it":
    "class A { async start() { if (this.running) return; await work(); this.running = true; } stop() { this.running = false; } }",
  "a check that is only spared": method(
    "if (!this.validated) { await check(); this.validated = true; }",
  ),
  "a value that is set twice": method(
    "if (!this.primed) { await x.setCredentials(c); this.primed = true; }",
  ),
  "an overlap that a comment accepts": method(
    "\n// Racy, but the server drops copies.\nif (!this.sent) { await send(); this.sent = true; }",
  ),
  "a check on the order of calls": method(
    "if (this.started) throw new Error('started'); await work(); this.started = true;",
  ),
  "a cache that a branch reads": method(
    "if (this.known.has(x)) { show(this.known.get(x)); } else { const v = await work(); this.known.set(x, v); }",
  ),
  "a call that gives way to a newer one": method(
    "this.latest = x; if (!this.ready) { await work(); if (this.latest !== x) return; this.ready = true; }",
  ),
  "a method whose only caller shares its promise":
    "class A { init() { if (!this.task) this.task = this.run(); return this.task; } async run() { if (this.ready) return; await work(); this.ready = true; } }",
  "a caller's cancellation token": method(
    "if (x.canceled) return; await work(); x.canceled = true;",
  ),
});

detects(rule, "reports", {
  "a reentry flag": method(
    "if (this.busy) return; await check(); →this.busy = true; await work(); this.busy = false;",
  ),
  "a wrapping if": method("if (!this.loaded) { await work(); →this.loaded = true; }"),
  "a compound guard": method("if (!x || this.sent) return; await work(); →this.sent = true;"),
  "a Set":
    "const seen = new Set(); async function f(id) { if (seen.has(id)) return; await work(); →seen.add(id); }",
  "a state setter":
    "function useX() { const [busy, setBusy] = useState(); return async () => { if (busy) return; await check(); →setBusy(true); }; }",
  "repeatable work ahead of other work": method(
    "if (this.ready) return; await fs.mkdir(x); await work(); →this.ready = true;",
  ),
  "a start() that nothing stops":
    "class A { async start() { if (this.running) return; await work(); →this.running = true; } }",
  "a guard that throws while work goes on": method(
    "if (this.saving) throw new Error('busy'); await check(); →this.saving = true;",
  ),
  "a method whose caller stores each promise":
    "class A { init() { this.task = this.run(); } async run() { if (this.ready) return; await work(); →this.ready = true; } }",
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
