import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { DECLARATIONS } from "../support/driver";
import { Folder } from "../support/folders";
import { EXAMPLE_COUNTS, copyOfExample, eslintCounts, install, tarball } from "../support/installs";
import { ROOT } from "../support/programs";

const configWith = (theirs, ours) => `// @ts-check
import { defineConfig } from "eslint/config";
import crosscut from "eslint-plugin-crosscut";
import tseslint from "typescript-eslint";

export default defineConfig(
  { files: ["**/*.ts"], extends: [tseslint.configs.${theirs}] },
  { files: ["**/*.ts"], languageOptions: { parserOptions: { projectService: process.argv.includes("--stats") } } },
  { files: ["**/*.ts"], ${ours} },
);
`;
const RECOMMENDED = configWith("base", "extends: [crosscut.configs.recommended]");

function migratesExample(folder) {
  folder.must("npx", "crosscut", "migrate", "--force");
  assert.match(folder.read("src/sync.ts"), /@once[^]*@nonReentrantAsync/);
  assert.match(folder.must("npm", "test"), /pass 5\n.*fail 0/);
  assert.equal(folder.must("npx", "crosscut", "check"), "");
}

function lintsWithAndWithoutTypes(folder) {
  assert.deepEqual(eslintCounts(folder, "src"), EXAMPLE_COUNTS);
  // The config takes `--stats` as its cue to load types.
  assert.deepEqual(eslintCounts(folder, "--stats", "src"), EXAMPLE_COUNTS);
}

describe("the tarball, by npm, with TypeScript 6 and ESLint 10", () => {
  let folder;
  before(() => {
    folder = install(
      copyOfExample().write({ "eslint.config.js": RECOMMENDED }),
      tarball(),
      "eslint@10",
      "typescript-eslint@8",
      "jscodeshift@17",
    );
  });

  it("lints through eslint.config.js", () => lintsWithAndWithoutTypes(folder));

  it("has types that the config checks against", () => {
    folder.write({
      "check/tsconfig.json": {
        extends: "../tsconfig.json",
        compilerOptions: { allowJs: true, noEmit: true, rootDir: ".." },
        include: ["../eslint.config.js"],
      },
    });
    assert.equal(folder.must("npx", "tsc", "-p", "check"), "");
  });

  it("loads each export by require and by import", () => {
    const script = `const kinds = ["", "/runtime", "/parser", "/codemods/once"].map((name) => "eslint-plugin-crosscut" + name);
      Promise.all(kinds.map((name) => import(name))).then(([plugin, runtime, parser, once]) =>
        console.log(plugin.default === require(kinds[0]), typeof runtime.defer, typeof parser.default.parseForESLint, typeof once.default));`;
    assert.equal(
      folder.must("node", "--input-type=commonjs", "-e", script),
      "true function function function\n",
    );
  });

  it("runs a transform under the project's jscodeshift", () => {
    const printed = folder.must(
      "npx",
      "jscodeshift",
      "--dry",
      "--print",
      "-t",
      "node_modules/eslint-plugin-crosscut/dist/codemods/once.js",
      "src",
    );
    assert.match(printed, /@once/);
  });

  it("migrates the example, which then compiles and passes its tests", () => {
    assert.match(folder.must("npm", "test"), /pass 5\n.*fail 0/);
    migratesExample(folder);
  });

  it("settles under eslint --fix, and adds no report of typescript-eslint's strict config", () => {
    const fixtures = path.join(ROOT, "tests/rules/edits/fixtures");
    for (const name of fs.readdirSync(fixtures).filter((file) => file.endsWith(".in.ts"))) {
      folder.write({
        [`src/fixtures/${name}`]: fs.readFileSync(path.join(fixtures, name), "utf8") + DECLARATIONS,
      });
    }
    folder.write({
      "eslint.config.js": configWith("strict", 'plugins: { crosscut }, extends: ["crosscut/all"]'),
    });
    const before = eslintCounts(folder, "src/fixtures");
    const after = eslintCounts(folder, "--fix", "src/fixtures");
    assert.match(folder.read("src/fixtures/reentry.in.ts"), /@nonReentrant[^]*using _/);
    for (const [rule, count] of Object.entries(after)) {
      assert.ok(count <= (before[rule] ?? 0), `${rule} has ${count} reports`);
    }
    const again = JSON.parse(
      folder.run("npx", "eslint", "--fix-dry-run", "--format", "json", "src/fixtures").stdout,
    );
    assert.deepEqual(
      again.filter(({ output }) => output).map(({ filePath }) => filePath),
      [],
    );
  });
});

