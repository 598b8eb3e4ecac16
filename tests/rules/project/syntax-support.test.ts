import assert from "node:assert/strict";
import { obstacleTo, projectOf } from "../../../rules/project/project";
import { Folder, tsconfig } from "../../support/folders";

/** For decorators and for `using`: what is written, or else a pattern for the reason. */
function proves(cases) {
  for (const [name, [files, expected, file = "src/a.ts"]] of Object.entries(cases)) {
    it(name, () => {
      const folder = new Folder({ "package.json": {}, "tsconfig.json": tsconfig(), ...files });
      const project = projectOf(folder.path(file), {});
      for (const [index, syntax] of ["decorators", "using"].entries()) {
        const actual = project[syntax] || obstacleTo(project, syntax);
        if (expected[index] instanceof RegExp) assert.match(String(actual), expected[index]);
        else assert.equal(actual, expected[index]);
      }
    });
  }
}

const manifest = (devDependencies, scripts = {}, rest = {}) => ({
  devDependencies,
  scripts,
  ...rest,
});
const tools = (...args) => ({ "package.json": manifest(...args) });
const options = (given) => ({ "tsconfig.json": tsconfig(given) });
const VITE = { vite: "^8.0.0" };
const VITEST = { vitest: "^4.0.0" };
const NODE_24 = { engines: { node: ">=24" } };
const LEGACY = { experimentalDecorators: true };

