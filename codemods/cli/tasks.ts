import type { Linter } from "eslint";
import { lint } from "../linter";
import { type Job, type Outcome, migrateText } from "../migration";
import { type Problem, problemWith } from "../problems";

/** The work on one file, as data that can cross to another thread. */
export interface Task {
  kind: "check" | "migrate";
  job: Job;
}

export interface TaskResult {
  messages?: Linter.LintMessage[];
  outcome?: Outcome;
  problem?: Problem;
}

export function runTask({ kind, job }: Task): TaskResult {
  try {
    return kind === "check" ? { messages: lint(job) } : { outcome: migrateText(job) };
  } catch (error) {
    return { problem: problemWith(job.file, error) };
  }
}
