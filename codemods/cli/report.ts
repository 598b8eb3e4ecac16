import type { Codemod } from "../../rules/codemod-names";
import type { RuntimeFile } from "../../rules/project/runtime-location";
import type { Outcome, SiteRecord } from "../migration";
import type { Problem } from "../problems";
import type { BackedOut } from "./checked-migration";
import type { Target } from "./targets";
import { colorsFor, displayPath } from "./terminal";

export interface Change {
  target: Target;
  outcome: Outcome;
}

type Entry = SiteRecord & { file: string };

/** What `migrate --format json` prints. */
export interface Report {
  dryRun: boolean;
  codemods: Record<string, { migrated: number; left: number }>;
  changedFiles: string[];
  createdFiles: string[];
  migrated: Entry[];
  left: (Entry & { reason: string })[];
  backedOut: (Entry & { reason: string })[];
  problems: Problem[];
}

function listed<Item extends { file: string; line?: number | undefined }>(items: Item[]): Item[] {
  return items
    .map((item) => ({ ...item, file: displayPath(item.file) }))
    .sort(
      (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || (a.line ?? 0) - (b.line ?? 0),
    );
}

export function buildReport(run: {
  codemods: readonly Codemod[];
  dryRun: boolean;
  changes: Change[];
  runtimes: RuntimeFile[];
  backedOut: BackedOut[];
  problems: Problem[];
}): Report {
  const migrated = run.changes.flatMap(({ target: { file }, outcome }) =>
    outcome.applied
      .filter(({ isFollowUp }) => !isFollowUp)
      .map(({ line, codemod, rule }) => ({ file, line, codemod, rule })),
  );
  const left = run.changes.flatMap(({ target: { file }, outcome }) =>
    outcome.left.map((site) => ({ file, ...site })),
  );
  const count = (entries: Entry[], name: Codemod): number =>
    entries.filter(({ codemod }) => codemod === name).length;
  return {
    dryRun: run.dryRun,
    codemods: Object.fromEntries(
      run.codemods.map((name) => [
        name,
        { migrated: count(migrated, name), left: count(left, name) },
      ]),
    ),
    changedFiles: run.changes
      .filter(({ target, outcome }) => target.text !== outcome.text)
      .map(({ target }) => displayPath(target.file)),
    createdFiles: run.runtimes.map(({ path }) => displayPath(path)),
    migrated: listed(migrated),
    left: listed(left),
    backedOut: listed(run.backedOut),
    problems: listed(run.problems),
  };
}

export function summary(report: Report, stream: NodeJS.WriteStream): string {
  const { bold, dim } = colorsFor(stream);
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [bold(title), ...lines.map((line) => `  ${line}`), ""] : [];
  const sites = (entries: Report["left"]): string[] =>
    entries.map(
      ({ file, line, rule, reason }) => `${file}:${String(line)}  ${reason}  ${dim(rule)}`,
    );
  const problems = report.problems.map(
    ({ file, line, column, message }) =>
      `${[file, line, column].filter(Boolean).join(":")}  ${message}`,
  );
  const counts = Object.entries(report.codemods).map(
    ([name, { migrated, left }]) =>
      `${name.padEnd(8)}${String(migrated).padStart(4)} migrated${String(left).padStart(5)} left`,
  );
  const files = report.changedFiles.length;
  const created = report.createdFiles
    .map((file) => ` ${report.dryRun ? "Would create" : "Created"} ${file}.`)
    .join("");
  const wasBackedOut = (site: Report["left"][number]): boolean =>
    report.backedOut.some(
      ({ file, line, reason }) =>
        file === site.file && line === site.line && reason === site.reason,
    );
  return [
    "",
    ...section("Left as it is", sites(report.left.filter((site) => !wasBackedOut(site)))),
    ...section("Backed out", sites(report.backedOut)),
    ...section("Not processed", problems),
    ...section("Sites", counts),
    `${report.dryRun ? "Would change" : "Changed"} ${String(files)} ${files === 1 ? "file" : "files"}.${created}`,
    "",
  ].join("\n");
}
