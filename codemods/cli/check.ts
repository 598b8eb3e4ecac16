import type { ESLint, Linter } from "eslint";
import { holdProjectStill } from "../../rules/project/config-files";
import type { Settings } from "../../rules/project/settings";
import { ProjectConfigs } from "../eslint-config";
import { withRecommended } from "../linter";
import type { Job } from "../migration";
import type { Problem } from "../problems";
import { ResultCache } from "./cache";
import { formatResults, formatterId } from "./check-output";
import { runTasks } from "./pool";
import { type Selection, changedFiles, stagedFiles } from "./selection";
import { loadTargets, skippedLines } from "./targets";
import type { TaskResult } from "./tasks";
import { Progress, counted, warn } from "./terminal";

function asMessage({ message, line = 1, column = 1 }: Problem): Linter.LintMessage {
  return { ruleId: null, fatal: true, severity: 2, message, line, column };
}

function resultFor(filePath: string, messages: Linter.LintMessage[]): ESLint.LintResult {
  const count = (severity: number, among = messages): number =>
    among.filter((message) => message.severity === severity).length;
  const fixable = messages.filter(({ fix }) => fix);
  return {
    filePath,
    messages,
    suppressedMessages: [],
    errorCount: count(2),
    fatalErrorCount: messages.filter(({ fatal }) => fatal).length,
    warningCount: count(1),
    fixableErrorCount: count(2, fixable),
    fixableWarningCount: count(1, fixable),
    usedDeprecatedRules: [],
  };
}

export interface CheckOptions {
  format: string;
  quiet: boolean;
  maxWarnings?: number;
  changed?: string | true;
  staged?: boolean;
  cache?: boolean;
  /** Whether the project's ESLint config is run. */
  config: boolean;
  settings: Settings;
}

function selectionOf({ changed, staged }: CheckOptions): Selection | undefined {
  if (changed !== undefined) return changedFiles(changed === true ? undefined : changed);
  return staged ? stagedFiles() : undefined;
}

async function checkAll(jobs: Job[], cache: ResultCache | undefined): Promise<TaskResult[]> {
  const known = jobs.map((job) => cache?.resultFor(job));
  const stale = jobs.filter((_, index) => !known[index]);
  const progress = new Progress();
  const done = await runTasks(
    stale.map((job) => ({ kind: "check", job, isTraced: cache !== undefined })),
    progress.counter("Checking", stale.length),
  ).finally(() => {
    progress.clear();
  });
  const fresh = new Map(stale.map((job, index) => [job, done[index]]));
  cache?.save(fresh);
  return jobs.map((job, index) => known[index] ?? fresh.get(job) ?? {});
}

export async function check(paths: string[], options: CheckOptions): Promise<number> {
  const { format, quiet, maxWarnings = Infinity, settings } = options;
  const formatter = formatterId(format);
  const isPlain = format === "stylish";
  const projectConfigs = new ProjectConfigs(settings, warn, options.config ? "optional" : "none");
  // Nothing is written, so what is read of the project stays good.
  holdProjectStill();
  const { targets, problems, skipped } = await loadTargets(paths, projectConfigs, [], {
    selection: selectionOf(options),
    defersLimits: true,
  });
  const countsStrict = isPlain && !quiet;
  const jobs = targets.map((target) => ({
    ...target,
    config: withRecommended(target.config),
    countsStrict,
  }));
  const done = await checkAll(jobs, options.cache ? ResultCache.open(jobs) : undefined);
  const results = [
    ...done.map(({ messages = [], problem }, index) =>
      resultFor(jobs[index]?.file ?? "", problem ? [asMessage(problem)] : messages),
    ),
    ...problems.map((problem) => resultFor(problem.file, [asMessage(problem)])),
  ];

  const configs = jobs.map(({ config }) => config);
  const text = await formatResults(results, configs, { id: formatter, quiet });
  if (text) process.stdout.write(`${text}\n`);
  const hidden = done.reduce((sum, { strictOnly = 0 }) => sum + strictOnly, 0);
  const notes = [
    ...skippedLines(skipped),
    ...(hidden > 0 ? [`--strict would give ${counted(hidden, "more report")}.`] : []),
  ];
  // Any other format is read by a program.
  if (!quiet) {
    for (const note of notes) (isPlain ? process.stdout : process.stderr).write(`${note}\n`);
  }
  const warnings = results.reduce((sum, { warningCount }) => sum + warningCount, 0);
  if (warnings > maxWarnings) {
    process.stderr.write(
      `Too many warnings: ${String(warnings)}, where --max-warnings allows ${String(maxWarnings)}.\n`,
    );
  }
  return warnings > maxWarnings || results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
}
