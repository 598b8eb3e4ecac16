import type { Linter } from "eslint";
import { type Reliance, withReliance } from "../../rules/project/reliance";
import { STRICT_ONLY } from "../../rules/reporter";
import { lint } from "../linter";
import { type Job, type Outcome, migrateText } from "../migration";
import { type Problem, problemWith } from "../problems";
import { requireWorkable } from "../source-files";

/** The work on one file, as data that can cross to another thread. */
export interface Task {
  kind: "check" | "migrate";
  job: Job;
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
  const all = lint({ ...requireWorkable(job), marksStrict: job.countsStrict ?? false });
  const messages = all.filter(({ message }) => message !== STRICT_ONLY);
  const placeOf = ({ ruleId, line, column }: Linter.LintMessage): string =>
    [ruleId, line, column].join();
  const reported = new Set(messages.map(placeOf));
  return { messages, strictOnly: all.filter((mark) => !reported.has(placeOf(mark))).length };
}

export function runTask(task: Task): TaskResult {
  const { kind, job } = task;
  try {
    if (kind === "migrate") return { outcome: migrateText(job) };
    if (!task.isTraced) return checkText(job);
    const [result, reliance] = withReliance(job.file, () => checkText(job));
    return { ...result, reliance };
  } catch (error) {
    return { problem: problemWith(job.file, error) };
  }
}
