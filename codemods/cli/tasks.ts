import type { Linter } from "eslint";
import { type Subject, isClean } from "../first-look";
import { lint } from "../linter";
import { type Job, type Outcome, migrateText, migrationConfig } from "../migration";
import { type Problem, problemWith } from "../problems";

/** The work on one file, as data that can cross to another thread. */
export interface Task {
  kind: "check" | "migrate";
  job: Job;
  /** Whether a scout has lived through the file, so that the native parser is safe to use on it here. */
  isScouted?: boolean;
}

export interface TaskResult {
  messages?: Linter.LintMessage[];
  outcome?: Outcome;
  problem?: Problem;
}

export function runTask(task: Task): TaskResult {
  const { kind, job, isScouted } = task;
  const looksClean = (text: string): boolean =>
    isScouted === true && isClean({ ...subjectOf(task), text });
  try {
    return kind === "check" ? { messages: lint(job) } : { outcome: migrateText(job, looksClean) };
  } catch (error) {
    return { problem: problemWith(job.file, error) };
  }
}

export function subjectOf({ kind, job }: Task): Subject {
  return {
    file: job.file,
    text: job.text,
    config: kind === "check" ? job.config : migrationConfig(job),
  };
}

/** What a task comes to on a file in which the rules find nothing. */
export function resultIfClean({ kind, job }: Task): TaskResult {
  return kind === "check"
    ? { messages: [] }
    : { outcome: { text: job.text, applied: [], left: [] } };
}
