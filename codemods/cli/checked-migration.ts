import fs from "node:fs";
import type ts from "typescript";
import { tsconfigFor } from "../../rules/project/config-files";
import { bisect } from "../../rules/syntax/collections";
import {
  type AppliedSite,
  type Job,
  Migration,
  type Outcome,
  type SiteRecord,
  runtimesOf,
} from "../migration";
import { type Problem, problemWith } from "../problems";
import { runtimeText } from "../runtime-files";
import {
  type CompilerError,
  type CompilerProject,
  type Overlay,
  loadProjects,
  withoutOld,
} from "./compiler";
import type { Progress } from "./terminal";

export type BackedOut = SiteRecord & { file: string; reason: string };

export interface CheckedResult {
  outcomes: Map<string, Outcome>;
  backedOut: BackedOut[];
  problems: Problem[];
}

type NewError = CompilerError & { project: CompilerProject };
type Migrations = ReadonlyMap<string, Migration>;

const PRISTINE: Overlay = new Map();

function overlayOf(migrations: Migrations): Overlay {
  const overlay = new Map<string, string>();
  for (const [file, migration] of migrations) {
    if (migration.text !== migration.job.text) overlay.set(file, migration.text);
    for (const runtime of runtimesOf(migration)) {
      const { path } = runtime;
      if (!overlay.has(path) && !fs.existsSync(path)) overlay.set(path, runtimeText(runtime));
    }
  }
  return overlay.size > 0 ? overlay : PRISTINE;
}

/** The shortest run of leading items for which a test holds, given that it holds for all. */
function shortestPrefix<Item>(items: Item[], holds: (prefix: Item[]) => boolean): Item[] {
  return items.slice(0, bisect(items.length - 1, (last) => holds(items.slice(0, last + 1))) + 1);
}

/** Migrates with types, and backs out each rewrite that makes the compiler report a new error. */
export class CheckedMigration {
  private readonly projects: Map<string, CompilerProject>;
  private readonly migrations = new Map<string, Migration>();
  private readonly vetoes = new Map<string, Map<string, { skip: number; reason: string }>>();
  private readonly backedOut: BackedOut[] = [];
  private readonly problems: Problem[] = [];
  private settled: Overlay = PRISTINE;

  constructor(
    private readonly jobs: Job[],
    private readonly progress: Progress,
  ) {
    this.projects = loadProjects(jobs.map(({ file }) => file));
  }

  run(): CheckedResult {
    for (let jobs = this.jobs; jobs.length > 0; jobs = this.backOut()) {
      const fresh = jobs.map((job) => new Migration(job, { vetoes: this.vetoesIn(job.file) }));
      this.settled = this.settle(fresh, this.migrations);
    }
    return { outcomes: this.migrations, backedOut: this.backedOut, problems: this.problems };
  }

  private vetoesIn(file: string): Map<string, { skip: number; reason: string }> {
    const vetoes = this.vetoes.get(file) ?? new Map<string, { skip: number; reason: string }>();
    this.vetoes.set(file, vetoes);
    return vetoes;
  }

  /** Takes all files through each pass together, so that one program serves them all. */
  private settle(fresh: Migration[], all: Map<string, Migration>): Overlay {
    for (const migration of fresh) all.set(migration.job.file, migration);
    let overlay = overlayOf(all);
    for (let pending = fresh; pending.length > 0;) {
      const count = this.progress.counter("Migrating", pending.length);
      const current = overlay;
      const failures = this.problems.length;
      pending = pending.filter((migration) => {
        const { file } = migration.job;
        count();
        try {
          return migration.step(this.programFor(migration, current));
        } catch (error) {
          this.problems.push(problemWith(file, error));
          all.delete(file);
          return false;
        }
      });
      if (pending.length > 0 || this.problems.length > failures) overlay = overlayOf(all);
    }
    return overlay;
  }

  private programFor({ job, text }: Migration, overlay: Overlay): ts.Program | undefined {
    const program = this.projects.get(tsconfigFor(job.file)?.path ?? "")?.program(overlay);
    return program?.getSourceFile(job.file)?.text === text ? program : undefined;
  }

