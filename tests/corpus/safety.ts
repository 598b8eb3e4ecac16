// Migrates a copy of a TypeScript project without the compiler check, as an editor would, and counts
// the compiler's new errors. The first argument is the project; the rest are passed on to `migrate`.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const ROOT = path.join(__dirname, "../..");
const [project, ...flags] = process.argv.slice(2);
if (!project || !fs.existsSync(path.join(project, "tsconfig.json"))) {
  console.error("Name a folder that has a tsconfig.json.");
  process.exit(2);
}
const copy = fs.mkdtempSync(path.join(os.tmpdir(), "crosscut-safety-"));

function run(script, ...args) {
  const options = { cwd: copy, encoding: "utf8", maxBuffer: Infinity } as const;
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [path.join(ROOT, script), ...args],
    options,
  );
  if (stderr && !stdout) throw new Error(`${script} failed:\n${stderr}`);
  return stdout;
}

/** Without their positions, which a rewrite moves. */
function compilerErrors() {
  const args = [
    "--noEmit",
    "--incremental",
    "false",
    "--skipLibCheck",
    "--ignoreDeprecations",
    "6.0",
  ];
  return run("node_modules/typescript/bin/tsc", ...args)
    .split("\n")
    .filter((line) => /^\S.*error TS|^error TS/.test(line))
    .map((line) => line.replace(/\(\d+,\d+\)/, ""));
}

const migrate = (...args) =>
  JSON.parse(run("dist/cli.js", "migrate", "--format=json", ...args, ...flags));

try {
  const dependencies = path.resolve(project, "node_modules");
  fs.cpSync(path.resolve(project), copy, {
    recursive: true,
    filter: (file) => file !== dependencies && path.basename(file) !== ".git",
  });
  if (fs.existsSync(dependencies)) fs.symlinkSync(dependencies, path.join(copy, "node_modules"));
  const before = compilerErrors();
  // After an error in its options, the compiler checks no types at all.
  const fatal = before.find((error) => !/^[^:]*\.[cm]?[jt]sx?: /.test(error));
  if (fatal) throw new Error(`The project's settings do not compile: ${fatal}`);
  const { backedOut } = migrate("--dry-run");
  const { migrated, problems } = migrate("--force", "--no-typecheck");
  const added = compilerErrors();
  for (const error of before) if (added.includes(error)) added.splice(added.indexOf(error), 1);
  console.table({
    rewrites: migrated.length,
    "backed out": backedOut.length,
    "errors before": before.length,
    "new errors": added.length,
  });
  const faults = [...backedOut, ...problems].map(
    ({ file, line, reason, message }) => `${file}:${line} ${reason ?? message}`,
  );
  for (const fault of [...faults, ...added]) console.log(fault);
  process.exitCode = faults.length + added.length > 0 ? 1 : 0;
} finally {
  fs.rmSync(copy, { recursive: true });
}
