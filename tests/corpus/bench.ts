// Every figure is a ratio of two measurements in this run. Name sections or trees to run only those.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { globbySync } from "globby";
import { GROWTH, TO_BACK_OUT, TSCONFIG, repeat } from "./made-projects";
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

function inEslint(...args) {
  const script = path.join(__dirname, "in-eslint.ts");
  return JSON.parse(node(["--import=tsx", script, ...args], ROOT, [0]).stdout);
}

/** A project of its own, with a copy of each of these folders. */
function copyOf(sources) {
  const folder = fs.mkdtempSync(path.join(scratch, "copy"));
  sources.forEach((source, n) => fs.cpSync(source, `${folder}/src/${n}`, { recursive: true }));
  fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
  return folder;
}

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

  editor(name, sources) {
    const { first, second } = inEslint("editor", largeFile(sources));
    show(`${name}: the rules' second lint of a file / their first`, second, first);
  },

  rules(name, sources) {
    const { ours, core, parser } = inEslint("rules", ...sources);
    show(`${name}: recommended / two core rules`, ours, core);
    show(`${name}: recommended / ESLint's parse`, ours, parser);
  },

  typecheck(name, sources) {
    const folder = copyOf(sources);
    fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(TSCONFIG));
    const theirs = node([bin("tsc"), "--noEmit"], folder, [0, 2]);
    const countBackedOut = () => {
      const ours = node([...MIGRATE, "--format=json", "src"], folder, [0]);
      const { migrated, backedOut } = JSON.parse(ours.stdout);
      const counts = `${migrated.length} rewrites, ${backedOut.length} backed out`;
      show(`${name} (${counts}): migrate / tsc --noEmit`, ours, theirs);
      return backedOut.length;
    };
    const before = countBackedOut();
    // The worst case: every file imports one whose rewrite is backed out, and so is checked twice.
    for (const file of filesIn([folder]).filter((file) => /(?<!\.d)\.tsx?$/.test(file))) {
      fs.appendFileSync(file, `\nimport ${JSON.stringify(`${folder}/src/job0.js`)};\n`);
    }
    for (const [file, text] of Object.entries(TO_BACK_OUT)) {
      fs.writeFileSync(path.join(folder, "src", file), text);
    }
    assert.ok(countBackedOut() > before, "nothing more was backed out");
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
    const lists = ["packages.txt", "applications.txt", "dense.txt"];
    // The copy makes up the million lines.
    const sources = [...lists.flatMap((list) => unpack(list)), copyOf(TREES.application())];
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

  growth() {
    for (const [name, make] of Object.entries(GROWTH)) {
      const least = name.startsWith("files") ? 300 : 100;
      const [small, large] = [least, least * 10].map((count) => {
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
