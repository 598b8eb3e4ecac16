// Every figure is a ratio of two measurements in this run. Name sections or trees to run only those.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import * as parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import { globbySync } from "globby";
import { show, timed } from "./timing";
import { CORPUS, unpack } from "./unpack";

const ROOT = path.join(__dirname, "../..");
const PLUGIN = path.join(ROOT, "dist/index.js");
const CLI = path.join(ROOT, "dist/cli.js");
const BIOME = "@biomejs/biome@2.6.11";
const CHECK = [CLI, "check", "--no-config"];
const MIGRATE = [CLI, "migrate", "--no-config", "--dry-run", "--decorators=standard", "--using"];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "crosscut-bench-"));

const TREES = {
  application: () => unpack("applications.txt").slice(0, 1),
  libraries: () => unpack(),
  dense: () => unpack("dense.txt"),
};

const node = (args, cwd = CORPUS, allowed = undefined) =>
  timed([process.execPath, ...args], cwd, allowed);
const bin = (name) => path.join(ROOT, "node_modules/.bin", name);
const loadPlugin = async () => (await import(PLUGIN)).default;

function written(name, text) {
  fs.writeFileSync(path.join(scratch, name), text);
  return path.join(scratch, name);
}

function filesIn(sources) {
  return sources.flatMap((cwd) => globbySync("**/*.{js,ts,tsx}", { cwd, absolute: true }).sort());
}

/** A file larger than nine in ten. */
function largeFile(sources) {
  const files = filesIn(sources).sort((a, b) => fs.statSync(a).size - fs.statSync(b).size);
  return files[Math.floor(files.length * 0.9)];
}

function biome() {
  const folder = path.join(CORPUS, "biome");
  const program = path.join(folder, "node_modules/.bin/biome");
  if (!fs.existsSync(program)) execFileSync("npm", ["install", "--prefix", folder, BIOME]);
  return program;
}

async function eslintWith(rules = {}) {
  const overrideConfig = [
    (await loadPlugin()).configs.recommended,
    { files: ["**/*.{js,ts,tsx}"], languageOptions: { parser }, rules },
  ];
  const options = { cwd: CORPUS, stats: true, allowInlineConfig: false, overrideConfigFile: true };
  return new ESLint({ ...options, overrideConfig });
}

function timeOfRules(results, pattern) {
  const times = results
    .flatMap(({ stats }) => stats.times.passes)
    .flatMap(({ rules = {} }) => Object.entries(rules));
  return {
    wall: times.reduce((sum, [id, { total }]) => sum + (pattern.test(id) ? total / 1000 : 0), 0),
  };
}

const site = (n) =>
  `export class A${n} {\n  private busy = false;\n  m(f: () => void) {\n    if (this.busy) return;\n    this.busy = true;\n    f();\n    this.busy = false;\n  }\n}\n`;
const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const GROWTH = {
  "files, with imports and a habit": (count) =>
    repeat(
      count,
      (n) => `import { load${n >> 1} as load } from "./${n >> 1}.js";
export async function load${n}(view) {
  view.beginEdit();
  ${n % 2 ? "await load(view); view.endEdit();" : "try { await fetch(view.url); } finally { view.endEdit(); }"}
}
${site(n)}`,
    ),
  "sites in a file": (count) => [repeat(count, site).join("")],
  "methods that share a flag and a helper": (count) => [
    `function helper() {\n${repeat(count, (n) => `  a.b${n}();\n`).join("")}}\nexport class A {\n${repeat(count, (n) => `  async m${n}() {\n    this.mode = true;\n    helper();\n    await work();\n    this.mode = false;\n  }\n`).join("")}}\n`,
  ],
  "branches in a function": (count) => [
    `export function f(t, x) {\n  t.start();\n${repeat(count, (n) => `  if (x(${n})) return;\n`).join("")}  t.stop();\n}\n`,
  ],
};

