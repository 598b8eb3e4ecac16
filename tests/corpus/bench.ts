// Every figure is a ratio of two measurements in this run. Name sections to run only those.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import * as parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import { CORPUS, unpack } from "./unpack";

const ROOT = path.join(__dirname, "../..");
const CLI = path.join(ROOT, "dist/cli.js");
const sources = unpack();
const MIGRATE = [
  CLI,
  "migrate",
  "--dry-run",
  "--no-typecheck",
  "--decorators=standard",
  "--using",
  ...sources,
];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "crosscut-bench-"));

function node(args, cwd = CORPUS, allowed = [0]) {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (!allowed.includes(status)) throw new Error(`${args.join(" ")} failed:\n${stderr}${stdout}`);
  return { ms: performance.now() - start, stdout, stderr };
}

function show(what, ours, theirs) {
  console.log(
    `${what}: ${(ours / theirs).toFixed(2)} (${Math.round(ours)} ms against ${Math.round(theirs)} ms)`,
  );
}

const site = (n) =>
  `export class A${n} {\n  private busy = false;\n  m(f: () => void) {\n    if (this.busy) return;\n    this.busy = true;\n    f();\n    this.busy = false;\n  }\n}\n`;
const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const GROWTH = {
  files: (count) => repeat(count, site),
  "sites in a file": (count) => [repeat(count, site).join("")],
  "methods that share a flag and a helper": (count) => [
    `function helper() {\n${repeat(count, (n) => `  a.b${n}();\n`).join("")}}\nexport class A {\n${repeat(count, (n) => `  async m${n}() {\n    this.mode = true;\n    helper();\n    await work();\n    this.mode = false;\n  }\n`).join("")}}\n`,
  ],
  "branches in a function": (count) => [
    `export function f(t, x) {\n  t.start();\n${repeat(count, (n) => `  if (x(${n})) return;\n`).join("")}  t.stop();\n}\n`,
  ],
};

const SECTIONS = {
  async rules() {
    const { default: plugin } = await import(path.join(ROOT, "dist/index.js"));
    const theirs = { "preserve-caught-error": 2, "require-atomic-updates": 2 };
    const overrideConfig = [
      plugin.configs.recommended,
      { files: ["**/*.{js,ts,tsx}"], languageOptions: { parser }, rules: theirs },
    ];
    const eslint = new ESLint({
      cwd: CORPUS,
      stats: true,
      allowInlineConfig: false,
      overrideConfigFile: true,
      overrideConfig,
    });
    const passes = (await eslint.lintFiles(sources)).flatMap(({ stats }) => stats.times.passes);
    const time = (pattern) =>
      passes
        .flatMap(({ rules = {} }) => Object.entries(rules))
        .reduce((sum, [id, { total }]) => sum + (pattern.test(id) ? total : 0), 0);
    show("recommended / two core rules", time(/^crosscut/), time(/^(preserve|require)/));
    show(
      "recommended / the whole lint",
      time(/^crosscut/),
      passes.reduce((sum, { total }) => sum + total, 0),
    );
  },

  load() {
    const script =
      'require("eslint"); const t = performance.now(); require("./dist"); console.log(performance.now() - t);';
    const times = repeat(15, () => Number(node(["-e", script], ROOT).stdout)).sort((a, b) => a - b);
    console.log(`loading the plugin: ${times[7].toFixed(1)} ms (median of 15)`);
  },

  migrate() {
    const identity = path.join(scratch, "identity.js");
    fs.writeFileSync(
      identity,
      "module.exports = (file, { jscodeshift }) => jscodeshift(file.source).toSource();",
    );
    const runner = path.join(ROOT, "node_modules/jscodeshift/bin/jscodeshift.js");
    const theirs = node([
      runner,
      "-t",
      identity,
      "--dry",
      "--parser=tsx",
      "--extensions=ts,tsx,js",
      "--ignore-pattern=*.d.ts",
      ...sources,
    ]);
    show("migrate --no-typecheck / jscodeshift parse and print", node(MIGRATE).ms, theirs.ms);
  },

  /** Sampled, because it is the sum over the command and its scouts. */
  async memory() {
    const child = spawn(process.execPath, MIGRATE, { cwd: CORPUS, stdio: "ignore" });
    let peak = 0;
    while (child.exitCode === null && child.signalCode === null) {
      const rows = spawnSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
        .stdout.trim()
        .split("\n")
        .map((row) => row.trim().split(/\s+/).map(Number));
      const own = rows.filter(([pid, parent]) => pid === child.pid || parent === child.pid);
      peak = Math.max(
        peak,
        own.reduce((sum, [, , kilobytes]) => sum + kilobytes, 0),
      );
      await setTimeout(100);
    }
    if (child.exitCode !== 0) throw new Error("migrate failed");
    console.log(`peak memory of migrate --no-typecheck: ${Math.round(peak / 1024)} MB`);
  },

  typecheck() {
    const folder = path.dirname(sources.find((source) => source.includes("mongodb")));
    const theirs = node(
      [
        path.join(ROOT, "node_modules/typescript/bin/tsc"),
        "--noEmit",
        "--ignoreDeprecations",
        "6.0",
      ],
      folder,
      [0, 2],
    );
    show(
      "migrate / tsc --noEmit, on mongodb",
      node([CLI, "migrate", "--dry-run", "src"], folder).ms,
      theirs.ms,
    );
  },

  growth() {
    for (const [name, make] of Object.entries(GROWTH)) {
      const [small, large] = [300, 3000].map((count) => {
        const folder = fs.mkdtempSync(path.join(scratch, "p"));
        make(count).forEach((text, n) => fs.writeFileSync(path.join(folder, `${n}.ts`), text));
        return node(
          [CLI, "migrate", "--format=json", "--decorators=standard", "--using", "--runtime=rt"],
          folder,
        ).ms;
      });
      show(`ten times the ${name}`, large, small);
    }
  },
};

async function main() {
  const chosen = process.argv.slice(2);
  try {
    for (const name of chosen.length > 0 ? chosen : Object.keys(SECTIONS)) await SECTIONS[name]();
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

void main();