describe("new syntax needs every tool that compiles the file", () => {
  proves({
    "Vitest beside tsc": [
      tools(VITEST, { build: "tsc" }),
      [/^Vitest leaves .* \(set experimentalDecorators in tsconfig.json\)$/, true],
    ],
    "Vitest with that change made": [{ ...tools(VITEST), ...options(LEGACY) }, ["legacy", true]],
    "Vitest 3, which compiles with esbuild": [tools({ vitest: "^3.2.0" }), ["standard", true]],
    "a Vitest of unknown version": [tools({ vitest: "catalog:" }), [/^Vitest/, true]],
    "Vite without noEmit": [tools(VITE), [/^Vite leaves/, true]],
    "Vite's template, whose options only look like type stripping": [
      {
        ...tools(VITE, { build: "tsc -b && vite build", icons: "node scripts/icons.ts" }),
        "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
        "tsconfig.app.json": tsconfig({
          target: "esnext",
          noEmit: true,
          erasableSyntaxOnly: true,
          allowImportingTsExtensions: true,
        }),
      },
      [/^Vite .*experimentalDecorators in tsconfig.app.json/, true],
    ],
    "Vite with the target esnext, whatever Node is required": [
      { ...tools(VITE, {}, NODE_24), "vite.config.ts": "build: { target: 'esnext' }" },
      [/^Vite/, /set Vite's target to es2022/],
    ],
    "that target in a comment": [
      { ...tools(VITE), "vite.config.ts": "// target: 'esnext'" },
      [/^Vite/, true],
    ],
    "esbuild, which ignores the tsconfig's target": [
      tools({ esbuild: "^0.25.0" }, { build: "esbuild src/a.ts --bundle" }),
      [/--target=es2022/, /--target=es2022/],
    ],
    "esbuild with a target": [
      tools({ esbuild: "^0.25.0" }, { build: "esbuild src/a.ts --target=node20" }),
      ["standard", true],
    ],
    "esbuild with a target in only one of two commands": [
      tools({}, { a: "esbuild a.ts --target=es2020", b: "esbuild b.ts" }),
      [/^esbuild/, /^esbuild/],
    ],
    "esbuild called from a script": [
      {
        ...tools({ esbuild: "^0.25.0" }, { build: "node build.mjs" }),
        "build.mjs": 'import { build } from "esbuild";\nbuild({ target: ["es2020"] });',
      },
      ["standard", true],
    ],
    "tsup, which takes the tsconfig's target": [tools({ tsup: "^8.5.0" }), ["standard", true]],
    "tsup under ESNext": [
      { ...tools({ tsup: "^8.5.0" }), ...options({ target: "esnext" }) },
      [/give tsup the target/, /give tsup the target/],
    ],
    "Jest, which falls back on Babel": [
      { ...tools({ jest: "30", "@babel/preset-typescript": "7" }), ...options(LEGACY) },
      [/plugin-proposal-decorators/, /explicit-resource-management/],
    ],
    "Jest that sees only what tsc emits": [
      tools({ jest: "30" }, { build: "tsc" }),
      ["standard", true],
    ],
    "a tool's name as a word in a script": [
      tools({}, { release: "npm publish --tag next" }),
      ["standard", true],
    ],
    "a ts-node that nothing runs": [
      { ...tools({ ...VITE, "ts-node": "10" }), ...options({ target: "esnext" }) },
      [/^Vite/, true],
    ],
    "a ts-node that Mocha runs": [
      {
        ...tools({ ...VITE, "ts-node": "10" }),
        ...options({ target: "esnext" }),
        ".mocharc.json": { require: "ts-node/register" },
      },
      [/^Vite/, /ESNext/],
    ],
    "two changes, where one would not do": [
      { ...tools({ ...VITE, "@vitejs/plugin-react-swc": "4" }) },
      [/experimentalDecorators .*, and .*tsDecorators/, true],
    ],
    "Jest with Babel's plugins": [
      {
        ...tools({ jest: "30" }),
        ".babelrc": {
          presets: ["@babel/preset-typescript"],
          plugins: [
            ["@babel/plugin-proposal-decorators", { version: "2023-11" }],
            "@babel/plugin-transform-explicit-resource-management",
          ],
        },
      },
      ["standard", true],
    ],
    "ts-jest": [tools({ jest: "30", "ts-jest": "29" }), ["standard", true]],
    "ts-jest with a tsconfig of its own": [
      {
        ...tools({ jest: "30", "ts-jest": "29" }),
        "jest.config.js": 'transform: ["ts-jest", { tsconfig: "tsconfig.spec.json" }]',
        "tsconfig.spec.json": tsconfig({ target: "esnext" }, { include: ["test"] }),
      },
      [/es2022 in tsconfig.spec.json/, /es2022 in tsconfig.spec.json/],
    ],
    Next: [{ ...tools({ next: "16.5.0" }), ...options({ noEmit: true }) }, [/^Next/, true]],
    "a Prettier that could not read the result": [
      tools({ prettier: "^2.8.0" }),
      ["standard", /upgrade Prettier/],
    ],
    "an ESLint that could not": [
      tools({ eslint: "~9.15.0" }, {}, NODE_24),
      [/JavaScript/, /upgrade ESLint/],
      "src/a.js",
    ],
    "a builder that is not known": [
      { ...tools({}, { build: "make" }), ...options({ noEmit: true }) },
      [/is not known$/, /is not known$/],
    ],
    "a script that Node strips, and that imports the sources": [
      { ...tools(VITE, { a: "node scripts/a.ts" }), "scripts/a.ts": 'import "../src/a.ts";' },
      [/type stripping/, /type stripping/],
    ],
    "JavaScript for a browser, whatever Node is required": [
      tools(VITE, {}, NODE_24),
      [/^this is plain JavaScript$/, /^this is plain JavaScript$/],
      "src/a.js",
    ],
    "JavaScript for Node": [{}, [/^this is plain JavaScript$/, /Node 24/], "src/a.js"],
    "a component": [
      { ...tools(VITE), ...options(LEGACY), "src/A.vue": '<script lang="ts"></script>' },
      [/\.vue file/, /\.vue file/],
      "src/A.vue",
    ],
  });
});

describe("new syntax needs every tsconfig that compiles the file", () => {
  const build = (compilerOptions) => ({ extends: "./tsconfig.json", compilerOptions });
  const noTarget = options({ target: undefined });
  proves({
    "a build config that targets ESNext": [
      { "tsconfig.build.json": build({ target: "esnext" }) },
      [/es2022 in tsconfig.build.json/, /es2022 in tsconfig.build.json/],
    ],
    "one that leaves the file out": [
      { "tsconfig.build.json": { ...build({ target: "esnext" }), include: ["lib"] } },
      ["standard", true],
    ],
    "one that only checks": [
      { "tsconfig.lint.json": build({ target: "esnext", noEmit: true }) },
      ["standard", true],
    ],
    "one that is only extended": [
      {
        "tsconfig.json": { ...tsconfig(), extends: "./tsconfig.shared.json" },
        "tsconfig.shared.json": { compilerOptions: { target: "esnext" } },
      },
      ["standard", true],
    ],
    "one with legacy decorators, which can do less": [
      { "tsconfig.cjs.json": build(LEGACY) },
      ["legacy", true],
    ],
    "nodenext without a target, in TypeScript 5": [
      { ...tools({ typescript: "5.9" }), ...noTarget },
      [/ESNext/, /ESNext/],
    ],
    "the same in TypeScript 7": [
      { ...tools({ typescript: "7" }), ...noTarget },
      ["standard", true],
    ],
    "a base config that is not installed": [
      { "tsconfig.json": { extends: "@tsconfig/absent" } },
      [/extends @tsconfig.absent, which is not there$/, /not there$/],
    ],
  });
});

describe("new syntax in a workspace", () => {
  const FILE = "packages/lib/src/a.ts";
  const workspace = (root, lib, libOptions = {}) => ({
    "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
    "package.json": root,
    "tsconfig.json": { files: [] },
    "packages/lib/package.json": { name: "lib", ...lib },
    "packages/lib/tsconfig.json": tsconfig(libOptions),
    "packages/ui/package.json": { name: "ui", dependencies: { lib: "workspace:*" } },
    "packages/app/package.json": manifest(
      { ui: "workspace:*" },
      { build: "esbuild src/main.ts --bundle" },
      { name: "app" },
    ),
  });
  const BUILT = { main: "dist/a.js", scripts: { build: "tsc" } };
  proves({
    "a test runner at the root": [workspace(manifest(VITEST), BUILT), [/^Vitest/, true], FILE],
    "a bundler that the root has only installed": [
      workspace(manifest(VITE), BUILT),
      ["standard", true],
      FILE,
    ],
    "a package whose source another compiles": [
      workspace({}, { exports: { ".": "./src/a.ts" } }, { noEmit: true }),
      [/^esbuild/, /^esbuild/],
      FILE,
    ],
    "a package whose source another has Node strip": [
      {
        ...workspace({}, { exports: "./src/a.ts" }),
        "packages/app/package.json": manifest(
          { lib: "*" },
          { start: "node src/main.ts" },
          { name: "app" },
        ),
      },
      [/type stripping/, /type stripping/],
      FILE,
    ],
    "type stripping at the root, of other files": [
      workspace(manifest({}, { e2e: "node e2e/run.ts" }), BUILT),
      ["standard", true],
      FILE,
    ],
    "the root's engines, for a private package": [
      workspace(NODE_24, { ...BUILT, private: true }, { target: "esnext" }),
      [/ESNext/, true],
      FILE,
    ],
    "but not for one that is published": [
      workspace(NODE_24, BUILT, { target: "esnext" }),
      [/ESNext/, /ESNext/],
      FILE,
    ],
  });
});
