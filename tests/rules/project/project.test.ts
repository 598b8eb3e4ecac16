import assert from "node:assert/strict";
import { projectOf } from "../../../rules/project/project";
import { parseSettings } from "../../../rules/project/settings";
import { Folder, tsconfig } from "../../support/folders";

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
