import fs from "node:fs";
import type { Codemod } from "../../rules/codemod-names";
import { nearest } from "../../rules/project/config-files";
import type { RuntimeFile } from "../../rules/project/runtime-location";
import type { Settings } from "../../rules/project/settings";
import { writeAtomically } from "../atomic-write";
import { ProjectConfigs } from "../eslint-config";
import { type Outcome, runtimesOf } from "../migration";
import { FileProblem, type Problem, problemWith } from "../problems";
import { ensureRuntime } from "../runtime-files";
import { encodingProblem } from "../source-files";
import { CheckedMigration, type CheckedResult } from "./checked-migration";
import { colorDiff, unifiedDiff } from "./diff";
import { requireCleanTrees } from "./git";
import { runTasks } from "./pool";
import { type Change, buildReport, summary } from "./report";
import { type Target, loadTargets } from "./targets";
import { Progress, warn } from "./terminal";

export interface MigrateOptions {
  codemods: readonly Codemod[];
  dryRun: boolean;
  force: boolean;
  typecheck: boolean;
  /** Whether the project's own code may be run: its configs, and its tools. */
  config: boolean;
  format: "text" | "json";
  settings: Settings;
}

async function plan(targets: Target[], typecheck: boolean): Promise<CheckedResult> {
  const progress = new Progress();
  const isTyped = ({ file, foreignEncoding }: Target): boolean =>
    typecheck && !foreignEncoding && nearest(file, "tsconfig.json") !== undefined;
  const typed = new Set(targets.filter(isTyped));
  const plain = targets.filter((target) => !typed.has(target));
  try {
    let result: CheckedResult = {
      outcomes: new Map<string, Outcome>(),
      backedOut: [],
      problems: [],
    };
    if (typed.size > 0) {
      progress.show("Loading the TypeScript project");
      result = new CheckedMigration([...typed], progress).run();
    }
    const done = await runTasks(
      plain.map((job) => ({ kind: "migrate", job })),
      progress.counter("Migrating", plain.length),
    );
    for (const [index, { outcome, problem }] of done.entries()) {
      if (outcome) result.outcomes.set(plain[index]?.file ?? "", outcome);
      if (problem) result.problems.push(problem);
    }
    return result;
  } finally {
    progress.clear();
  }
}

/** The runtime goes first, so that no file ever imports one that is not there. */
function write({ target, outcome }: Change): void {
  const { file, bom, text } = target;
  if (fs.readFileSync(file, "utf8") !== bom + text) {
    throw new FileProblem("left untouched: it changed while the migration ran");
  }
  // A rename would get around a read-only mode.
  fs.accessSync(file, fs.constants.W_OK);
  for (const runtime of runtimesOf(outcome)) ensureRuntime(runtime);
  writeAtomically(file, bom + outcome.text);
}

export async function migrate(paths: string[], options: MigrateOptions): Promise<number> {
  const { codemods, dryRun, force, typecheck, format, settings } = options;
  const configs = new ProjectConfigs(settings, warn, options.config ? "required" : "none");
  const loaded = await loadTargets(paths, configs, codemods);
  if (!dryRun && !force) requireCleanTrees(loaded.targets.map(({ file }) => file));
  const { outcomes, backedOut, problems: failed } = await plan(loaded.targets, typecheck);
  const problems: Problem[] = [...loaded.problems, ...failed];
  const absent = new Set(
    [...outcomes.values()]
      .flatMap(runtimesOf)
      .map(({ path }) => path)
      .filter((path) => !fs.existsSync(path)),
  );

  const changes = loaded.targets.flatMap((target): Change[] => {
    const outcome = outcomes.get(target.file);
    if (!outcome) return [];
    try {
      const isChanged = outcome.text !== target.text;
      if (isChanged && target.foreignEncoding) throw encodingProblem(target.foreignEncoding);
      if (isChanged && !dryRun) write({ target, outcome });
      return [{ target, outcome }];
    } catch (error) {
      problems.push(problemWith(target.file, error));
      return [];
    }
  });
  const needed = changes
    .flatMap(({ outcome }) => runtimesOf(outcome))
    .filter(({ path }) => absent.has(path));
  const runtimes: RuntimeFile[] = [
    ...new Map(needed.map((runtime) => [runtime.path, runtime])).values(),
  ];
  const report = buildReport({ codemods, dryRun, changes, runtimes, backedOut, problems });
  const diff = dryRun ? unifiedDiff(changes, runtimes) : undefined;

  if (format === "json") {
    process.stdout.write(`${JSON.stringify({ ...report, diff }, undefined, 2)}\n`);
  } else {
    if (diff) process.stdout.write(colorDiff(diff));
    // In a dry run, standard output is a patch and nothing else.
    const stream = dryRun ? process.stderr : process.stdout;
    stream.write(summary(report, stream));
  }
  return problems.length > 0 ? 1 : 0;
}
