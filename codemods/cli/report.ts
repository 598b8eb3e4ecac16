import type { Codemod } from "../../rules/codemod-names";
import type { RuntimeFile } from "../../rules/project/runtime-location";
import type { Form } from "../forms";
import type { Outcome, SiteRecord } from "../migration";
import type { Problem } from "../problems";
import type { BackedOut } from "./checked-migration";
import type { Skipped, Target } from "./targets";
import { displayPath } from "./terminal";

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
  migrated: (Entry & { grade: "fix" | "suggestion"; form: Form; doubt: string | undefined })[];
  left: (Entry & { reason: string; grade: "suggestion" | "none"; form: Form | undefined })[];
  backedOut: (Entry & { reason: string })[];
  problems: Problem[];
  skipped: Skipped[];
}

function listed<Item extends { file: string; line?: number | undefined }>(items: Item[]): Item[] {
  return items
    .map((item) => ({ ...item, file: displayPath(item.file) }))
    .sort(
      (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || (a.line ?? 0) - (b.line ?? 0),
    );
}

function migratedIn({ target: { file }, outcome: { applied } }: Change): Report["migrated"] {
  // A rewrite that another has reworked counts once, in the form that it ended in.
  const finalForms = new Map<string, Form>();
  for (const { id, reworks, form } of applied.toReversed()) {
    if (reworks !== undefined) finalForms.set(reworks, finalForms.get(id) ?? form);
  }
  return applied
    .filter(({ reworks }) => reworks === undefined)
    .map(({ id, line, codemod, rule, form, doubt }) => ({
      file,
      line,
      codemod,
      rule,
      grade: doubt === undefined ? "fix" : "suggestion",
      form: finalForms.get(id) ?? form,
      doubt,
    }));
}

function leftIn({ target: { file }, outcome }: Change): Report["left"] {
  return outcome.left.map(({ offer, ...site }) => ({
    file,
    ...site,
    grade: offer ? "suggestion" : "none",
    form: offer?.form,
  }));
}

export function buildReport(run: {
  codemods: readonly Codemod[];
  dryRun: boolean;
  changes: Change[];
  runtimes: RuntimeFile[];
  backedOut: BackedOut[];
  problems: Problem[];
  skipped: Skipped[];
}): Report {
  const migrated = run.changes.flatMap(migratedIn);
  const left = run.changes.flatMap(leftIn);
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
    skipped: listed(run.skipped),
  };
}
