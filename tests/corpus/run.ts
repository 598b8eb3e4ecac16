// Runs `check` and a dry `migrate` over the corpus. Arguments are passed on to `migrate`.
// LIST=applications.txt picks the other list of packages.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { CORPUS, unpack } from "./unpack";

const CLI = path.join(__dirname, "../../dist/cli.js");
const sources = unpack(process.env.LIST).map((folder) => path.relative(CORPUS, folder));

function crosscut(...args) {
  const options = { cwd: CORPUS, encoding: "utf8", maxBuffer: Infinity } as const;
  const { stdout, stderr, status } = spawnSync(
    "node",
    [CLI, ...args, "--format=json", ...sources],
    options,
  );
  if (!stdout) throw new Error(`crosscut ${args[0]} exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

function save(name, lines) {
  fs.writeFileSync(path.join(CORPUS, name), lines.join("\n") + "\n");
}

const reports = crosscut("check").flatMap(({ filePath, messages }) =>
  messages.map((message) => ({ ...message, file: path.relative(CORPUS, filePath) })),
);
const { diff, migrated, left, backedOut, problems } = crosscut(
  "migrate",
  "--dry-run",
  ...process.argv.slice(2),
);
save(
  "reports.txt",
  reports.map(({ file, line, ruleId, message }) => `${file}:${line} ${ruleId} ${message}`),
);
save(
  "left.txt",
  left.map(({ file, line, rule, reason }) => `${file}:${line} ${rule} ${reason}`),
);
save("migration.diff", [diff]);

const table = {};
const columns = { reports, migrated, left, backedOut };
for (const [column, entries] of Object.entries(columns)) {
  for (const { rule, ruleId } of entries) {
    const name = rule ?? ruleId?.replace("crosscut/", "") ?? "not processed";
    table[name] ??= { reports: 0, migrated: 0, left: 0, backedOut: 0 };
    table[name][column] += 1;
  }
}
console.table(table);
console.log("Details: .corpus/reports.txt, .corpus/left.txt, .corpus/migration.diff");
for (const { file, reason, message } of [...backedOut, ...problems]) {
  console.log(`${file}: ${reason ?? message}`);
}
process.exitCode = problems.length > 0 ? 1 : 0;
