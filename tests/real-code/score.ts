// Scores the rules on bugs that maintainers fixed, and on reports that were judged. See README.md.
import fs from "node:fs";
import path from "node:path";
import { InvalidArgumentError, program } from "commander";
import { KINDS, readRows } from "./lists";
import { scoreRows } from "./outcomes";
import { printRows, printSummary } from "./print";
import { fileFinder } from "./trees";

interface Options {
  rows?: boolean;
  fixed?: boolean;
  kind?: string[];
  only?: string;
  list?: string;
}

function parseKinds(text: string): string[] {
  const kinds = text.split(",");
  if (kinds.every((kind) => KINDS.includes(kind))) return kinds;
  throw new InvalidArgumentError(`The kinds are ${KINDS.join(", ")}.`);
}

function parseFolder(text: string): string {
  // npm runs a script in the project's root, wherever it was typed.
  const folder = path.resolve(process.env.INIT_CWD ?? ".", text);
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new InvalidArgumentError("There is no such folder.");
}

function run(folder: string, { kind = KINDS, only = "", ...options }: Options): void {
  const rows = readRows(options.list ? [options.list] : undefined).filter(
    (row) => kind.includes(row.kind) && `${row.repo}/${row.path}`.includes(only),
  );
  if (rows.length === 0) program.error("error: no row matches the filters");
  const score = scoreRows(rows, fileFinder(folder), options.fixed ?? false);
  if (options.rows) printRows(score);
  printSummary(score);
  if (score.outcomes.length === 0) program.error(`error: no row could be scored from ${folder}`);
}

program
  .name("npm run score --")
  .argument("<folder>", "holds the clones, as OWNER/NAME, bare or not", parseFolder)
  .option("--rows", "print each row: status, label or shape, place and message")
  .option("--kind <kinds>", `only these, with commas between: ${KINDS.join(",")}`, parseKinds)
  .option("--only <text>", "only rows with this text in their repository or path")
  .option("--list <file>", "score another list instead, such as held-out-fixes.tsv")
  .option("--fixed", "also lint the fixed versions")
  .showHelpAfterError()
  .action(run)
  .parse();
