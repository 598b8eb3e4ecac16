import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { Folder } from "../../support/folders";
import { ROOT } from "../../support/programs";

const STYLE = { singleQuote: true, semi: false, useTabs: true, printWidth: 60 };

/** Its rewrite imports the runtime, and makes the `throw` too long for its line. */
const SOURCE = `export function parse(text) {
	try {
		return JSON.parse(text)
	} catch (error) {
		throw new DOMException('The settings were not loaded.')
	}
}
`;

function project(files) {
  const folder = new Folder({
    "package.json": '{\n\t"type": "module"\n}\n',
    ".gitignore": "node_modules\n",
    ".prettierrc": STYLE,
    ...files,
  });
  fs.mkdirSync(folder.path("node_modules"));
  fs.symlinkSync(path.join(ROOT, "node_modules/prettier"), folder.path("node_modules/prettier"));
  return folder;
}

function unformatted(folder) {
  const prettier = "node_modules/prettier/bin/prettier.cjs";
  return folder.run(process.execPath, prettier, "--list-different", "*.{js,mjs}").stdout;
}

describe("the project's Prettier", () => {
  it("still passes the files that it passed, and the new runtime, and gets no other", () => {
    const untidy = `${SOURCE}const  a = 1\n`;
    const folder = project({
      "a.js": SOURCE,
      "untidy.js": untidy,
      "ignored.js": SOURCE,
      ".prettierignore": "ignored.js",
    }).commit();
    const { diff } = folder.migrate("--dry-run");
    assert.deepEqual(folder.migrate().createdFiles, ["crosscut-runtime.js"]);
    assert.equal(unformatted(folder), "untidy.js\n");
    assert.match(folder.read("a.js"), /withCause\(\n/);
    assert.match(folder.read("untidy.js"), /withCause\(new[^]*const {2}a/);
    assert.match(folder.read("ignored.js"), /withCause\(new/);
    folder.write({ patch: diff }).must("git", "apply", "--reverse", "--check", "patch");
  });

  it("passes what init writes, which migrate still knows for that", () => {
    const folder = project({ "a.js": SOURCE }).commit();
    folder.crosscut("init");
    assert.equal(unformatted(folder), "");
    assert.deepEqual(folder.migrate().changedFiles, ["a.js"]);
  });

  it("does not part a directive from the code that it governs", () => {
    const text = SOURCE.replace("\t\tthrow", "\t\t// eslint-disable-next-line no-undef\n$&");
    const folder = project({ "a.js": text });
    assert.match(folder.crosscut("migrate").stderr, /a.js was not formatted/);
    assert.match(folder.read("a.js"), /no-undef\n.*withCause\(new DOMException/);
  });

  it("is not run under --no-config, and only warns if its config is broken", () => {
    const files = { "a.js": SOURCE, "prettier.config.cjs": 'throw new Error("it ran");' };
    const [unrun, broken] = [project(files), project(files)];
    for (const folder of [unrun, broken]) fs.rmSync(folder.path(".prettierrc"));
    assert.equal(unrun.crosscut("migrate", "--no-config").stderr, "");
    const { status, stderr } = broken.crosscut("migrate");
    assert.match(stderr, /^warning: Prettier could not format .*it ran\n$/);
    assert.deepEqual([status, broken.read("a.js")], [0, unrun.read("a.js")]);
    assert.match(broken.read("a.js"), /withCause/);
  });
});
