import assert from "node:assert/strict";
import vm from "node:vm";
import * as typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import * as svelteParser from "svelte-eslint-parser";
import * as vueParser from "vue-eslint-parser";
import { migrateText } from "../../../codemods/migration";
import plugin from "../../../index";
import { CODEMODS } from "../../../rules/codemod-names";
import * as runtime from "../../../runtime";
import { FLAG, Folder, RETHROW, tsconfig } from "../../support/folders";

function migrate(files, name, text, settings = {}) {
  const folder = new Folder({ "package.json": {}, ...files, [name]: text });
  return migrateText({
    file: folder.path(name),
    text,
    config: { namespace: "crosscut", rules: {}, settings },
    codemods: CODEMODS,
  });
}

/** Its rewrite needs the runtime, and no new syntax. */
const WRAPS = `class Custom extends Error { constructor(n) { super("bad " + n) } }
function parse(text) { try { return JSON.parse(text) } catch (e) { throw new Custom(1) } }
`;

describe("the runtime's import", () => {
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
      `#!/usr/bin/env node\n// Copyright us\n/** Parses. */\n${custom}\nimport "./b.mjs";`,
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
      const result = migrate(files, file, text, { strict: true }).text;
      assert.ok(result.includes(expected), result);
    });
  }

  for (const [name, [manifest, head]] of Object.entries({
    "with a shebang": [{}, "#!/usr/bin/env node\n"],
    "that its package does not ship": [{ files: ["lib"] }, ""],
  })) {
    it(`is not added to a lone script ${name}`, () => {
      const script = `${head}let done = false;\nfunction stop() { if (done) return; done = true; work(); }\n`;
      const run = (text) => migrate({ "package.json": manifest }, "release/a.mjs", text);
      assert.match(run(script).left[0].reason, /stands alone/);
      assert.match(run(`${script}import "./b.mjs";`).text, /const stop = once\(/);
    });
  }

  it("keeps a configured name as text", () => {
    const { text } = migrate(nodeNext, "src/a.ts", FLAG, { runtime: 'a"; evil("' });
    assert.ok(text.startsWith(String.raw`import { nonReentrant } from "a\"; evil(\"";`), text);
  });

  it("is withheld where Jest could not load it, until the runtime is a .js file", () => {
    const files = { ...nodeNext, "package.json": { devDependencies: { jest: "30" } } };
    assert.match(migrate(files, "src/a.js", custom).left[0].reason, /Jest .*cannot load an .mjs/);
    assert.match(
      migrate(files, "src/a.js", custom, { runtime: "./src/aspects.js" }).text,
      /from ".\/aspects.js"/,
    );
  });

  it("is withheld from a browser script", () => {
    const { left } = migrate({}, "a.js", custom.replace("export ", ""));
    assert.deepEqual(
      left.map(({ reason }) => reason),
      ["an import would turn this script into a module"],
    );
  });
});

describe("the runtime's specifier", () => {
  const BUNDLED = { module: "esnext", moduleResolution: "bundler", noEmit: true };
  const PATHS = { paths: { "@/*": ["./src/*"] } };
  const using = (...names) => ({
    "package.json": { devDependencies: Object.fromEntries(names.map((name) => [name, "latest"])) },
  });
  const options = (...all) => ({ "tsconfig.json": tsconfig(Object.assign({}, ...all)) });
  const aliased = options(BUNDLED, PATHS);
  const cases = {
    "has no extension where Jest would not find it": [
      { ...using("jest", "ts-jest"), ...options() },
      "../../crosscut-runtime",
    ],
    "takes a dot in a name for no extension": [
      { ...options(), "src/a/b/app.service.ts": "" },
      "../../crosscut-runtime",
      'import { x } from "./app.service"; x();',
    ],
    "follows the neighbours of a file that imports nothing": [
      { ...options(BUNDLED), "src/a/b/n.ts": 'import {\n  x,\n} from "./m.js";' },
      "../../crosscut-runtime.js",
    ],
    "learns nothing from an import of types": [
      options(BUNDLED),
      "../../crosscut-runtime",
      'import { X } from "./x.js"; let x: X;',
    ],
    "learns nothing from an import of real JavaScript": [
      { ...options(BUNDLED), "src/a/b/old.js": "" },
      "../../crosscut-runtime",
      'import "./old.js";',
    ],
    "keeps the extension that Node needs, whatever the neighbours do": [
      { ...options(), "package.json": { type: "module" }, "src/n.ts": 'import x from "./m";' },
      "../../crosscut-runtime.js",
    ],
    "is an alias that the file already loads through": [
      { ...using("vite"), ...aliased },
      "@/crosscut-runtime",
      'import { x } from "@/x"; x();',
    ],
    "is an alias that the only tool follows": [
      { ...using("next"), ...aliased },
      "@/crosscut-runtime",
    ],
    "is an alias that the tool's config repeats": [
      { ...using("vite", "vitest"), ...aliased, "vite.config.ts": "alias: { '@': '/src' }" },
      "@/crosscut-runtime",
    ],
    "is no alias that Vite was not told of": [
      { ...using("vite"), ...aliased },
      "../../crosscut-runtime",
      'import type { X } from "@/x";',
    ],
    "is no alias that the test runner was not told of": [
      { ...using("next", "vitest"), ...aliased },
      "../../crosscut-runtime",
    ],
    "is no alias that tsc would leave in its output": [
      { ...using("tsx"), ...options(BUNDLED, PATHS, { noEmit: false }) },
      "../../crosscut-runtime",
    ],
    "is no alias that leads elsewhere": [
      { ...using("next"), ...options(BUNDLED, { paths: { "@/*": ["./src/a/*"] } }) },
      "../../crosscut-runtime",
    ],
    "stays what the file has": [
      { ...using("next"), ...aliased },
      "../../crosscut-runtime",
      'import { once } from "../../crosscut-runtime";',
    ],
  };
  for (const [name, [files, expected, imports = ""]] of Object.entries(cases)) {
    it(name, () => {
      const { text } = migrate(files, "src/a/b/c.ts", `${imports}\nexport ${WRAPS}`);
      assert.equal(/withCause \} from "(.*)"/.exec(text)?.[1], expected);
    });
  }
});