const ON_EACH_TREE = {
  async check(name, sources) {
    const ours = node([...CHECK, ...sources]);
    show(`${name}: check / biome lint`, ours, node([biome(), "lint", ...sources]));
    const config = {
      jsPlugins: [{ name: "crosscut", specifier: PLUGIN }],
      plugins: [],
      categories: { correctness: "off" },
      rules: (await loadPlugin()).configs.recommended.rules,
    };
    const flags = [
      "--config",
      written("oxlint.json", JSON.stringify(config)),
      "--disable-nested-config",
    ];
    const theirs = node([bin("oxlint"), ...flags, "--format=json", ...filesIn(sources)]);
    assert.ok(JSON.parse(theirs.stdout).diagnostics.length > 0, "oxlint did not run the rules");
    show(`${name}: check / oxlint with these rules`, ours, theirs);
  },

  migrate(name, sources) {
    const identity = written(
      "identity.js",
      "module.exports = (file, { jscodeshift }) => jscodeshift(file.source).toSource();",
    );
    const flags = ["--dry", "--parser=tsx", "--extensions=ts,tsx,js", "--ignore-pattern=*.d.ts"];
    show(
      `${name}: migrate --no-typecheck / jscodeshift parse and print`,
      node([...MIGRATE, "--no-typecheck", ...sources], CORPUS, [0]),
      node([bin("jscodeshift"), "-t", identity, ...flags, ...sources], CORPUS, [0]),
    );
  },

  cache(name, sources) {
    const home = fs.mkdtempSync(path.join(scratch, "cache"));
    fs.writeFileSync(path.join(home, "package.json"), "{}");
    const cold = node([...CHECK, "--cache", ...sources], home);
    const file = largeFile(sources);
    const original = fs.readFileSync(file);
    try {
      fs.appendFileSync(file, "\nconsole.log(1);\n");
      show(
        `${name}: check --cache after an edit / cold`,
        node([...CHECK, "--cache", ...sources], home),
        cold,
      );
    } finally {
      fs.writeFileSync(file, original);
    }
  },

  file(name, sources) {
    const config = written(
      "eslint.config.cjs",
      `module.exports = [require(${JSON.stringify(PLUGIN)}).configs.recommended, {
        files: ["**/*.{js,ts,tsx}"],
        languageOptions: { parser: require(${JSON.stringify(require.resolve("@typescript-eslint/parser"))}) },
      }];`,
    );
    const file = largeFile(sources);
    show(
      `${name}: check / eslint, on one file`,
      node([...CHECK, file]),
      node([bin("eslint"), "-c", config, file]),
    );
  },

  /** It comes before `rules`, which would leave the project read. */
  async editor(name, sources) {
    const eslint = await eslintWith();
    const filePath = largeFile(sources);
    const text = fs.readFileSync(filePath, "utf8");
    const first = await eslint.lintText(text, { filePath });
    await setTimeout(5000);
    const second = await eslint.lintText(`${text}\nconsole.log(1);\n`, { filePath });
    show(
      `${name}: the rules' second lint of a file / their first`,
      timeOfRules(second, /^crosscut/),
      timeOfRules(first, /^crosscut/),
    );
  },

  async rules(name, sources) {
    const eslint = await eslintWith({ "preserve-caught-error": 2, "require-atomic-updates": 2 });
    const results = await eslint.lintFiles(sources);
    show(
      `${name}: recommended / two core rules`,
      timeOfRules(results, /^crosscut/),
      timeOfRules(results, /^(preserve|require)/),
    );
  },
};

const ONCE = {
  load() {
    const script =
      'require("eslint"); const t = performance.now(); require("./dist"); console.log(performance.now() - t);';
    const times = repeat(15, () => Number(node(["-e", script], ROOT, [0]).stdout)).sort(
      (a, b) => a - b,
    );
    console.log(`loading the plugin: ${times[7].toFixed(1)} ms (median of 15)`);
  },

  memory() {
    const sources = ["packages.txt", "applications.txt", "dense.txt"].flatMap((list) =>
      unpack(list),
    );
    const lines = filesIn(sources).reduce(
      (sum, file) => sum + fs.readFileSync(file, "utf8").split("\n").length,
      0,
    );
    const hook = written(
      "peak.cjs",
      'process.on("exit", () => console.error(`peak ${process.resourceUsage().maxRSS}`));',
    );
    const { stderr } = node(["--require", hook, ...MIGRATE, "--no-typecheck", ...sources]);
    const peak = Number(/peak (\d+)\s*$/.exec(stderr)[1]) / 1024;
    console.log(`peak memory of migrate --no-typecheck, on ${lines} lines: ${Math.round(peak)} MB`);
  },

  typecheck() {
    for (const name of ["mongodb", "rxjs"]) {
      const folder = path.dirname(unpack().find((source) => source.includes(name)));
      const ours = node([...MIGRATE, "--format=json", "src"], folder, [0]);
      const theirs = node([bin("tsc"), "--noEmit", "--ignoreDeprecations", "6.0"], folder, [0, 2]);
      const { migrated, backedOut } = JSON.parse(ours.stdout);
      show(
        `${name} (${migrated.length} rewrites, ${backedOut.length} backed out): migrate / tsc --noEmit`,
        ours,
        theirs,
      );
    }
  },

  growth() {
    for (const [name, make] of Object.entries(GROWTH)) {
      const [small, large] = [100, 1000].map((count) => {
        const folder = fs.mkdtempSync(path.join(scratch, "p"));
        fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
        make(count).forEach((text, n) => fs.writeFileSync(path.join(folder, `${n}.ts`), text));
        return node([...MIGRATE, "--runtime=rt"], folder, [0]);
      });
      show(`ten times the ${name}`, large, small);
    }
  },
};

async function main() {
  const chosen = process.argv.slice(2);
  const known = Object.keys({ ...TREES, ...ON_EACH_TREE, ...ONCE });
  /** Those of a kind that are named, or all if none is. */
  const among = (kind) => {
    const named = Object.keys(kind).filter((name) => chosen.includes(name));
    return named.length > 0 ? named : Object.keys(kind);
  };
  try {
    assert.ok(
      chosen.every((name) => known.includes(name)),
      `Choose from ${known.join(", ")}.`,
    );
    for (const section of among({ ...ON_EACH_TREE, ...ONCE })) {
      if (section in ONCE) ONCE[section]();
      else for (const tree of among(TREES)) await ON_EACH_TREE[section](tree, TREES[tree]());
    }
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

void main();
