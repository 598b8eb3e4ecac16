import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { CLI, Folder, RETHROW } from "../../support/folders";
import { ROOT } from "../../support/programs";

describe("wrong usage", () => {
  const cases = {
    chekc: /check[^]*migrate[^]*init/,
    "migrate --dryrun": /--dry-run/,
    "migrate --only reentyr": /no codemod "reentyr".*reentry, once, guards, pairs, rethrow/,
    "migrate --format xml": /text, json/,
    "check --format nope": /Unknown format "nope".*stylish.*sarif/,
    "check --decorators yes": /standard, legacy, false/,
    "check --fix": /run `crosscut migrate`/,
    "check --max-warnings few": /whole number/,
    "migrate --unsafe --interactive": /cannot be used with/,
    "explain a.js": /a file and a line/,
    "explain b.js:1": /no file "b\.js"/,
    "explain a.js:8": /no line 8: it ends on line 7/,
    "check --staged": /--staged needs a git repository/,
    "check missing": /No JavaScript or TypeScript file matches "missing"/,
    "migrate src/*.ts": /matches "src\/\*\.ts"/,
  };
  for (const [words, answer] of Object.entries(cases)) {
    it(`crosscut ${words}`, () => {
      const { status, stderr } = new Folder({ "a.js": RETHROW }).crosscut(...words.split(" "));
      assert.equal(status, 2);
      assert.match(stderr, answer);
    });
  }

  it("names the version of ESLint that it needs", () => {
    const folder = new Folder({
      "a.js": RETHROW,
      "node_modules/eslint/package.json": { version: "8.57.1" },
    });
    const installed = folder.write({ "node_modules/crosscut/cli.js": fs.readFileSync(CLI) });
    const { status, stderr } = installed.run(
      "env",
      `NODE_PATH=${path.join(ROOT, "node_modules")}`,
      process.execPath,
      "node_modules/crosscut/cli.js",
      "check",
    );
    assert.deepEqual(
      [status, stderr],
      [2, "error: crosscut needs ESLint 9.15 or later, and ESLint 8.57.1 is installed.\n"],
    );
  });

  it("--help has examples", () => {
    const { status, stdout } = new Folder().crosscut("migrate", "--help");
    assert.equal(status, 0);
    assert.match(stdout, /Examples:\n +crosscut /);
  });
});
