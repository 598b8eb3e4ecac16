import fs from "node:fs";
import type { Codemod } from "../../rules/codemod-names";
import type { RuntimeFile } from "../../rules/project/runtime-location";
import type { Settings } from "../../rules/project/settings";
import { ProjectConfigs } from "../eslint-config";
import { type Job, runtimesOf } from "../migration";
import type { CheckedResult } from "./checked-migration";
import { colorDiff, unifiedDiff } from "./diff";
import { Formatting } from "./formatting";
import { requireCleanTrees } from "./git";
import { chooseSuggestions, requireTerminal } from "./interactive";
import { plan } from "./planning";
import { type Change, buildReport } from "./report";
import { summary } from "./summary";
import { type Target, loadTargets } from "./targets";
import { warn } from "./terminal";
import { writeChanges } from "./writing";

export interface MigrateOptions {
  codemods: readonly Codemod[];
  dryRun: boolean;
  force: boolean;
  typecheck: boolean;
  unsafe?: boolean;
  interactive?: boolean;
  /** Whether the project's own code may be run: its configs, and its tools. */
  config: boolean;
  format: "text" | "json";
  settings: Settings;
}

async function planAsAsked(targets: Target[], options: MigrateOptions): Promise<CheckedResult> {
  const planWith = (asked: (file: string) => Pick<Job, "suggestions">): Promise<CheckedResult> =>
    plan(
      targets.map((target) => ({ ...target, ...asked(target.file), mayShare: true })),
      options.typecheck,
    );
  if (!options.interactive) return planWith(() => (options.unsafe ? { suggestions: "all" } : {}));
  const fixed = await planWith(() => ({ suggestions: [] }));
  const accepted = await chooseSuggestions(fixed.outcomes);
  return accepted.size > 0
    ? planWith((file) => ({ suggestions: accepted.get(file) ?? [] }))
    : fixed;
}

function runtimesNeededBy(changes: Change[]): RuntimeFile[] {
  const needed = changes.flatMap(({ outcome }) => runtimesOf(outcome));
  return [...new Map(needed.map((runtime) => [runtime.path, runtime])).values()];
}

export async function migrate(paths: string[], options: MigrateOptions): Promise<number> {
  const { codemods, dryRun, force, format, settings } = options;
  if (options.interactive) requireTerminal();
  const configs = new ProjectConfigs(settings, warn, options.config ? "required" : "none");
  const loaded = await loadTargets(paths, configs, codemods);
  if (!dryRun && !force) requireCleanTrees(loaded.targets.map(({ file }) => file));
  const { outcomes, backedOut, problems: failed } = await planAsAsked(loaded.targets, options);
  const planned = loaded.targets.flatMap((target): Change[] => {
    const outcome = outcomes.get(target.file);
    return outcome ? [{ target, outcome }] : [];
  });
  const existing = new Set(
    runtimesNeededBy(planned)
      .map(({ path }) => path)
      .filter((path) => fs.existsSync(path)),
  );

  const formatted = options.config ? await new Formatting().changes(planned) : planned;
  const { changes, problems: unwritten } = writeChanges(formatted, dryRun);
  const problems = [...loaded.problems, ...failed, ...unwritten];
  const runtimes = runtimesNeededBy(changes).filter(({ path }) => !existing.has(path));
  const { skipped } = loaded;
  const report = buildReport({ codemods, dryRun, changes, runtimes, backedOut, problems, skipped });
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
