// Which ways out are taken often enough, or cost enough, to be reported by default.
import stuckFlag from "../../../rules/no-stuck-flag";
import unpairedCall from "../../../rules/no-unpaired-call";
import { detects, weighsInProject } from "../../support/rules";

const HEAD = `import { rank } from "ranker"; import fs from "node:fs/promises";
  async function ranked() { return await rank(); }
  function checked(a) { if (!a) throw new Error(); }
  function found(key) { const entry = table.get(key); if (!entry) throw new Error(); }`;
const flag = (mark, work, guard = "") =>
  `${HEAD} class A { async m(x) { ${guard} ${mark}this.loading = true; ${work} this.loading = false; } }`;
const GUARD = "if (this.loading) return;";

detects(stuckFlag, "weighs a failure", {
  "of a package": flag("→", "await rank();"),
  "of a jQuery animation": flag("⇢", "await this.$box.fadeIn().promise();", GUARD),
  "of another library's promise()": flag("→", "await x.put().promise();"),
  "of a package in a callee": flag("⇢", "await ranked();"),
  "of a package in a callee, which a catch expects": flag(
    "→",
    "await ranked(); try { await fs.rm(x); } catch { this.loading = false; return; }",
  ),
  "of the disk": flag("⇢", "await fs.readFile(x);"),
  "of the disk, behind a guard": flag("→", "await fs.readFile(x);", GUARD),
  "of the disk, ahead of a request": flag("→", "await fs.readFile(x); await fetch(x);"),
  "of a check of arguments": flag("⇢", "checked(x);"),
  "of a check of arguments, behind a guard": flag("→", "checked(x);", GUARD),
  "of a look-up": flag("→", "await found(x);"),
  "of a method from a mixin": flag("⇢", "await this.refresh();"),
  "of a collaborator": flag("→", "await this.part.refresh();"),
  "that comes back as a state": flag(
    "⇢",
    "const r = await x.api.put(); show(r.state === 'success');",
  ),
  "of a client whose other replies are tested": flag("⇢", "await x.api.put();")
    .replace(
      "class A {",
      "class A { async n() { const r = await this.api.get(); if (r.error) show(); }",
    )
    .replace("x.api", "this.api"),
  "of a package's executor": flag("⇢", "await new Promise(rank);"),
});

const page = (mark) =>
  `import { save } from "./actions"; export async function f(s) { ${mark}s.saving = true; await save(); s.saving = false; }`;
const ACTION = 'import { put } from "store"; export async function save() { await put(); }';

weighsInProject(stuckFlag, "weighs a function of another module", {
  "that runs here": { "page.ts": page("⇢"), "actions.ts": ACTION },
  "that runs on the server": { "page.ts": page("→"), "actions.ts": `"use server"; ${ACTION}` },
});

detects(stuckFlag, "weighs a jump", {
  "on an argument": flag("→", "if (!x.id) return;"),
  "on its own state": flag("⇢", "if (!this.form) return;"),
  "on its own state, behind a guard": flag("→", "if (!this.form) return;", GUARD),
  "on its own state, after an error message": flag(
    "→",
    "if (!this.form) { toast.error('a'); return; }",
  ),
  "on its own state, beside a return that resets": flag(
    "→",
    "if (!this.form) return; if (!this.name) { this.loading = false; return; }",
  ),
  "on what the work gave": flag("→", "const { ok } = await sleep(1); if (!ok) return;"),
  "on an item of a loop": flag("→", "for (const row of this.rows) { if (!row) return; }"),
  "after a call that may take over": flag("⇢", "if (x) { x.proceed(); return; }"),
  "that turns an argument down": flag("⇢", "if (!x) throw new TypeError();"),
});

detects(stuckFlag, "stays quiet on", {
  "a status that a handler sets to one of two ends": `function f(setState) { setState("loading");
    fetch("a").then(() => setState("ok")).catch((e) => setState(e.aborted ? null : "failed")); }`,
});

const pair = (body) =>
  `${HEAD} import { Deck, deckOf } from "decks"; async function f(x) { ${body} }`;

detects(unpairedCall, "weighs", {
  "the disk under a file's handle": pair(
    "const h = await ⇢fs.open(x); await fs.stat(x); await h.close();",
  ),
  "the disk under a lock": pair("const free = await →x.mutex.acquire(); await fs.stat(x); free();"),
  "a library's object that is made at once": pair(
    "const s = ⇢new Deck(); await fetch(x); s.close();",
  ),
  "a library's object that is waited for": pair(
    "const s = await →deckOf(); await fetch(x); s.close();",
  ),
  "a library's object that is named a client": pair(
    "const client = →new Deck(); await fetch(x); client.close();",
  ),
  "a toast that the catch replaces": pair(
    "try { ⇢x.toast.show('a'); await fetch(x); x.toast.hide(); } catch { x.toast.show('b'); }",
  ),
  "a class of an element": pair(
    "⇢x.classList.add('hidden'); await fetch(x); x.classList.remove('hidden');",
  ),
  "a stop after a setter": pair(
    "const span = x.tracer.startSpan('a'); if (x.bad) { span.setTag('a', 1).end(); return; } span.end();",
  ),
});
