import { holdProjectStill, nearest } from "../../rules/project/config-files";
import { isComponent } from "../../rules/syntax/components";
import type { Outcome } from "../migration";
import type { Problem } from "../problems";
import type { CheckedResult } from "./checked-migration";
import { tuneForRules } from "./engine-tuning";
import { runTasks } from "./pool";
import type { Target } from "./targets";
import { Progress } from "./terminal";

/** Works out what becomes of each file, and writes nothing. */
export async function plan(targets: Target[], typecheck: boolean): Promise<CheckedResult> {
  const letGo = holdProjectStill();
  const progress = new Progress();
  const writable = targets.filter(({ foreignEncoding }) => !foreignEncoding);
  const typed = new Set(
    writable.filter(
      ({ file }) => typecheck && !isComponent(file) && nearest(file, "tsconfig.json") !== undefined,
    ),
  );
  const plain = targets.filter((target) => !typed.has(target));
  const jobs = [...typed];
  const outcomes = new Map<string, Outcome>();
  const problems = new Map<string, Problem>();
  try {
    const done = await runTasks(
      plain.map((job) => ({ kind: "migrate", job })),
      progress.counter("Migrating", plain.length),
    );
    for (const [index, target] of plain.entries()) {
      const { outcome, problem } = done[index] ?? {};
      if (problem) problems.set(target.file, problem);
      // A file that needs a shared change cannot be settled by itself.
      else if (outcome?.applied.some(({ shared }) => shared.length > 0)) jobs.push(target);
      else if (outcome) outcomes.set(target.file, outcome);
    }
    if (jobs.length === 0) return { outcomes, backedOut: [], problems: [...problems.values()] };
    if (typed.size > 0) progress.show("Loading the TypeScript project");
    const { CheckedMigration } = await import("./checked-migration.js");
    tuneForRules();
    const work = {
      jobs,
      typed: [...typed].map(({ file }) => file),
      writable: new Map(writable.map((target) => [target.file, target])),
    };
    const together = new CheckedMigration(work, progress).run();
    for (const problem of together.problems) problems.set(problem.file, problem);
    return {
      outcomes: new Map([...outcomes, ...together.outcomes]),
      backedOut: together.backedOut,
      problems: [...problems.values()],
    };
  } finally {
    letGo();
    progress.clear();
  }
}
