import assert from "node:assert/strict";
import { migrateText } from "../../../codemods/migration";
import { CODEMODS } from "../../../rules/codemod-names";
import { projectOf } from "../../../rules/project/project";
import { parseSettings } from "../../../rules/project/settings";
import { FLAG, Folder, RETHROW, tsconfig } from "../../support/folders";

describe("what a project proves", () => {
  const cases = {
    "a lowering tsconfig": [{}, {}, ["standard", true]],
    experimentalDecorators: [{ experimentalDecorators: true }, {}, ["legacy", true]],
    "the target ESNext": [{ target: "esnext" }, {}, [false, false]],
    "ESNext with legacy decorators": [
      { target: "esnext", experimentalDecorators: true },
      {},
      ["legacy", false],
    ],
    erasableSyntaxOnly: [{ erasableSyntaxOnly: true }, {}, [false, false]],
    "a script that runs .ts under node": [
      {},
      { scripts: { start: "node src/a.ts" } },
      [false, false],
    ],
    "a script that runs .ts through a loader": [
      {},
      { scripts: { start: "node --import tsx src/a.ts" } },
      ["standard", true],
    ],
    "type stripping on Node 24": [
      { erasableSyntaxOnly: true },
      { engines: { node: ">=24" } },
      [false, true],
    ],
    "a range that admits Node 22": [
      { target: "esnext" },
      { engines: { node: "^22 || >=24" } },
      [false, false],
    ],
    "a build by Vite": [{ noEmit: true }, { devDependencies: { vite: "7" } }, [false, false]],
    "importHelpers with a recent tslib": [
      { importHelpers: true },
      { dependencies: { tslib: "^2.6.0" } },
      ["standard", true],
    ],
    "importHelpers with an old tslib": [
      { importHelpers: true, experimentalDecorators: true },
      { dependencies: { tslib: "^2.0.0" } },
      ["legacy", false],
    ],
    "importHelpers without tslib": [
      { importHelpers: true, experimentalDecorators: true },
      {},
      [false, false],
    ],
    noEmitHelpers: [{ noEmitHelpers: true, experimentalDecorators: true }, {}, [false, false]],
    "TypeScript 5.0": [{}, { devDependencies: { typescript: "~5.0.4" } }, [false, false]],
  };
  for (const [name, [options, manifest, expected]] of Object.entries(cases)) {
    it(name, () => {
      const folder = new Folder({ "package.json": manifest, "tsconfig.json": tsconfig(options) });
      const { decorators, using } = projectOf(folder.path("src/a.ts"), {});
      assert.deepEqual([decorators, using], expected);
    });
  }

  it("nothing for JavaScript, or for a file that tsconfig.json leaves out, unless the settings say so", () => {
    const folder = new Folder({ "package.json": {}, "tsconfig.json": tsconfig() });
    for (const name of ["src/a.js", "scripts/a.ts"]) {
      assert.equal(projectOf(folder.path(name), {}).using, false);
      assert.equal(projectOf(folder.path(name), { using: true }).using, true);
    }
  });

  it("names a wrong setting", () => {
    assert.throws(
      () => parseSettings({ decorators: true }),
      /decorators must be "standard", "legacy" or false, not true/,
    );
    assert.throws(
      () => parseSettings({ runtim: "a" }),
      /no setting "runtim".*runtime, decorators, using/,
    );
  });
});

describe("the runtime's import", () => {
  function migrate(files, name, text, settings = {}) {
    const folder = new Folder({ "package.json": {}, ...files, [name]: text });
    return migrateText({
      file: folder.path(name),
      text,
      config: { namespace: "crosscut", rules: {}, settings },
      codemods: CODEMODS,
    });
  }
  const nodeNext = { "tsconfig.json": tsconfig() };
  const bundled = { "tsconfig.json": tsconfig({ module: "esnext", moduleResolution: "bundler" }) };
  const custom = RETHROW.replace("new Error", "new DOMException");
  const cases = {
    "has .js under nodenext": [
      nodeNext,
      "src/deep/a.ts",
      FLAG,
      'import { nonReentrant } from "../crosscut-runtime.js";',
    ],
    "has no extension under a bundler": [bundled, "src/a.ts", FLAG, 'from "./crosscut-runtime";'],
    "follows the file's own imports": [
      bundled,
      "src/a.ts",
      `import "./b.js"; // b\n${FLAG}`,
      '// b\nimport { nonReentrant } from "./crosscut-runtime.js";',
    ],
    "joins an import that is there": [
      nodeNext,
      "src/a.ts",
      `import { defer, once } from "./crosscut-runtime.js";\n${FLAG}`,
      "{ defer, nonReentrant, once }",
    ],
    "stays inside its package": [
      { ...nodeNext, "packages/a/package.json": {}, "packages/a/tsconfig.json": tsconfig() },
      "packages/a/src/x/a.ts",
      FLAG,
      'from "../crosscut-runtime.js"',
    ],
    "is a require in CommonJS": [
      {},
      "lib/a.js",
      `"use strict";\n\n${custom.replace("export", "module.exports =")}`,
      '"use strict";\n\nconst { withCause } = require("./crosscut-runtime.cjs");\n',
    ],
    "goes below a shebang and a licence": [
      {},
      "a.mjs",
      `#!/usr/bin/env node\n// Copyright us\n/** Parses. */\n${custom}`,
      '// Copyright us\nimport { withCause } from "./crosscut-runtime.mjs";\n\n/** Parses. */',
    ],
    "is needed where lib has no ErrorOptions": [
      { "tsconfig.json": tsconfig({ lib: ["es2020"] }) },
      "src/a.ts",
      RETHROW,
      'withCause(new Error("bad"), e)',
    ],
  };
  for (const [name, [files, file, text, expected]] of Object.entries(cases)) {
    it(name, () => {
      const result = migrate(files, file, text).text;
      assert.ok(result.includes(expected), result);
    });
  }

  it("keeps a configured name as text", () => {
    const { text } = migrate(nodeNext, "src/a.ts", FLAG, { runtime: 'a"; evil("' });
    assert.ok(text.startsWith(String.raw`import { nonReentrant } from "a\"; evil(\"";`), text);
  });

  it("is withheld from a browser script", () => {
    const { left } = migrate({}, "a.js", custom.replace("export ", ""));
    assert.deepEqual(
      left.map(({ reason }) => reason),
      ["an import would turn this script into a module"],
    );
  });
});
