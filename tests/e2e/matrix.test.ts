// The toolchains that install and build quickly. The others are in heavy/.
import fs from "node:fs";
import ts from "typescript";
import { Project, migrates, pageOf } from "../support/matrix";

migrates("Vite with React", {
  ...pageOf("vite-react", "dist/assets"),
  decorators: false,
  using: true,
});

function tscWithVitest() {
  const project = new Project("tsc-vitest").add(["sites", "node"]).install();
  for (const file of ["main.ts", "exercise.test.ts", "core/exercise.ts"]) {
    project.edit(`src/${file}`, /(from "\.[^"]*)/, "$1.js");
  }
  project.sh("npx biome check --write src");
  return project;
}
const TSC = {
  build: ["npx biome check src", "npm run build"],
  run: ["npm test", "node dist/main.js"],
  using: true,
  imports: "../../crosscut-runtime.js",
};
migrates("tsc with Vitest and Biome", { ...TSC, create: tscWithVitest, decorators: false });
migrates("the same with experimentalDecorators", {
  ...TSC,
  create: () => tscWithVitest().withLegacyDecorators(),
  decorators: "legacy",
});

const esbuild = () => new Project("esbuild").add(["sites", "node/main.ts"]).install();
const ESBUILD = {
  build: ["npm run build"],
  run: ["node dist/main.js"],
  imports: "../../crosscut-runtime",
};
migrates("esbuild", { ...ESBUILD, create: esbuild, decorators: false, using: false });
migrates("esbuild with a target", {
  ...ESBUILD,
  create: () => esbuild().edit("package.json", "--bundle", "$& --target=es2022"),
  decorators: "standard",
  using: true,
});

/** The same sites, as someone would write them with `require`. */
function asCommonJs(text) {
  const names = [...text.matchAll(/^export (?:async )?\w+ (\w+)/gm)].map(([, name]) => name);
  const { outputText } = ts.transpileModule(text, { compilerOptions: { target: "es2022" } });
  const body = outputText
    .replace(/^export /gm, "")
    .replace(/^import (.*) from (.*);/gm, "const $1 = require($2);");
  return `${body}module.exports = { ${names.join(", ")} };\n`;
}

migrates("plain CommonJS", {
  create() {
    const project = new Project("commonjs").add(["sites"]);
    for (const stem of ["src/core/exercise", "src/core/jobs/sites"]) {
      project.write({ [`${stem}.js`]: asCommonJs(project.read(`${stem}.ts`)) });
      fs.rmSync(project.path(`${stem}.ts`));
    }
    return project;
  },
  run: ["npm test", "node src/main.js"],
  decorators: false,
  using: false,
  imports: "../../crosscut-runtime.cjs",
});

migrates("a pnpm workspace, where one package bundles another's source", {
  create() {
    const pnpm = new Project("pnpm").install().path("node_modules/.bin/pnpm");
    const project = new Project("pnpm-workspace");
    project.add(["sites", "node/exercise.test.ts"], "packages/sites/src");
    project.must(pnpm, "install", "--prefer-offline", "--no-frozen-lockfile");
    return project;
  },
  build: ["npm run build --prefix packages/app"],
  run: ["npm test", "node packages/app/dist/main.js"],
  decorators: false,
  using: true,
  imports: "../../crosscut-runtime",
});