  private newErrors(
    project: CompilerProject,
    overlay: Overlay,
    migrations: Migrations,
    only?: Set<string>,
  ): NewError[] {
    const after = project.errors(overlay, only).map((error) => {
      const offset =
        migrations.get(error.file)?.history.origin(error.offset).offset ?? error.offset;
      return { ...error, offset, project };
    });
    if (after.length === 0) return [];
    const before = project.errors(PRISTINE, new Set(after.map(({ file }) => file)));
    // The standing errors cost a check of the whole project, so the files at hand are asked first.
    if (withoutOld(after, before).length === 0) return [];
    const fresh = withoutOld(after, project.standingErrors());
    return only ? withoutOld(fresh, before) : fresh;
  }

  /** Vetoes the causes of the new errors, and returns the jobs that have to run again. */
  private backOut(): Job[] {
    if (this.settled.size === 0) return [];
    this.progress.show("Checking the result with the compiler");
    const errors = [...this.projects.values()]
      .filter((project) =>
        [...this.settled.keys()].some((file) => project.program(this.settled).getSourceFile(file)),
      )
      .flatMap((project) => this.newErrors(project, this.settled, this.migrations));
    const blamed = new Map<AppliedSite, [Migration, NewError]>();
    for (const error of errors) {
      for (const [migration, site] of this.evidentCauses(error)) {
        if (!blamed.has(site)) blamed.set(site, [migration, error]);
      }
    }
    for (const error of errors) {
      if (blamed.size > 0) break;
      const found = this.search(error);
      if (found) blamed.set(found[1], [found[0], error]);
    }

    for (const [{ id, way, codemod, rule, line }, [{ job }, { code, message }]] of blamed) {
      const reason = `backed out, because the compiler reported TS${String(code)}: ${message}`;
      this.vetoesIn(job.file).set(id, { skip: way + 1, reason });
      this.backedOut.push({ file: job.file, codemod, rule, line, reason });
    }
    return [...new Set([...blamed.values()].map(([{ job }]) => job))];
  }

  /** The rewrites that an error points at: the one around it, or all that need the runtime it is in. */
  private evidentCauses({ file, offset }: NewError): [Migration, AppliedSite][] {
    const migration = this.migrations.get(file);
    if (!migration) {
      const isNewRuntime = this.settled.has(file);
      return [...(isNewRuntime ? this.migrations.values() : [])].flatMap((user) =>
        user.applied
          .filter(({ runtime }) => runtime?.path === file)
          .map((site): [Migration, AppliedSite] => [user, site]),
      );
    }
    const [site, ...others] = migration.applied.filter(({ claims }) =>
      claims.some(([from, to]) => from <= offset && offset <= to),
    );
    return site && others.length === 0 ? [[migration, site]] : [];
  }

  /** Bisects the changed files, and then the rewrites in one of them, for the cause of an error. */
  private search(error: NewError): [Migration, AppliedSite] | undefined {
    let only: Set<string> | undefined = new Set([error.file]);
    const isReported = (migrations: Migrations, overlay: Overlay): boolean =>
      this.newErrors(error.project, overlay, migrations, only).some(
        ({ file, offset }) => file === error.file && offset === error.offset,
      );
    // Some errors show only in a check of all files, and some only after the rules have asked for types.
    if (!isReported(this.migrations, overlayOf(this.migrations))) {
      only = undefined;
      if (!isReported(this.migrations, overlayOf(this.migrations))) return undefined;
    }
    const changed = [...this.migrations]
      .filter(([, { applied }]) => applied.length > 0)
      .sort(([a], [b]) => Number(b === error.file) - Number(a === error.file));
    const files = shortestPrefix(changed, (some) =>
      isReported(new Map(some), overlayOf(new Map(some))),
    );
    const culprit = files.at(-1)?.[1];
    if (!culprit) return undefined;
    const site = shortestPrefix(culprit.applied, (some) => {
      const trial = new Migration(culprit.job, {
        vetoes: this.vetoesIn(culprit.job.file),
        only: new Set(some.map(({ id }) => id)),
      });
      const migrations = new Map(files);
      return isReported(migrations, this.settle([trial], migrations));
    }).at(-1);
    return site && [culprit, site];
  }
}
