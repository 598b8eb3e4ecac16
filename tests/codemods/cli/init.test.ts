import assert from "node:assert/strict";
import { FLAG, Folder, tsconfig, typeScriptProject } from "../../support/folders";

describe("crosscut init", () => {
  it("writes the runtime and a config, installs nothing, and is safe to repeat", () => {
    const folder = typeScriptProject({ "src/job.ts": FLAG });
    assert.equal(
      folder.crosscut("init").stdout,
      "Created src/crosscut-runtime.ts.\nCreated eslint.config.mjs.\n",
    );
    folder.write({
      "src/crosscut-runtime.ts": folder
        .read("src/crosscut-runtime.ts")
        .replace("export const once ", "const once "),
    });
    assert.match(
      folder.crosscut("init").stdout,
      /^Kept src\/crosscut-runtime.ts, which lacks once\..*\nKept eslint.config.mjs/,
    );
    assert.doesNotMatch(folder.read("src/crosscut-runtime.ts"), /export const once /);
    assert.equal(folder.has("node_modules"), false);
  });

  it("writes no runtime that the project could not compile", () => {
    const folder = typeScriptProject(
      { "package.json": {}, "src/a.ts": "export = 1;" },
      { verbatimModuleSyntax: true },
    );
    assert.match(folder.crosscut("init").stdout, /No runtime was written[^]*"type": "module"/);
    assert.equal(folder.has("src/crosscut-runtime.ts"), false);
  });

  it("prints the lines to add to a config that is there", () => {
    const folder = typeScriptProject({ "eslint.config.js": "export default [{}];" });
    assert.match(
      folder.crosscut("init").stdout,
      /Add to eslint.config.js:[^]*crosscut.configs.recommended/,
    );
    assert.deepEqual(
      [folder.read("eslint.config.js"), folder.has("eslint.config.mjs")],
      ["export default [{}];", false],
    );
  });

  it("gives each package of a monorepo a runtime that it can load", () => {
    const folder = new Folder({
      "package.json": {},
      "a/package.json": {},
      "a/tsconfig.json": tsconfig(),
      "a/src/job.ts": FLAG,
      "b/package.json": {},
      "b/lib/b.js": "module.exports = 1;",
      "c/package.json": { type: "module" },
      "c/c.js": "export {};",
    });
    folder.crosscut("init");
    assert.ok(folder.has("a/src/crosscut-runtime.ts"));
    for (const file of ["b/lib/crosscut-runtime.cjs", "c/crosscut-runtime.js"]) {
      assert.equal(
        folder.must(
          "node",
          "-e",
          `import("./${file}").then((rt) => console.log(rt.withCause({}, "root").cause))`,
        ),
        "root\n",
      );
    }
  });
});