describe("the tarball, by pnpm, with ESLint 9", () => {
  it("lints and migrates", () => {
    const pnpm = install(new Folder({ "package.json": {} }), "pnpm@10").path(
      "node_modules/.bin/pnpm",
    );
    const folder = copyOfExample().write({ "eslint.config.js": RECOMMENDED });
    fs.copyFileSync(tarball(), folder.path("crosscut.tgz"));
    folder.must(pnpm, "add", "--save-dev", "./crosscut.tgz", "eslint@9", "typescript-eslint@8");
    lintsWithAndWithoutTypes(folder);
    migratesExample(folder);
  });
});

describe("the tarball, by npm, with TypeScript 7", () => {
  it("lints through the config that init writes, and migrates", () => {
    const folder = install(copyOfExample(), "typescript@7", tarball());
    assert.match(folder.must("npx", "tsc", "--version"), /Version 7/);
    folder.must("npx", "crosscut", "init");
    assert.deepEqual(eslintCounts(folder), EXAMPLE_COUNTS);
    migratesExample(folder);
  });
});

describe("a git URL, by npm, in plain JavaScript", () => {
  const PROGRAM = `const lock = { acquire() { this.held = true; }, release() { this.held = false; } };
const job = { busy: false };
export function locked(work) {
  lock.acquire();
  try {
    work();
  } finally {
    lock.release();
  }
}
export async function save(work) {
  if (job.busy) return;
  job.busy = true;
  await work();
  job.busy = false;
}
await save(async () => locked(JSON.parse)).catch(() => {});
console.log(job.busy ? "left running" : "stopped", lock.held);
`;
  const config =
    'import crosscut from "eslint-plugin-crosscut";\nexport default [crosscut.configs.recommended];\n';
  let folder;
  before(() => {
    folder = install(
      new Folder({
        "package.json": { type: "module" },
        "eslint.config.js": config,
        "main.js": PROGRAM,
      }),
      `git+${pathToFileURL(ROOT).href}`,
    );
  });

  it("lints with the default parser of ESLint 10 and 9", () => {
    for (const version of ["10", "9"]) {
      assert.deepEqual(eslintCounts(install(folder, `eslint@${version}`), "--quiet"), {
        "crosscut/no-stuck-flag": 1,
      });
    }
  });

  it("migrates to what Node 20 runs", () => {
    assert.equal(folder.must("node", "main.js"), "left running false\n");
    folder.must("npx", "crosscut", "migrate");
    assert.doesNotMatch(folder.read("main.js"), /using/);
    assert.equal(folder.must("node", "main.js"), "stopped false\n");
  });

  it("migrates under Node 24 to using, which it runs natively", () => {
    // In a folder of its own, because the package shadows `node` in npm scripts.
    const node24 = install(new Folder({ "package.json": {} }), "node@24").path(
      "node_modules/.bin/node",
    );
    folder.write({
      "main.js": PROGRAM,
      "package.json": { type: "module", engines: { node: ">=24" } },
    });
    folder.must(node24, "node_modules/.bin/crosscut", "migrate");
    assert.match(folder.read("main.js"), /using _lock = defer/);
    assert.equal(folder.must(node24, "main.js"), "stopped false\n");
  });
});
