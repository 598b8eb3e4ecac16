// Reads the two lists into rows of one shape, so that both are scored by the same code.
import fs from "node:fs";
import path from "node:path";

const FLAG_RULES = ["no-stuck-flag", "no-late-flag"];
const PAIR_RULES = ["no-unpaired-call", "no-missing-teardown"];

export const RULES_OF_KIND: Record<string, string[]> = {
  flag: FLAG_RULES,
  pair: PAIR_RULES,
  lifecycle: PAIR_RULES,
  rethrow: ["no-lost-stack"],
  migration: ["no-once-flag", "no-reentry-flag", "no-repeated-guard"],
};
export const KINDS = Object.keys(RULES_OF_KIND);

export interface Lines {
  first: number;
  last: number;
}

export interface Row {
  list: "fixes" | "verdicts";
  repo: string;
  /** The fix itself, or the commit that was judged. */
  commit: string;
  path: string;
  lines: Lines;
  kind: string;
  /** The rules whose reports count for this row. */
  rules: string[];
  /** The shape of a fixed bug, or the label of a verdict. */
  label: string;
  /** Whether the rules reported it when the list was made. */
  wasReported: boolean;
}

function readTable(name: string): Record<string, string>[] {
  const text = fs.readFileSync(path.resolve(__dirname, name), "utf8");
  const [header, ...records] = text
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split("\t"));
  return records.map((cells) => Object.fromEntries(header.map((key, at) => [key, cells[at]])));
}

function fixesOf(records: Record<string, string>[]): Row[] {
  const placeOf = (record: Record<string, string>) =>
    `${record.fix_commit}:${record.path}:${record.first_line}`;
  return records.map((record) => ({
    list: "fixes",
    repo: record.repo,
    commit: record.fix_commit,
    path: record.path,
    lines: { first: Number(record.first_line), last: Number(record.last_line) },
    kind: record.kind,
    // A bug that is listed under two kinds needs only one report.
    rules: records
      .filter((other) => placeOf(other) === placeOf(record))
      .flatMap(({ kind }) => RULES_OF_KIND[kind]),
    label: record.shape,
    wasReported: record.caught === "yes",
  }));
}

function kindOf(rule: string): string {
  if (rule === "no-missing-teardown") return "lifecycle";
  return KINDS.find((kind) => RULES_OF_KIND[kind].includes(rule)) ?? "migration";
}

function verdictsOf(records: Record<string, string>[]): Row[] {
  return records.map((record) => ({
    list: "verdicts",
    repo: record.repo,
    commit: record.commit,
    path: record.path,
    lines: { first: Number(record.line), last: Number(record.line) },
    kind: kindOf(record.rule),
    rules: [record.rule],
    label: record.label,
    wasReported: true,
  }));
}

export function readRows(names = ["fixes.tsv", "verdicts.tsv"]): Row[] {
  return names
    .map(readTable)
    .flatMap((records) => ("fix_commit" in records[0] ? fixesOf : verdictsOf)(records));
}
