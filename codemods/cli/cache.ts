import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { foldersAbove, nearest } from "../../rules/project/config-files";
import { stampFrom } from "../../rules/project/disk";
import { type HabitIndex, habitIndexFor } from "../../rules/project/habit-index";
import { specifiersIn } from "../../rules/project/import-cycles";
import { resolveModule } from "../../rules/project/modules";
import type { Reliance } from "../../rules/project/reliance";
import { lazy, memoized, memoizedIn } from "../../rules/syntax/collections";
import { writeAtomically } from "../atomic-write";
import type { Job } from "../migration";
import { messageOf } from "../problems";
import { isSourceFile } from "../source-files";
import { entriesIn } from "./discovery";
import { repositoryOf } from "./git";
import type { TaskResult } from "./tasks";
import { displayPath, warn } from "./terminal";

/** Digests of the project's habits: of all, which is quick to compare, and of those that a file names. */
interface Habits {
  all: string;
  named: string;
}

/** The results by file, each with a digest of all that it rests on. */
type Entries = Record<string, { digest: string; habits: Habits; result: TaskResult } | undefined>;

/** By file, something that changes whenever it is written. */
type Stamps = Record<string, string | undefined>;

interface Stored {
  build: string;
  stamps: Stamps;
  /** By source file, a digest of what it imports. It is kept only while a result rests on that. */
  importLists: Stamps;
  entries: Entries;
}

interface ProjectState {
  /** Changes with the manifests and the configs of tools, on which any report may rest. */
  setup: string;
  /** Changes when a file comes or goes, and with any that is no source. */
  layout: string;
  stamps: Stamps;
}

const SETUP_FILE = /^(package|[jt]sconfig.*)\.json$|^pnpm-workspace\.|\.config\.|^\.\w+rc\b/;

function digestOf(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64");
}

function digestOfText(text = ""): string {
  return createHash("sha256").update(text).digest("base64");
}

