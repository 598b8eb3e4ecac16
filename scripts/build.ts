import fs from "node:fs";
import path from "node:path";
import { type BuildOptions, type Plugin, build } from "esbuild";
import ts from "typescript";
import { dependencies, optionalDependencies } from "../package.json";
import { CODEMODS } from "../rules/codemod-names";
import { writeLicences } from "./licences";
import { inlineNodeTypes } from "./node-types";
import { writeRuntimeTemplates } from "./runtime-templates";

/**
 * TypeScript and its ESLint parser are shipped inside the package. As dependencies they would
 * clash with a project's own TypeScript 7, which the parser cannot use.
 */
const VENDORED = new Map([
  ["typescript", "typescript.js"],
  ["@typescript-eslint/parser", "parser.js"],
]);

function fromVendor(folder: string): Plugin {
  return {
    name: "vendor",
    setup(bundler) {
      bundler.onResolve({ filter: /typescript/ }, ({ path: name, kind }) => {
        const file = VENDORED.get(name.replace(/\/lib\/tsserverlibrary(\.js)?$/, ""));
        return file && kind !== "entry-point"
          ? { path: `${folder}/${file}`, external: true }
          : null;
      });
    },
  };
}

/** Returns the files that went into the bundles. */
async function bundle(
  entryPoints: Record<string, string>,
  options: BuildOptions,
): Promise<string[]> {
  const { metafile } = await build({
    entryPoints,
    outdir: "dist",
    bundle: true,
    platform: "node",
    target: "node20.19",
    logLevel: "warning",
    ...options,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

function copyTypeScript(): void {
  const folder = path.dirname(require.resolve("typescript"));
  for (const name of fs.readdirSync(folder)) {
    if (/^(lib\..*d\.ts|typescript\.js)$/.test(name)) {
      fs.copyFileSync(path.join(folder, name), path.join("dist/vendor", name));
    }
  }
}

function writeDeclarations(): void {
  const transforms = CODEMODS.map((name) => `codemods/${name}.ts`);
  const published = [
    "index.ts",
    "runtime.ts",
    "codemods/transform.ts",
    "rules/codemod-names.ts",
    ...transforms,
  ];
  const { config } = ts.readConfigFile("tsconfig.json", (file) => ts.sys.readFile(file)) as {
    config: unknown;
  };
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ".");
  const emit = { noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: "dist" };
  const program = ts.createProgram(published, { ...options, ...emit });
  for (const file of published) program.emit(program.getSourceFile(file));
  fs.writeFileSync(
    "dist/vendor/parser.d.ts",
    'import type { Linter } from "eslint";\n\ndeclare const parser: Linter.Parser;\nexport = parser;\n',
  );
}

async function main(): Promise<void> {
  fs.rmSync("dist", { recursive: true, force: true });
  const external = ["eslint", ...Object.keys({ ...dependencies, ...optionalDependencies })];
  const own = {
    index: "index.ts",
    runtime: "runtime.ts",
    cli: "codemods/cli/main.ts",
    "task-worker": "codemods/cli/task-worker.ts",
    "transform-worker": "codemods/transform-worker.ts",
    ...Object.fromEntries(CODEMODS.map((name) => [`codemods/${name}`, `codemods/${name}.ts`])),
  };
  const vendored = {
    "vendor/parser": "@typescript-eslint/parser",
    "vendor/sarif": "@microsoft/eslint-formatter-sarif",
  };
  const inputs = await Promise.all([
    bundle(own, { external, plugins: [fromVendor("./vendor"), inlineNodeTypes] }),
    bundle(vendored, {
      external: ["eslint"],
      alias: { jschardet: "./scripts/assume-utf8.ts" },
      plugins: [fromVendor(".")],
    }),
  ]);
  // Node finds the named exports of a CommonJS module by reading it.
  fs.appendFileSync("dist/index.js", "0 && (module.exports = { meta, rules, configs });\n");
  copyTypeScript();
  writeDeclarations();
  await writeRuntimeTemplates("dist/templates");
  writeLicences([...inputs.flat(), "node_modules/typescript/"], "dist/vendor/LICENSES.txt");
}

void main();
