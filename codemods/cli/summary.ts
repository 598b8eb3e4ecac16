import type { Report } from "./report";
import { skippedLines } from "./targets";
import { colorsFor, counted } from "./terminal";

type Site = Report["backedOut"][number];

function countLines({ codemods, left }: Report): string[] {
  return Object.entries(codemods).map(([name, counts]) => {
    const suggested = left.filter((site) => site.codemod === name && site.grade === "suggestion");
    const rest = counts.left - suggested.length;
    const split = `: ${counted(suggested.length, "suggestion")}, ${String(rest)} with no rewrite`;
    const total = `${String(counts.migrated).padStart(4)} migrated${String(counts.left).padStart(5)} left`;
    return name.padEnd(8) + total + (counts.left > 0 ? split : "");
  });
}

function closingLines({ dryRun, changedFiles, createdFiles }: Report, offers: number): string[] {
  const created = createdFiles.map((file) => ` ${dryRun ? "Would create" : "Created"} ${file}.`);
  const changed = `${dryRun ? "Would change" : "Changed"} ${counted(changedFiles.length, "file")}.`;
  const advice = `${counted(offers, "suggestion")} not applied. --interactive asks about each, and --unsafe applies all.`;
  return [changed + created.join(""), ...(offers > 0 ? [advice] : [])];
}

/** What `migrate` tells a person. */
export function summary(report: Report, stream: NodeJS.WriteStream): string {
  const { bold, dim } = colorsFor(stream);
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [bold(title), ...lines.map((line) => `  ${line}`), ""] : [];
  const sites = (entries: Site[]): string[] =>
    entries.map(
      ({ file, line, rule, reason }) => `${file}:${String(line)}  ${reason}  ${dim(rule)}`,
    );
  const problems = report.problems.map(
    ({ file, line, column, message }) =>
      `${[file, line, column].filter(Boolean).join(":")}  ${message}`,
  );
  const wasBackedOut = (site: Site): boolean =>
    report.backedOut.some(
      ({ file, line, reason }) =>
        file === site.file && line === site.line && reason === site.reason,
    );
  const suggested = report.left.filter(({ grade }) => grade === "suggestion");
  const refused = report.left.filter((site) => site.grade === "none" && !wasBackedOut(site));
  const doubtful = report.migrated.flatMap(({ doubt, ...site }) =>
    doubt === undefined ? [] : { ...site, reason: doubt },
  );
  return [
    "",
    ...section("Left as it is, with no rewrite", sites(refused)),
    ...section("Left as it is, with a suggestion", sites(suggested)),
    ...section("Suggestions applied: check these", sites(doubtful)),
    ...section("Backed out", sites(report.backedOut)),
    ...section("Not processed", problems),
    ...section("Sites", countLines(report)),
    ...skippedLines(report.skipped),
    ...closingLines(report, suggested.length),
    "",
  ].join("\n");
}