function textOf(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

/** Another build of the command may report other things, and keep them in another shape. */
const build = lazy(() => digestOfText(textOf(__filename)));

function stampOf(file: string): string {
  return stampFrom(fs.lstatSync(file, { throwIfNoEntry: false }));
}

/** Many results rest on the same few files that git does not list. */
const unlistedStamp = memoizedIn((_: ResultCache, file: string) => stampOf(file));

const habitsByName = memoized(
  ({ leads }: HabitIndex) =>
    new Map(
      [...leads].map(([name, all]) => [
        name,
        digestOf(all.map(([file, stops]) => [file, ...stops])),
      ]),
    ),
);

const digestOfIndex = memoized((index: HabitIndex) => digestOf([...habitsByName(index)]));

function allHabits({ habits }: Reliance): string {
  const indexes = habits.map((file) => habitIndexFor(file));
  return indexes.map((index) => index && digestOfIndex(index)).join();
}

function countsFor([file, name]: Reliance["counts"][number]): unknown {
  return habitIndexFor(file)?.talliesOf(name);
}

/** How the project brackets each name that a file mentions. */
function habitsFor(file: string, text = ""): string[] {
  const index = habitIndexFor(file);
  const habits = index ? habitsByName(index) : new Map<string, string>();
  return [...new Set(text.match(/[\w$#]+/g)?.filter((name) => habits.has(name)))].flatMap(
    (name) => habits.get(name) ?? [],
  );
}

function namedHabits({ file, text }: Job, { habits }: Reliance): string {
  return digestOf(habits.map((at) => habitsFor(at, at === file ? text : textOf(at))));
}

/** As far out as the rules look: the repository, or else the outermost package. */
function rootOf(file: string): string {
  const isPackage = (folder: string): boolean => fs.existsSync(path.join(folder, "package.json"));
  return repositoryOf(file) ?? [...foldersAbove(file)].findLast(isPackage) ?? path.dirname(file);
}

function stateOf(roots: Set<string>): ProjectState {
  const files = [...roots].flatMap(entriesIn).sort();
  const setup = files.filter((file) => SETUP_FILE.test(path.basename(file)));
  const stamps = Object.fromEntries(files.map((file) => [file, stampOf(file)]));
  return {
    layout: digestOf(files.map((file) => (isSourceFile(file) ? file : [file, stamps[file]]))),
    stamps,
    setup: digestOf(setup, setup.map(textOf)),
  };
}

/** The results of earlier runs of `check`. One is used only while all that it rests on is unchanged. */
export class ResultCache {
  private readonly importDigests = new Map<string, string>();
  private readonly used = new Set<string>();
  /** A match can have come only into a file that was written since the results were stored. */
  private readonly editedTexts = lazy(() =>
    Object.keys(this.state.stamps)
      .filter((file) => isSourceFile(file) && this.state.stamps[file] !== this.earlier.stamps[file])
      .map((file) => textOf(file) ?? ""),
  );

  private readonly importLists = lazy((): Stamps => {
    const { stamps } = this.state;
    const digestFor = (file: string): string =>
      (stamps[file] === this.earlier.stamps[file] ? this.earlier.importLists[file] : undefined) ??
      digestOfText(specifiersIn(textOf(file) ?? "").join("\n"));
    const files = Object.keys(stamps).filter(isSourceFile);
    return Object.fromEntries(files.map((file) => [file, digestFor(file)]));
  });
  private readonly importGraph = lazy(() => digestOf(this.importLists()));

  private constructor(
    private readonly file: string,
    private readonly earlier: Stored,
    private readonly state: ProjectState,
  ) {}

  static open(jobs: Job[]): ResultCache {
    const manifest = path.resolve("package.json");
    const home = path.dirname(nearest(manifest, "package.json") ?? manifest);
    const file = path.join(home, "node_modules/.cache/crosscut/check.json");
    const byFolder = new Map(jobs.map((job) => [path.dirname(job.file), job.file]));
    const roots = new Set([...byFolder.values()].map(rootOf));
    let earlier: Stored = { build: build(), stamps: {}, importLists: {}, entries: {} };
    try {
      const stored = JSON.parse(fs.readFileSync(file, "utf8")) as Stored;
      if (stored.build === build()) earlier = stored;
    } catch {
      // A cache that is absent or damaged is an empty one.
    }
    return new ResultCache(file, earlier, stateOf(roots));
  }

  resultFor(job: Job): TaskResult | undefined {
    const { digest, habits, result } = this.earlier.entries[job.file] ?? {};
    const reliance = result?.reliance;
    if (!reliance || !habits || digest !== this.digest(job, reliance)) return undefined;
    const all = allHabits(reliance);
    if (habits.all !== all && habits.named !== namedHabits(job, reliance)) return undefined;
    habits.all = all;
    const isNew = (pattern: string): boolean =>
      this.editedTexts().some((text) => new RegExp(pattern).test(text));
    if (reliance.searches.some(isNew)) return undefined;
    this.used.add(job.file);
    return result;
  }

  save(fresh: Map<Job, TaskResult | undefined>): void {
    if (fresh.size === 0) return;
    for (const [job, result] of fresh) {
      this.used.add(job.file);
      this.earlier.entries[job.file] = result?.reliance && {
        digest: this.digest(job, result.reliance),
        habits: { all: allHabits(result.reliance), named: namedHabits(job, result.reliance) },
        result,
      };
    }
    // The rules may have read a file before an edit, and the digest after it.
    const { stamps } = this.state;
    if (Object.keys(stamps).some((file) => stampOf(file) !== stamps[file])) return;
    // A search that this run has not held against the edits cannot be vouched for by the new stamps.
    const kept = Object.entries(this.earlier.entries).filter(
      ([file, entry]) =>
        this.used.has(file) ||
        (entry?.result.reliance?.searches.length === 0 && fs.existsSync(file)),
    );
    const needsGraph = kept.some(([, entry]) => entry?.result.reliance?.needsImportGraph);
    const importLists = needsGraph ? this.importLists() : {};
    const stored: Stored = {
      build: build(),
      stamps,
      importLists,
      entries: Object.fromEntries(kept),
    };
    try {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      fs.writeFileSync(path.join(path.dirname(this.file), ".gitignore"), "*\n");
      writeAtomically(this.file, JSON.stringify(stored));
    } catch (error) {
      warn(`${displayPath(this.file)} cannot be written: ${messageOf(error)}`);
    }
  }

  private digest({ text, config, countsStrict }: Job, reliance: Reliance): string {
    const imported = reliance.imports.map(([importer, specifier]) => {
      const found = resolveModule(importer, specifier);
      if (found === undefined) return undefined;
      const digest = this.importDigests.get(found) ?? found + digestOfText(textOf(found));
      this.importDigests.set(found, digest);
      return digest;
    });
    const { setup, layout, stamps } = this.state;
    const files = reliance.files.map((other) => stamps[other] ?? unlistedStamp(this, other));
    const around = [
      reliance.needsLayout && layout,
      reliance.needsImportGraph && this.importGraph(),
    ];
    return digestOf(
      digestOfText(text),
      config,
      countsStrict,
      setup,
      imported,
      reliance.counts.map(countsFor),
      files,
      around,
    );
  }
}
