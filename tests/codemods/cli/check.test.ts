import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { FLAG, Folder, RETHROW, RETHROWN, typeScriptProject } from "../../support/folders";
import { ROOT } from "../../support/programs";

const GUARDED = FLAG.replace(
  "work();\n    this.busy = false;",
  "try { work(); } finally { this.busy = false; }",
);

describe("crosscut check", () => {
  it("needs no config, and exits with 1 for errors only", () => {
    const folder = typeScriptProject({
      "bad.js": RETHROW,
      "good.js": RETHROWN,
      "src/warns.ts": GUARDED,
    });
    const all = folder.crosscut("check");
    assert.equal(all.status, 1);
    assert.match(all.stdout, /bad\.js\n +5:5 +error .*no-lost-stack/);
    const rest = folder.crosscut("check", "good.js", "src/w*.ts");
    assert.equal(rest.status, 0);
    assert.match(rest.stdout, /warning .*no-reentry-flag/);
  });

  it("hides warnings under --quiet, and still counts them for --max-warnings", () => {
    const folder = typeScriptProject({ "src/a.ts": GUARDED });
    assert.equal(folder.crosscut("check", "--max-warnings", "1").status, 0);
    const { status, stdout, stderr } = folder.crosscut("check", "--quiet", "--max-warnings", "0");
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, /Too many warnings: 1, where --max-warnings allows 0/);
  });

  it("leaves a site with no rewrite to strict mode, and to the list of migrate", () => {
    const folder = typeScriptProject({
      "src/a.ts": GUARDED,
      "src/crosscut-runtime.ts": "export const mine = 1;\n",
    });
    assert.doesNotMatch(folder.crosscut("check").stdout, /no-reentry-flag/);
    assert.match(folder.crosscut("check", "--strict").stdout, /warning .*no-reentry-flag/);
    assert.ok(folder.migrate().left.some(({ rule }) => rule === "no-reentry-flag"));
  });

  it("says how many more reports strict mode would give", () => {
    const folder = new Folder();
    fs.cpSync(path.join(ROOT, "tests/cases"), folder.root, { recursive: true });
    const leak = "test('a', async () => { a.busy = true; await fetch(b); a.busy = false; });\n";
    folder.write({ "a.test.js": `${leak}// eslint-disable-next-line\n${leak}` });
    const count = (...flags) =>
      JSON.parse(folder.crosscut("check", "--format", "json", ...flags).stdout).flatMap(
        ({ messages }) => messages,
      ).length;
    const [, said] = /--strict would give (\d+) more/.exec(folder.crosscut("check").stdout);
    assert.equal(Number(said), count("--strict") - count());
  });

  it("writes SARIF with the rules' metadata", () => {
    const [run] = JSON.parse(
      new Folder({ "a.js": RETHROW }).crosscut("check", "--format", "sarif").stdout,
    ).runs;
    assert.deepEqual(
      run.results.map(({ ruleId, locations }) => [
        ruleId,
        locations[0].physicalLocation.region.startLine,
      ]),
      [["crosscut/no-lost-stack", 5]],
    );
    assert.match(run.tool.driver.rules[0].shortDescription.text, /drops the caught error/);
  });

  it("takes a formatter that the project has installed", () => {
    const folder = new Folder({
      "a.js": RETHROW,
      "node_modules/eslint-formatter-count/index.js":
        "module.exports = (results) => `${results[0].errorCount} found`;",
    });
    assert.equal(folder.crosscut("check", "--format", "count").stdout, "1 found\n");
  });

  it("reads UTF-16, and names a file that does not parse", () => {
    const folder = new Folder({
      "a.js": Buffer.from(`\uFEFF${RETHROW}`, "utf16le"),
      "b.js": "let a;\nlet = = 1;",
    });
    const results = JSON.parse(folder.crosscut("check", "--format", "json").stdout);
    assert.deepEqual(
      results.map(({ messages: [{ line, ruleId }] }) => [line, ruleId]),
      [
        [5, "crosscut/no-lost-stack"],
        [2, null],
      ],
    );
  });
});
