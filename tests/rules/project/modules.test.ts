import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { resolveModule } from "../../../rules/project/modules";
import { Folder } from "../../support/folders";

const paths = (patterns, more = {}) => ({ compilerOptions: { paths: patterns, ...more } });

function resolved(folder, specifier) {
  const file = resolveModule(folder.path("app/src/deep/main.ts"), specifier);
  return file && path.relative(folder.root, file).replaceAll(path.sep, "/");
}

/** The specifier, the file that it stands for, and the other files. */
const WAYS = {
  "a compiled name": ["../api.js", "app/src/api.ts"],
  "a folder's index": ["..", "app/src/index.tsx"],
  "paths, with comments and a base that is not installed": [
    "@api/user",
    "app/src/api/user.ts",
    {
      "app/tsconfig.json": '{ "extends": ["@absent/base", "../base"], /* none */ }',
      "base.json": paths({ "@api/*": ["./app/src/api/*"] }),
    },
  ],
  baseUrl: ["api", "app/src/api.js", { "app/jsconfig.json": paths({}, { baseUrl: "src" }) }],
  "a reference of a reference": [
    "=/api",
    "app/src/api.ts",
    {
      "app/tsconfig.json": { files: [], references: [{ path: "./configs" }] },
      "app/configs/tsconfig.json": { files: [], references: [{ path: "./web.json" }] },
      "app/configs/web.json": { ...paths({ "=/*": ["../src/*"] }), include: ["../src"] },
    },
  ],
  "#imports": [
    "#db/pool",
    "app/src/db/pool.ts",
    { "app/package.json": { imports: { "#db/*": "./dist/db/*.js" } } },
  ],
  "the exports of a workspace package that is not built": [
    "@own/kit/http",
    "packages/kit/src/net/http.ts",
    {
      "package.json": { workspaces: ["app", "packages/*"] },
      "packages/kit/package.json": {
        name: "@own/kit",
        exports: { "./http": "./dist/net/http.js" },
      },
    },
  ],
  "a pnpm workspace": [
    "kit",
    "libs/kit/src/index.ts",
    {
      "pnpm-workspace.yaml": "packages:\n  # all of them\n  - 'libs/*'\ncatalog:\n  a: 1\n",
      "libs/kit/package.json": { name: "kit", main: "dist/index.js" },
      "libs/kit/dist/index.js": "",
    },
  ],
  "an alias in SvelteKit's config": [
    "$features/api",
    "app/src/features/api.ts",
    {
      "app/package.json": {},
      "app/svelte.config.js":
        "export default { kit: { alias: { $mail: 'src/mail', $features: path.resolve('./src/features') } } };",
    },
  ],
  "an alias in Vite's config": [
    "@ui/api",
    "app/src/ui/api.ts",
    {
      "app/package.json": {},
      "app/vite.config.ts":
        'export default { resolve: { alias: {\n"@": path.resolve(__dirname, "src"),\n"@ui": path.resolve(__dirname, "./src/ui"),\n} } };',
    },
  ],
  "an alias that is given as a URL": [
    "core",
    "app/lib/core.ts",
    {
      "app/package.json": {},
      "app/vite.config.js":
        "export default { resolve: { alias: { core: fileURLToPath(new URL('./lib/core', import.meta.url)) } } };",
    },
  ],
  "SvelteKit's alias, before its config is generated": [
    "$lib/api",
    "app/src/lib/api.ts",
    { "app/package.json": {}, "app/tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" } },
  ],
};

describe("resolveModule", () => {
  for (const [way, [specifier, file, others]] of Object.entries(WAYS)) {
    it(`follows ${way}`, () => {
      assert.equal(resolved(new Folder({ [file]: "", ...others }), specifier), file);
    });
  }

  it("follows a linked package, but no installed one", () => {
    const folder = new Folder({
      "kit/package.json": { name: "kit", main: "main.js" },
      "kit/main.js": "",
      "node_modules/pg/index.js": "",
    });
    fs.symlinkSync(folder.path("kit"), folder.path("node_modules/kit"), "junction");
    assert.equal(resolved(folder, "kit"), "kit/main.js");
    assert.equal(resolved(folder, "pg"), undefined);
    assert.equal(resolved(folder, "../../../node_modules/pg"), undefined);
  });

  it("finds nothing in what is no script, or through broken configs", () => {
    const folder = new Folder({
      "app/src/a.css": "",
      "app/tsconfig.json": { extends: "./tsconfig.json", compilerOptions: { paths: { "*": 1 } } },
      "app/package.json": "{",
    });
    for (const specifier of ["../a.css", "./absent", "x", "#x", "node:fs"]) {
      assert.equal(resolved(folder, specifier), undefined);
    }
  });
});
