import fs from "node:fs";
import type ts from "typescript";
import { tsconfigFor } from "../../rules/project/config-files";
import { bisect, memoized } from "../../rules/syntax/collections";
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
import { keyOf, placed, withSharedChanges } from "../shared-changes";
import { type CompilerProject, type Overlay, loadProjects } from "./compiler";
import { ErrorWatch, type NewError, PRISTINE, type State, isReportedIn } from "./new-errors";
import { type Progress, displayPath } from "./terminal";

export type BackedOut = SiteRecord & { file: string; reason: string };

export interface CheckedResult {
  outcomes: Map<string, Outcome>;
  backedOut: BackedOut[];
  problems: Problem[];
}

type Rewritten = [Migration, AppliedSite];
type Migrations = ReadonlyMap<string, Migration>;

function finished(migrations: Migrations): State {
  const versions = withSharedChanges(migrations);
  return { versions, overlay: overlayOf(migrations, versions) };
}

function overlayOf(migrations: Migrations, versions: State["versions"] = migrations): Overlay {
  const overlay = new Map<string, string>();
  for (const [file, { text }] of versions) {
    if (text !== migrations.get(file)?.job.text) overlay.set(file, text);
  }
  for (const migration of migrations.values()) {
    for (const runtime of runtimesOf(migration)) {
      const { path } = runtime;
      if (!overlay.has(path) && !fs.existsSync(path)) overlay.set(path, runtimeText(runtime));
    }
  }
  return overlay.size > 0 ? overlay : PRISTINE;
}

function rewritesIn(migrations: Migrations): Rewritten[] {
  return [...migrations.values()].flatMap((migration) =>
    migration.applied.map((site): Rewritten => [migration, site]),
  );
}

/** The shortest run of leading items for which a test holds, given that it holds for all. */
function shortestPrefix<Item>(items: Item[], holds: (prefix: Item[]) => boolean): Item[] {
  return items.slice(0, bisect(items.length - 1, (last) => holds(items.slice(0, last + 1))) + 1);
}

export interface Workload {
  jobs: Job[];
  /** The files whose projects the compiler checks. */
  typed: string[];
  /** All files that the run may write. A shared change can need any of them. */
  writable: ReadonlyMap<string, Job>;
}

/** Migrates files together, and backs out each rewrite that makes the compiler report a new error. */
export class CheckedMigration {
  private readonly projects: Map<string, CompilerProject>;
  private readonly migrations = new Map<string, Migration>();
  private readonly vetoes = new Map<string, Map<string, { skip: number; reason: string }>>();
  private readonly backedOut: BackedOut[] = [];
  private readonly problems: Problem[] = [];
  private readonly watchOf = memoized((project: CompilerProject) => new ErrorWatch(project));
  private settled: State = { versions: new Map(), overlay: PRISTINE };

  constructor(
    private readonly work: Workload,
    private readonly progress: Progress,
  ) {
    this.projects = loadProjects(work.typed);
  }

  run(): CheckedResult {
    for (let { jobs } = this.work; jobs.length > 0; jobs = this.unshareable() ?? this.backOut()) {
      const fresh = jobs.map((job) => new Migration(job, { vetoes: this.vetoesIn(job.file) }));
      this.settled = this.settle(fresh, this.migrations);
    }
    const outcomes = new Map<string, Outcome>();
    for (const [file, { text, applied, left }] of this.migrations) {
      outcomes.set(file, { text: this.settled.versions.get(file)?.text ?? text, applied, left });
    }
    return { outcomes, backedOut: this.backedOut, problems: this.problems };
  }

  private vetoesIn(file: string): Map<string, { skip: number; reason: string }> {
    const vetoes = this.vetoes.get(file) ?? new Map<string, { skip: number; reason: string }>();
    this.vetoes.set(file, vetoes);
    return vetoes;
  }

  /** Takes all files through each pass together, so that one program serves them all. */
  private settle(fresh: Migration[], all: Map<string, Migration>): State {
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
    const isShared = rewritesIn(all).some(([, { shared }]) => shared.length > 0);
    return isShared ? finished(all) : { versions: all, overlay };
  }

