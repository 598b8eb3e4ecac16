import assert from "node:assert/strict";
import { Folder, RETHROW } from "../../support/folders";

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

  it("--help has examples", () => {
    const { status, stdout } = new Folder().crosscut("migrate", "--help");
    assert.equal(status, 0);
    assert.match(stdout, /Examples:\n +crosscut /);
  });
});
