import assert from "node:assert/strict";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { STARTER_CONFIG } from "../../codemods/eslint-config";
import { FLAG, RETHROW, RETHROWN, typeScriptProject } from "../support/folders";
import { install, tarball } from "../support/installs";
import { Editor } from "../support/language-client";

describe("the ESLint language server of VS Code", () => {
  const editor = new Editor();
  const THROWS_TEXT = RETHROW.replace('new Error("bad")', "e.message");
  let folder;

  before(async () => {
    folder = typeScriptProject({
      "eslint.config.mjs": STARTER_CONFIG,
      "src/fix.ts": RETHROW,
      "src/suggest.ts": THROWS_TEXT,
      "src/all.ts": RETHROW + RETHROW.replace("parse(text) {", "again(text) {"),
      "src/job.ts": FLAG,
    });
    await editor.start(
      install(folder, tarball(), "eslint@10", "typescript@6", "vscode-langservers-extracted@4.10"),
    );
  });
  after(() => editor.stop());

  it("shows a report that links to its page, and applies the quick fix", async () => {
    await editor.open("src/fix.ts");
    const [{ code, range, codeDescription }] = await editor.diagnostics();
    assert.deepEqual([code, range.start.line], ["crosscut/no-lost-stack", 4]);
    assert.match(
      fs.readFileSync(fileURLToPath(codeDescription.href), "utf8"),
      /^# .*no-lost-stack/,
    );
    await editor.choose(code, /^Fix this/);
    assert.equal(editor.text, RETHROWN);
  });

  it("applies a suggestion", async () => {
    await editor.open("src/suggest.ts");
    await editor.choose("crosscut/no-lost-stack", /^Pass the caught error on/);
    assert.equal(editor.text, THROWS_TEXT.replace("e.message", "e"));
  });

  it("fixes all", async () => {
    await editor.open("src/all.ts");
    await editor.choose("crosscut/no-lost-stack", /^Fix all auto-fixable/);
    assert.equal(editor.text, RETHROWN + RETHROWN.replace("parse(text) {", "again(text) {"));
  });

  it("offers the decorator after crosscut init, without a restart", async () => {
    const rule = "crosscut/no-reentry-flag";
    await editor.open("src/job.ts");
    assert.match(
      (await editor.diagnostics()).find(({ code }) => code === rule).message,
      /crosscut init/,
    );
    assert.ok((await editor.actions(rule)).every(({ title }) => !title.startsWith("Fix this")));
    folder.must("npx", "crosscut", "init");
    await editor.choose(rule, /^Fix this/);
    assert.equal(
      editor.text,
      'import { nonReentrant } from "./crosscut-runtime.js";\n\nexport class Job {\n  @nonReentrant\n  run(work: () => void): void {\n    work();\n  }\n}\n',
    );
  });
});
