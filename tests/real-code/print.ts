// Prints a score, row by row or as a summary.
import { MODES, type Mode } from "./lint";
import { KINDS } from "./lists";
import type { Finding, Gap, Outcome, Score } from "./outcomes";

const LABELS = ["true", "pedantic", "false", "useful", "noise"];
const VERDICT_GROUPS = {
  "flags and pairs": ["flag", "pair"],
  "no-lost-stack": ["rethrow"],
  teardowns: ["lifecycle"],
  "all defects": ["flag", "pair", "rethrow", "lifecycle"],
  migrations: ["migration"],
};

function isReported(finding: Finding | undefined, mode: Mode): boolean {
  return finding !== undefined && finding.reports[mode].length > 0;
}

function rowLine({ row }: Outcome, finding: Finding): string {
  const mode = MODES.find((each) => isReported(finding, each));
  const report = mode && finding.reports[mode][0];
  const label = row.list === "fixes" ? `fix, ${row.kind}: ${row.label}` : row.label;
  const place = `${finding.file}:${report?.line ?? row.lines.first}`;
  const message = report ? `${report.rule}: ${report.message}` : "-";
  return [mode ?? "none", label, place, message].join("\t");
}

function printTable(title: string, groups: [name: string, findings: Finding[]][]): void {
  const line = (name: string, cells: (string | number)[]) =>
    name.padEnd(36) + cells.map((cell) => String(cell).padStart(9)).join("");
  const filled = groups.filter(([, findings]) => findings.length > 0);
  if (filled.length === 0) return;
  console.log(`\n${line(title, ["rows", ...MODES])}`);
  for (const [name, findings] of filled) {
    const counts = MODES.map((mode) => findings.filter((each) => isReported(each, mode)).length);
    console.log(line(`  ${name}`, [findings.length, ...counts]));
  }
}

function printList(title: string, lines: string[]): void {
  console.log(`\n${title}: ${lines.length}`);
  for (const line of lines) console.log(`  ${line}`);
}

function printFixes(fixes: Outcome[]): void {
  const ofKind = (kind: string) => fixes.filter(({ row }) => row.kind === kind);
  printTable("Fixes caught", [
    ...KINDS.map((kind) => [kind, ofKind(kind)] as [string, Outcome[]]),
    ["total", fixes],
  ]);
  const lost = fixes.filter((fix) => fix.row.wasReported && !isReported(fix, "strict"));
  printList(
    "Listed as caught, but lost in strict mode",
    lost.map((fix) => rowLine(fix, fix)),
  );
  if (!fixes.some(({ afterFix }) => afterFix)) return;
  const left = fixes.flatMap((fix) =>
    fix.afterFix && MODES.some((mode) => isReported(fix.afterFix, mode))
      ? [rowLine(fix, fix.afterFix)]
      : [],
  );
  printList("Fixed functions that are still reported", left);
}

function printVerdicts(verdicts: Outcome[]): void {
  const groups = Object.entries(VERDICT_GROUPS).flatMap(([group, kinds]) =>
    LABELS.map((label): [string, Outcome[]] => [
      `${group}: ${label}`,
      verdicts.filter(({ row }) => kinds.includes(row.kind) && row.label === label),
    ]),
  );
  printTable("Verdicts still reported", groups);
}

function printGaps(gaps: Gap[]): void {
  console.log(`\nRows not scored: ${gaps.length}`);
  for (const reason of new Set(gaps.map((gap) => gap.reason))) {
    console.log(`  ${reason} (${gaps.filter((gap) => gap.reason === reason).length})`);
  }
}

export function printRows({ outcomes }: Score): void {
  for (const outcome of outcomes) console.log(rowLine(outcome, outcome));
}

export function printSummary({ outcomes, gaps }: Score): void {
  const fixes = outcomes.filter(({ row }) => row.list === "fixes");
  if (fixes.length > 0) printFixes(fixes);
  printVerdicts(outcomes.filter(({ row }) => row.list === "verdicts"));
  if (gaps.length > 0) printGaps(gaps);
}
