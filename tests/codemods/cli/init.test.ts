import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { FLAG, Folder, RETHROW, tsconfig, typeScriptProject } from "../../support/folders";
import { ROOT } from "../../support/programs";

describe("crosscut init", () => {
  it("writes the runtime and a config, installs nothing, and is safe to repeat", () => {
    const folder = typeScriptProject({ "src/job.ts": FLAG });
    assert.equal(
      folder.crosscut("init").stdout,
      `Created src/crosscut-runtime.ts.
Created eslint.config.mjs.

What this project can run:
  Wrapped functions  yes
  Decorators         yes, standard
  using              yes
`,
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

  it("writes no runtime for scripts that cannot import one", () => {
    const folder = new Folder({ "package.json": {}, "app.js": "document.title = 'a';" });
    assert.match(folder.crosscut("init").stdout, /No runtime[^]*functions +no: an import would/);
    assert.deepEqual(fs.readdirSync(folder.root), ["app.js", "eslint.config.mjs", "package.json"]);
  });

  it("gives advice that works, and that migrate does not take for a dirty tree", () => {
    const folder = typeScriptProject({
      "package.json": { type: "module", devDependencies: { vitest: "^4.0.0" } },
      "eslint.config.cjs": "module.exports = [];",
      "src/job.ts": FLAG,
    }).commit();
    const { stdout } = folder.crosscut("init");
    assert.match(stdout, /Decorators +no: Vitest .*set experimentalDecorators in tsconfig.json/);
    fs.mkdirSync(folder.path("node_modules"));
    fs.symlinkSync(ROOT, folder.path("node_modules/eslint-plugin-crosscut"));
    folder.write({
      "eslint.config.cjs": /const crosscut = require[^]*\];/.exec(stdout)[0],
      "tsconfig.json": tsconfig({ experimentalDecorators: true }),
      "package-lock.json": {},
    });
    assert.deepEqual(folder.migrate().changedFiles, ["src/job.ts"]);
    assert.match(folder.read("src/job.ts"), /@nonReentrant/);
  });

  it("sets up oxlint where that is the linter", () => {
    const files = { "package.json": { devDependencies: { oxlint: "1" } }, "a.mjs": RETHROW };
    const configured = new Folder({ ...files, ".oxlintrc.json": {} });
    assert.match(configured.crosscut("init").stdout, /Add to .oxlintrc.json:\s+"jsPlugins"/);
    const bare = new Folder(files);
    bare.crosscut("init");
    assert.ok(!configured.has("eslint.config.mjs") && !bare.has("eslint.config.mjs"));
    fs.mkdirSync(bare.path("node_modules"));
    fs.symlinkSync(ROOT, bare.path("node_modules/eslint-plugin-crosscut"));
    const { stdout } = bare.run(path.join(ROOT, "node_modules/.bin/oxlint"), "a.mjs");
    assert.match(stdout, /crosscut\(no-lost-stack\)/);
  });

  it("follows the configs of a workspace's packages, and tells those packages apart", () => {
    const folder = new Folder({
      "package.json": { workspaces: ["*"] },
      "a/package.json": {},
      "a/eslint.config.mjs": "export default [{}];",
      "a/tsconfig.json": tsconfig(),
      "a/src/job.ts": FLAG,
      "b/package.json": {},
      "b/eslint.config.mjs": "export default [{}];",
      "b/b.js": "module.exports = 1;",
    });
    const { stdout } = folder.crosscut("init");
    assert.match(stdout, /Add to a\/eslint.config.mjs, b\/eslint.config.mjs:/);
    assert.match(stdout, /What a can run:[^]*standard[^]*What b can run:[^]*plain JavaScript/);
    assert.equal(folder.has("eslint.config.mjs"), false);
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
