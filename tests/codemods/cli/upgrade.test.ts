import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { format } from "prettier";
import ts from "typescript";
import { fingerprint } from "../../../codemods/fingerprint";
import { pristineForm, runtimeText } from "../../../codemods/runtime-files";
import { RUNTIME_FORMAT } from "../../../rules/project/runtime-location";
import { Folder } from "../../support/folders";
import { ROOT } from "../../support/programs";

/** Each tree is what `crosscut migrate` left behind in that format. A change to runtime.ts, other than of its layout, needs a new format, and a new tree. */
const TREES = path.join(ROOT, "tests/programs/formats");
const COPIES = {
  cjs: "cjs/lib/crosscut-runtime.cjs",
  esm: "esm/src/crosscut-runtime.js",
  ts: "typed/src/crosscut-runtime.ts",
};
const UNCHECKED = "// @ts-nocheck: this copy has no type annotations.\n";

const stored = (version, name) => fs.readFileSync(path.join(TREES, `${version}`, name), "utf8");

function treeOf(version) {
  const folder = new Folder();
  fs.cpSync(path.join(TREES, `${version}`), folder.root, { recursive: true });
  return folder;
}

function outputOf(folder) {
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    JSON.parse(folder.read("typed/tsconfig.json")),
    ts.sys,
    folder.path("typed"),
  );
  const program = ts.createProgram(fileNames, { ...options, skipLibCheck: true });
  assert.deepEqual(
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText),
    [],
  );
  program.emit();
  return ["typed/out", "esm/src", "cjs/lib"].map((home) => folder.must("node", `${home}/main.js`));
}

describe("crosscut init --upgrade", () => {
  for (const version of fs.readdirSync(TREES).map(Number)) {
    it(`keeps a tree of format ${version} running, as stored and after the upgrade`, () => {
      const folder = treeOf(version);
      const before = outputOf(folder);
      assert.deepEqual(
        before.map((output) => output.split("\n")[0]),
        ["open", "bad input SyntaxError", "bad input SyntaxError"],
      );
      const { stdout, status } = folder.crosscut("init", "--upgrade");
      const verb = version < RUNTIME_FORMAT ? "Upgraded" : "Kept";
      assert.deepEqual([status, stdout.match(/^\w+/gm)], [0, [verb, verb, verb]]);
      for (const [flavour, name] of Object.entries(COPIES)) {
        const [copy, today] = [folder.read(name), runtimeText({ flavour, isCheckedJs: false })];
        if (version < RUNTIME_FORMAT) assert.equal(copy, today);
        else assert.equal(fingerprint(copy), fingerprint(today));
      }
      assert.deepEqual(outputOf(folder), before);
    });
  }

  it("leaves an older copy alone unless it is asked", () => {
    const folder = treeOf(1);
    assert.match(folder.crosscut("init").stdout, /an older runtime.*crosscut init --upgrade/);
    assert.equal(folder.read(COPIES.ts), stored(1, COPIES.ts));
  });

  it("shows the difference for an edited copy, and upgrades the others, whatever their names", () => {
    const edited = stored(1, COPIES.ts).replace(
      "return !value;",
      "return !value || value === '0';",
    );
    const checked = stored(1, COPIES.esm).replace("\n", `\n${UNCHECKED}`).replaceAll("\n", "\r\n");
    const folder = treeOf(1).write({ [COPIES.ts]: edited, "esm/src/aspects.mjs": checked });
    const { stdout, status } = folder.crosscut("init", "--upgrade");
    assert.deepEqual([status, folder.read(COPIES.ts)], [1, edited]);
    assert.match(stdout, /^- {2}return !value \|\| value === '0';$[^]*which has been edited/m);
    assert.equal(
      folder.read("esm/src/aspects.mjs"),
      runtimeText({ flavour: "esm", isCheckedJs: true }).replaceAll("\n", "\r\n"),
    );
  });

  it("sets a project up that has no copy", () => {
    const folder = new Folder({ "package.json": {}, "a.js": "module.exports = 1;" });
    assert.match(folder.crosscut("init", "--upgrade").stdout, /^Created crosscut-runtime.cjs/);
  });
});

describe("an unedited runtime", () => {
  const STYLE = { semi: false, singleQuote: true, useTabs: true, printWidth: 50 };

  for (const [flavour, name] of Object.entries(COPIES)) {
    it(`is known as ${flavour} in any layout`, async () => {
      for (const text of [stored(1, name), runtimeText({ flavour, isCheckedJs: false })]) {
        const style = { ...STYLE, trailingComma: "none", arrowParens: "avoid", filepath: name };
        const braced = text.replace(/(if \(options.throws\)) (throw .*)/, "$1 { $2 }");
        const other = `\uFEFF${await format(braced, style)}`;
        assert.deepEqual(pristineForm(other), { flavour, isCheckedJs: false });
      }
    });
  }

  it("is told from one with another word, value or comment, or that does not parse", () => {
    const text = stored(1, COPIES.ts);
    const edits = [
      text.replace("writable: true", "writable: false"),
      text.replace("!value;", "!!value;"),
      text.replace("group?: string", "group: string"),
      text.replace("export function isFalsy", "// Ours.\nexport function isFalsy"),
      `${text}export const mine = 1;`,
      `${text}}`,
    ];
    assert.deepEqual(edits.filter(pristineForm), []);
  });
});
