// Decides which reports belong to each row.
import { type LintedFile, type Mode, type Report, lintFile } from "./lint";
import type { Lines, Row } from "./lists";
import { contains, innermost, movedLines } from "./regions";
import { type FileFinder, Missing } from "./trees";

export interface Finding {
  file: string;
  reports: Record<Mode, Report[]>;
}

export interface Outcome extends Finding {
  row: Row;
  /** What is reported in the same function once the bug is fixed. */
  afterFix?: Finding;
}

export interface Gap {
  row: Row;
  reason: string;
}

export interface Score {
  outcomes: Outcome[];
  gaps: Gap[];
}

function reportsIn({ reports }: LintedFile, row: Row, lines: Lines): Finding["reports"] {
  const belongs = ({ rule, line }: Report) => row.rules.includes(rule) && contains(lines, line);
  return { default: reports.default.filter(belongs), strict: reports.strict.filter(belongs) };
}

/** One report of no-lost-stack stands for all the throws of its handler. */
function linesThatCount(row: Row, { regions }: LintedFile): Lines {
  const isPerHandler = row.list === "verdicts" && row.kind === "rethrow";
  return isPerHandler ? innermost(regions.handlers, row.lines) : row.lines;
}

/** Lints a file once, with the rules of all the rows that name it. */
function sharedLinter(rows: Row[]): (row: Row, file: string) => LintedFile {
  const known = new Map<string, LintedFile>();
  return (row, file) => {
    const ruleNames = rows
      .filter((other) => other.commit === row.commit && other.path === row.path)
      .flatMap(({ rules }) => rules);
    // The fixed version of one row can be the broken version of another.
    const key = `${row.commit}:${file}`;
    const linted = known.get(key) ?? lintFile(file, ruleNames);
    known.set(key, linted);
    return linted;
  };
}

export function scoreRows(rows: Row[], findFile: FileFinder, withFixed: boolean): Score {
  const lint = sharedLinter(rows);

  const afterFix = (row: Row, brokenFile: string): Finding => {
    const file = findFile(row.repo, row.commit, row.path);
    const brokenFunction = innermost(lint(row, brokenFile).regions.functions, row.lines);
    const lines = movedLines(brokenFunction, brokenFile, file);
    return { file, reports: reportsIn(lint(row, file), row, lines) };
  };

  const outcomeOf = (row: Row): Outcome => {
    const isFix = row.list === "fixes";
    const file = findFile(row.repo, isFix ? `${row.commit}^` : row.commit, row.path);
    const linted = lint(row, file);
    const reports = reportsIn(linted, row, linesThatCount(row, linted));
    return { row, file, reports, afterFix: isFix && withFixed ? afterFix(row, file) : undefined };
  };

  const score: Score = { outcomes: [], gaps: [] };
  for (const row of rows) {
    try {
      score.outcomes.push(outcomeOf(row));
    } catch (error) {
      if (!(error instanceof Missing)) throw error;
      score.gaps.push({ row, reason: error.message });
    }
  }
  return score;
}