  /** The jobs that shared changes bring in, and those that must do without one that cannot be made. */
  private unshareable(): Job[] | undefined {
    const jobs = new Set<Job>();
    for (const rewritten of rewritesIn(this.migrations)) {
      for (const change of rewritten[1].shared) {
        const job = this.work.writable.get(change.file);
        const host = this.migrations.get(change.file);
        const name = displayPath(change.file);
        if (job?.text !== change.text || this.problems.some(({ file }) => file === change.file)) {
          jobs.add(
            this.veto(rewritten, `it needs a change to ${name}, which this run leaves alone`),
          );
        } else if (!host) {
          jobs.add(job);
        } else if (!placed(change, host)) {
          jobs.add(
            this.veto(
              rewritten,
              `it needs a change to ${name}, where another rewrite is in the way`,
            ),
          );
        }
      }
    }
    return jobs.size > 0 ? [...jobs] : undefined;
  }

  private veto([{ job }, { id, way }]: Rewritten, reason: string): Job {
    this.vetoesIn(job.file).set(id, { skip: way + 1, reason });
    return job;
  }

  private sharing(key: string | undefined): Rewritten[] {
    return rewritesIn(this.migrations).filter(([, { shared }]) =>
      shared.some((change) => keyOf(change) === key),
    );
  }

  private programFor({ job, text }: Migration, overlay: Overlay): ts.Program | undefined {
    const program = this.projects.get(tsconfigFor(job.file)?.path ?? "")?.program(overlay);
    return program?.getSourceFile(job.file)?.text === text ? program : undefined;
  }

  /** The errors that the rewrites bring, looked for where they are likeliest before all is checked. */
  private objections(): NewError[] {
    const { overlay } = this.settled;
    const watches = [...this.projects.values()]
      .filter((project) =>
        [...overlay.keys()].some((file) => project.program(overlay).getSourceFile(file)),
      )
      .map(this.watchOf);
    const near = watches.flatMap((watch) => watch.near(this.settled));
    return near.length > 0 ? near : watches.flatMap((watch) => watch.far(this.settled));
  }

  /** Vetoes the causes of the new errors, and returns the jobs that have to run again. */
  private backOut(): Job[] {
    const { overlay } = this.settled;
    if (overlay.size === 0 || this.projects.size === 0) return [];
    this.progress.show("Checking the result with the compiler");
    const errors = this.objections();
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

    // The sites that share a change go together. A map's loop also visits what is added to it.
    for (const [{ shared }, [, error]] of blamed) {
      for (const [migration, site] of shared.flatMap((change) => this.sharing(keyOf(change)))) {
        if (!blamed.has(site)) blamed.set(site, [migration, error]);
      }
    }

    for (const [site, [migration, { code, message }]] of blamed) {
      const { codemod, rule, line } = site;
      const reason = `backed out, because the compiler reported TS${String(code)}: ${message}`;
      const { file } = this.veto([migration, site], reason);
      this.backedOut.push({ file, codemod, rule, line, reason });
    }
    return [...new Set([...blamed.values()].map(([{ job }]) => job))];
  }

  /** The rewrites that an error points at: the one around it, or all that need the runtime it is in. */
  private evidentCauses({ file, offset, writer }: NewError): Rewritten[] {
    const sharers = this.sharing(writer);
    if (sharers.length > 0) return sharers;
    const migration = this.migrations.get(file);
    if (!migration) {
      if (!this.settled.overlay.has(file)) return [];
      return rewritesIn(this.migrations).filter(([, { runtime }]) => runtime?.path === file);
    }
    const [site, ...others] = migration.applied.filter(({ claims }) =>
      claims.some(([from, to]) => from <= offset && offset <= to),
    );
    return site && others.length === 0 ? [[migration, site]] : [];
  }

  /** Bisects the changed files, and then the rewrites in one of them, for the cause of an error. */
  private search(error: NewError): Rewritten | undefined {
    const isReported = (state: State): boolean => isReportedIn(state, error);
    const changed = [...this.migrations]
      .filter(([, { applied }]) => applied.length > 0)
      .sort(([a], [b]) => Number(b === error.file) - Number(a === error.file));
    const files = shortestPrefix(changed, (some) => isReported(finished(new Map(some))));
    const culprit = files.at(-1)?.[1];
    if (!culprit) return undefined;
    const site = shortestPrefix(culprit.applied, (some) => {
      const trial = new Migration(culprit.job, {
        vetoes: this.vetoesIn(culprit.job.file),
        only: new Set(some.map(({ id }) => id)),
      });
      return isReported(this.settle([trial], new Map(files)));
    }).at(-1);
    return site && [culprit, site];
  }
}