describe("a file that may run with no module system gets no import", () => {
  const ESM = { "package.json": { type: "module" } };
  const cases = {
    "UMD that looks for module": [
      `${WRAPS}if (typeof module !== "undefined") module.exports = parse`,
    ],
    "UMD with a factory": [
      `(function (root, make) {
        typeof exports === "object" ? module.exports = make(require("x")) : root.A = make(root.X)
      })(this, function () { ${WRAPS} })`,
    ],
    "UMD that returns early": [
      `(function () { ${WRAPS}if (typeof module === "undefined") return; module.exports = parse })()`,
    ],
    "an export that may fail": [`${WRAPS}try { module.exports = parse } catch {}`],
    "an export behind &&": [`${WRAPS}this.module && (module.exports = parse)`],
    AMD: [`define(function (require) { const x = require("x"); ${WRAPS} })`],
    "AMD's require": [`require(["x"], function () { ${WRAPS} })`],
    "a require that is only called later": [`${WRAPS}function load() { return require("x") }`],
    "UMD in a package of ES modules": [
      `${WRAPS}if (typeof exports === "object") exports.a = 1`,
      ESM,
    ],
    "a page's script in such a package": [`${WRAPS}document.title = "a"`, ESM],
    "a served file in such a package": [WRAPS, ESM, "public/a.js"],
    "a page's script that tsc compiles": [
      `${WRAPS}window.name = "a"`,
      { "tsconfig.json": tsconfig({ module: "commonjs" }) },
      "src/a.ts",
    ],
    "a script whose types are global": [
      `${WRAPS}interface Shared { a: 1 }`,
      { ...ESM, "tsconfig.json": tsconfig({ module: "esnext" }) },
      "src/a.ts",
    ],
  };
  for (const [name, [text, files = {}, file = "a.js"]] of Object.entries(cases)) {
    it(name, () => {
      const result = migrate(files, file, text);
      assert.equal(result.text, text);
      assert.match(result.left[0].reason, /script into a module/);
    });
  }
});

describe("a require in a file without semicolons joins no other statement", () => {
  const BODY = `${WRAPS}try { parse("{") } catch (error) { seen.push(error.cause.name) }`;
  const cases = {
    "before a call": `(function () {\nrequire("x")\n${BODY}\n})()`,
    "before an array": `[1].forEach(() => {\n${BODY}\n})\nexports.a = 1`,
    "before a template": `\`a\`.trim()\nexports.a = 1\n${BODY}`,
    "after a require with a semicolon": `const x = require("x");\n(() => {})()\n${BODY}`,
    "before a leading semicolon": `const x = require("x")\n;(() => {})()\n${BODY}`,
    "in the middle of a line": `const x = require("x"); exports.a = 1\n${BODY}`,
  };
  for (const [name, text] of Object.entries(cases)) {
    it(name, () => {
      const seen = [];
      const globals = { seen, exports: {}, require: () => runtime };
      vm.runInNewContext(migrate({}, "a.js", text).text, globals);
      assert.deepEqual(seen, ["SyntaxError"]);
    });
  }
});

describe("the import in a component", () => {
  const IMPORT = 'import { withCause } from "./crosscut-runtime"\n';
  const cases = {
    "goes into a Vue script": [
      "A.vue",
      `<template><p /></template>\n<script setup lang="ts">\n→${WRAPS}</script>\n`,
    ],
    "goes into a Svelte script": ["A.svelte", `<p></p>\n<script lang="ts">\n→${WRAPS}</script>\n`],
    "goes into the module script, which both scripts see": [
      "A.svelte",
      `<script lang="ts">\nlet a = 1\n</script>\n<script module lang="ts">\n→${WRAPS}</script>\n`,
    ],
  };
  for (const [title, [name, marked]] of Object.entries(cases)) {
    it(title, () => {
      const folder = new Folder({
        "package.json": { type: "module" },
        "tsconfig.json": tsconfig({ module: "esnext", moduleResolution: "bundler" }),
        "src/crosscut-runtime.ts": "export function withCause() {}",
      });
      const parser = name.endsWith(".vue") ? vueParser : svelteParser;
      const { output } = new Linter({ cwd: folder.root }).verifyAndFix(
        marked.replace("→", ""),
        [
          {
            files: ["**/*.{vue,svelte}"],
            languageOptions: { parser, parserOptions: { parser: typescriptParser } },
          },
          plugin.configs.strict,
        ],
        folder.path(`src/${name}`),
      );
      assert.equal(output.indexOf(IMPORT), marked.indexOf("→"), output);
    });
  }
});
