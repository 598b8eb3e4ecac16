import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { CODEMODS } from "../../rules/codemod-names";
import { FLAG, Folder, RETHROW, typeScriptProject } from "../support/folders";
import { ROOT } from "../support/programs";

function jscodeshift(folder, codemod, ...args) {
  const transform = path.join(ROOT, "dist/codemods", `${codemod}.js`);
  return folder.must(
    path.join(ROOT, "node_modules/.bin/jscodeshift"),
    "-t",
    transform,
    "--fail-on-error",
    ...args,
  );
}

/** A site for each of the codemods that run only when they are named. */
const ASPECTS = `export class Shelf {
  private names: Set<string> | undefined;
  locked = false;

  get index(): Set<string> {
    if (this.names === undefined) {
      this.names = new Set();
    }
    return this.names;
  }

  read(): void {
    const start = Date.now();
    this.add("first");
    this.add(String(Date.now() - start));
  }
${["add", "delete", "has"]
  .map(
    (name) => `
  ${name}(name: string): void {
    if (this.locked) throw new Error("Locked");
    this.index.${name}(name);
  }
`,
  )
  .join("")}}
`;

describe("the transforms under jscodeshift", () => {
  const example = path.join(ROOT, "docs/example/src");
  const files = Object.fromEntries(
    fs
      .readdirSync(example)
      .map((name) => [`src/${name}`, fs.readFileSync(path.join(example, name))]),
  );
  files["src/aspects.ts"] = ASPECTS;

  for (const codemod of CODEMODS) {
    it(`${codemod} makes the edits of migrate --no-typecheck`, () => {
      const [shifted, migrated] = [typeScriptProject(files), typeScriptProject(files)];
      jscodeshift(shifted, codemod, "src");
      const { changedFiles, createdFiles } = migrated.migrate("--no-typecheck", "--only", codemod);
      assert.ok(changedFiles.length > 0);
      for (const name of [...Object.keys(files), ...createdFiles]) {
        assert.equal(shifted.read(name), migrated.read(name));
      }
    });
  }

  it("writes nothing in a dry run, and takes the settings as options", () => {
    const folder = typeScriptProject({ "src/job.ts": FLAG });
    assert.match(
      jscodeshift(folder, "reentry", "--dry", "--print", "--decorators=false", "src"),
      /using _busy/,
    );
    assert.deepEqual(
      [fs.readdirSync(folder.path("src")), folder.read("src/job.ts")],
      [["job.ts"], FLAG],
    );
  });

  it("leaves dependencies, links and other encodings alone", () => {
    const outside = new Folder({ "a.js": RETHROW });
    const latin = Buffer.from(`// é\n${RETHROW}`, "latin1");
    const folder = new Folder({ "node_modules/a/a.js": RETHROW, "latin.js": latin });
    fs.symlinkSync(outside.root, folder.path("link"));
    assert.match(jscodeshift(folder, "rethrow", "."), /legacy code page/);
    assert.deepEqual(
      [
        folder.read("node_modules/a/a.js"),
        outside.read("a.js"),
        fs.readFileSync(folder.path("latin.js")),
      ],
      [RETHROW, RETHROW, latin],
    );
  });
});
