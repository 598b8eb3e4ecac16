import assert from "node:assert/strict";
import rule from "../../../rules/no-unpaired-call";
import { Folder } from "../../support/folders";
import { detects, reportsIn } from "../../support/rules";

const CLOSES =
  "async function a() { const b = await ledger(); try { await b.sum(); } finally { await b.close(); } }";
const leaves = (name, mark = "") =>
  `async function ${name}() { const b = await ${mark}ledger(); await b.sum(); }`;

detects(rule, "learns from the same file", {
  "nothing of a value that is handed on": `${CLOSES} async function c() { const b = await ledger(); return b; }`,
  "nothing of another function of that name": `${CLOSES} async function c(x) { const b = await x.ledger(); await b.sum(); }`,
  "nothing where most callers leave it open": `${CLOSES} ${[..."cdefgh"].map((name) => leaves(name)).join(" ")}`,
  "nothing of one Map for another":
    "const a = new Map(), b = new Map(); async function f() { a.set(1, 1); try { await work(); } finally { a.clear(); } } async function g() { b.set(1, 1); await work(); b.clear(); }",
  "nothing where most callers drop the result": `${CLOSES} ${leaves("c")} function d() {${"\nledger();".repeat(5)} }`,
  "nothing of a value whose end is awaited": `${CLOSES} async function c() { const b = await ledger(); await b.finished; }`,
  "nothing of a shared value": `let one; async function ledger() { return one; } ${CLOSES} ${leaves("c")}`,
  "nothing of a call that merely precedes a try":
    "async function a() { check(); try { await work(); } finally { tidy(); } } async function b() { check(); await work(); }",
  "a factory that is closed in a finally": `${CLOSES} ${leaves("c", "→")}`,
  "a factory that is declared by using": `async function a() { await using b = await ledger(); } ${leaves("c", "→")}`,
  "a habit of the few, in strict mode": `${CLOSES} ${[..."cde"].map((name) => leaves(name, "⇢")).join(" ")}`,
  "a bracket of any name":
    "class A { async a() { this.hold(); try { await work(); } finally { this.letGo(); } } async b() { →this.hold(); await work(); this.letGo(); } }",
});

const LIBRARY =
  "export async function ledger() { return fetch('a'); } export function beginBatch() {} export function endBatch() {} export function hold() {} export function letGo() {}";
const IMPORT = 'import { ledger, beginBatch, hold, letGo } from "./library";';

function messagesFor(text, others) {
  const folder = new Folder({
    "package.json": "{}",
    "library.ts": LIBRARY,
    "main.ts": text,
    ...others,
  });
  const reports = reportsIn(text, { [rule.name]: ["error"] }, { name: folder.path("main.ts") });
  return reports.map(({ message }) => message);
}

describe("no-unpaired-call learns from other files", () => {
  const main = `${IMPORT} export ${leaves("c")}`;

  it("nothing from a function that only shares the name", () => {
    const other = `function ledger() { return open(); }\n${CLOSES}`;
    assert.deepEqual(messagesFor(main, { "other.ts": other }), []);
  });

  it("nothing from tests and installed packages", () => {
    const text = `${IMPORT.replace("./", "../")}\n${CLOSES}`;
    assert.deepEqual(messagesFor(main, { "tests/a.ts": text, "node_modules/a.ts": text }), []);
  });

  it("a factory, and cites the place", () => {
    assert.deepEqual(messagesFor(main, { "other.ts": `${IMPORT}\n${CLOSES}` }), [
      "'ledger()' is never followed by 'close()', though other.ts:2 ends it in a finally block. Add it in a finally block.",
    ]);
  });

  it("a start that is never stopped here", () => {
    const other =
      'import * as all from "./library";\nexport function a() {\n  all.beginBatch();\n  try { work(); } finally { all.endBatch(); }\n}';
    const text = `${IMPORT} export function b() { beginBatch(); work(); }`;
    assert.deepEqual(messagesFor(text, { "other.ts": other }), [
      "'beginBatch()' is never followed by 'endBatch()', though other.ts:3 ends it in a finally block. Add it in a finally block.",
    ]);
  });

  it("a bracket of any name", () => {
    const other = `${IMPORT}\nexport function a() {\n  hold();\n  try { work(); } finally { letGo(); }\n}`;
    const text = `${IMPORT} export async function b() { hold(); await work(); letGo(); }`;
    assert.deepEqual(messagesFor(text, { "other.ts": other }), [
      "'hold()' is left without 'letGo()' if work() on line 1 rejects. Move the stop to a finally block, as other.ts:3 does.",
    ]);
  });
});
