import type { Linter } from "eslint";
import { type Reliance, withReliance } from "../../rules/project/reliance";
import { STRICT_ONLY } from "../../rules/reporter";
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
  /** Whether the result is to say what it rests on. */
  isTraced?: boolean;
}

export interface TaskResult {
  messages?: Linter.LintMessage[];
  /** How many more reports strict mode would give. */
  strictOnly?: number;
  reliance?: Reliance;
  outcome?: Outcome;
  problem?: Problem;
}

function checkText(job: Job): TaskResult {
  const all = lint({ ...job, marksStrict: true });
  const messages = all.filter(({ message }) => message !== STRICT_ONLY);
  const placeOf = ({ ruleId, line, column }: Linter.LintMessage): string =>
    [ruleId, line, column].join();
  const reported = new Set(messages.map(placeOf));
  return { messages, strictOnly: all.filter((mark) => !reported.has(placeOf(mark))).length };
}

export function runTask(task: Task): TaskResult {
  const { kind, job, isScouted } = task;
  const looksClean = (text: string): boolean =>
    isScouted === true && isClean({ ...subjectOf(task), text });
  try {
    if (kind === "migrate") return { outcome: migrateText(job, looksClean) };
    if (!task.isTraced) return checkText(job);
    const [result, reliance] = withReliance(job.file, () => checkText(job));
    return { ...result, reliance };
  } catch (error) {
    return { problem: problemWith(job.file, error) };
  }
}

export function subjectOf({ kind, job, isTraced = false }: Task): Subject {
  const { file, text, config } = job;
  // `check` counts what only strict mode would report, so that needs the full run too.
  const strict = { ...config, settings: { ...config.settings, strict: true } };
  return { file, text, isTraced, config: kind === "check" ? strict : migrationConfig(job) };
}

/** What a task comes to on a file in which the rules find nothing. */
export function resultIfClean({ kind, job }: Task): TaskResult {
  return kind === "check"
    ? { messages: [] }
    : { outcome: { text: job.text, applied: [], left: [] } };
}
