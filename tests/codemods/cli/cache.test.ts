import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { FLAG, Folder, RETHROW, RETHROWN, typeScriptProject } from "../../support/folders";
import { ROOT } from "../../support/programs";

const CACHE = "node_modules/.cache/crosscut/check.json";
const user = `import { save } from "./api.js";
export async function run(state) {
  if (state.busy) return;
  state.busy = true;
  await save();
  state.busy = false;
}
`;

/** The files with errors. */
function check(folder, ...flags) {
  const { stdout, stderr } = folder.crosscut("check", "--cache", "--format", "json", ...flags);
  assert.equal(stderr, "");
  return JSON.parse(stdout)
    .filter(({ errorCount }) => errorCount > 0)
    .map(({ filePath }) => path.relative(folder.root, filePath));
}

describe("crosscut check --cache", () => {
  it("uses a result until its file, its config or the setup changes, and keeps the tree clean", () => {
    const folder = new Folder({
      "package.json": {},
      "a.js": `// The first version.\n${RETHROWN}`,
      "b.js": "",
    }).commit();
    assert.deepEqual(check(folder), []);
    assert.equal(folder.must("git", "status", "--porcelain"), "");
    // A report that is only in the cache shows whether the cache was used.
    const stored = JSON.parse(folder.read(CACHE));
    stored.entries[folder.path("a.js")].result.messages = [{ severity: 2, message: "planted" }];
    const after = (files, ...flags) => check(folder.write({ ...files, [CACHE]: stored }), ...flags);
    assert.deepEqual(after({ "b.js": RETHROW }), ["a.js", "b.js"]);
    assert.deepEqual(after({}, "--strict"), ["b.js"]);
    assert.deepEqual(after({ "package.json": { type: "module" } }), ["b.js"]);
    assert.deepEqual(after({ "package.json": {}, "a.js": RETHROWN }), ["b.js"]);
    for (const other of ["{ damaged", { build: "older", entries: null }]) {
      assert.deepEqual(check(folder.write({ [CACHE]: other })), ["b.js"]);
    }
  });

  it("sees an edit two imports away, for every file that rests on it", () => {
    const folder = new Folder({
      "package.json": {},
      "a.js": user,
      "b.js": user,
      "api.js": `import { send } from "./net.js";\nexport async function save() { await send(); }\n`,
      "net.js": "export async function send() {}\n",
    });
    assert.deepEqual(check(folder), []);
    folder.write({ "net.js": `export async function send() { await fetch("/"); }\n` });
    assert.deepEqual(check(folder), ["a.js", "b.js"]);
  });

  it("keeps a rewrite until an edit touches what it searched for, or the runtime", () => {
    const job = FLAG.replace(
      "work();\n    this.busy = false;",
      "try { work(); } finally { this.busy = false; }",
    );
    const folder = typeScriptProject({
      "src/job.ts": job,
      "lib/other.ts": "export {};\n",
      "src/crosscut-runtime.ts": fs.readFileSync(path.join(ROOT, "runtime.ts")),
    });
    const output = (...flags) =>
      folder.crosscut("check", "--strict", "--decorators=standard", "--format=json", ...flags)
        .stdout;
    const fixable = output("--cache");
    assert.match(fixable, /"fix":/);
    folder.write({
      [CACHE]: folder.read(CACHE).replace('"message":"', '"message":"planted '),
      "lib/other.ts": "export const a = 1;\nwork();\n",
    });
    assert.match(output("--cache"), /planted/);

    folder.write({ "lib/other.ts": `import { Job } from "../src/job.js";\nnew Job()["busy"];\n` });
    // A run on other files must not hide the edit from the next one.
    output("--cache", "lib/other.ts");
    const mentioned = output();
    assert.notEqual(mentioned, fixable);
    assert.equal(output("--cache"), mentioned);
    folder.write({ "lib/other.ts": "export {};\n" });
    assert.equal(output("--cache"), fixable);
    folder.write({ "lib/other.ts": `import { Job } from "../src/job.js";\nnew Job()["busy"];\n` });
    assert.equal(output("--cache"), mentioned);
    folder.write({ "lib/other.ts": "export {};\n" });
    output("--cache");
    folder.write({ "src/crosscut-runtime.ts": "export {};\n" });
    assert.match(output("--cache"), /does not export/);
  });

  it("keeps a rewrite that an import cycle would forbid, until there is one that does", () => {
    const folder = typeScriptProject({
      "src/a.ts": `import "./b.js";\nlet done = false;\nexport function start() {\n  if (done) return;\n  done = true;\n  console.log(1);\n}\n`,
      "src/b.ts": 'import "./c.js";\n',
      "src/c.ts": "export {};\n",
      "src/d.ts": "export {};\n",
      "src/crosscut-runtime.ts": fs.readFileSync(path.join(ROOT, "runtime.ts")),
    });
    const output = (...flags) =>
      folder.crosscut("check", "--strict", "--format=json", ...flags).stdout;
    const fixable = output("--cache");
    assert.match(fixable, /"fix":/);
    folder.write({
      [CACHE]: folder.read(CACHE).replace('"message":"', '"message":"planted '),
      "src/c.ts": "export const a = 1;\n",
    });
    assert.match(output("--cache"), /planted/);
    folder.write({ "src/c.ts": "export const early = () => start();\n" });
    assert.equal(output("--cache"), fixable);
    folder.write({ "src/c.ts": 'import "./d.js";\nstart();\n' });
    assert.equal(output("--cache"), fixable);
    // Only an import changes, in a file that does not mention the function.
    folder.write({ "src/d.ts": 'import "./a.js";\n' });
    assert.notEqual(output(), fixable);
    assert.equal(output("--cache"), output());
  });

  it("sees that most other callers now leave a value open", () => {
    const head = 'import { ledger } from "./library.js";\n';
    const leaves = (name) =>
      `export async function ${name}() { const book = await ledger(); await book.read(); }\n`;
    const folder = new Folder({
      "package.json": {},
      "library.js": "export async function ledger() { return fetch('a'); }\n",
      "a.js": head + leaves("a"),
      "b.js": `${head}export async function b() { const book = await ledger(); try { await book.read(); } finally { book.close(); } }\n`,
      "c.js": "",
    });
    assert.deepEqual(check(folder, "a.js"), ["a.js"]);
    folder.write({ "c.js": head + [..."cdefgh"].map(leaves).join("") });
    assert.deepEqual(check(folder, "a.js"), []);
  });

  it("sees a habit that a new file brings", () => {
    const body = (rest) =>
      `import { view } from "./view.js";\nexport async function f(url) {\n  view.beginEdit();\n  ${rest}\n}\n`;
    const folder = new Folder({
      "package.json": {},
      "view.js": "export const view = globalThis.view;\n",
      "a.js": body("await fetch(url);\n  view.endEdit();"),
    });
    const output = (...flags) =>
      folder.crosscut("check", "--format", "json", "a.js", ...flags).stdout;
    const before = output("--cache");
    folder.write({ "b.js": body("try { await fetch(url); } finally { view.endEdit(); }") });
    assert.notEqual(output(), before);
    assert.equal(output("--cache"), output());
  });
});
