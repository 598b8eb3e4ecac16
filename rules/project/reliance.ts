// Notes what a file's reports rest on besides its own text, so that `check --cache` knows when they are stale.
import { toolFilesRead } from "./config-files";
import { resolveModule } from "./modules";

export interface Reliance {
  /** Each import that was followed, as the importing file and the specifier. */
  imports: [importer: string, specifier: string][];
  /** The files for whose calls the project's habits were looked up. */
  habits: string[];
  /** The names whose calls were counted all over the project of a file. */
  counts: [file: string, name: string][];
  /** The patterns that the project was searched for. */
  searches: string[];
  /** The files that matched those, and those read to learn what the project can run. */
  files: string[];
  /** Whether it matters which files there are, and what those hold that are no source. */
  needsLayout: boolean;
  /** Whether it matters what any file of the project imports. */
  needsImportGraph: boolean;
}

export const HABITS = Symbol("habits");
export const TOOLCHAIN = Symbol("toolchain");
export const IMPORT_GRAPH = Symbol("import graph");

interface Search {
  pattern: RegExp;
  holders: string[];
}

interface Count {
  counted: string;
}

/** A text is the specifier of an import. */
type Need = string | Search | Count | typeof HABITS | typeof TOOLCHAIN | typeof IMPORT_GRAPH;
type Needs = Map<string, Set<Need>>;

/** What is learnt of an imported file is kept for later lints, and so must be what that rested on. */
const needsOfImported: Needs = new Map();
let current: { file: string; needs: Needs } | undefined;

function add(needs: Needs, file: string, need: Need): void {
  needs.set(file, (needs.get(file) ?? new Set<Need>()).add(need));
}

/** Whatever reads other source files on behalf of one calls this first. */
export function relyOn(file: string, need: Need): void {
  if (!current) return;
  add(current.needs, file, need);
  if (file !== current.file) add(needsOfImported, file, need);
}

function relianceFrom(needs: Needs): Reliance {
  const reliance: Reliance = {
    imports: [],
    habits: [],
    counts: [],
    searches: [],
    files: [],
    needsLayout: false,
    needsImportGraph: false,
  };
  const files = new Set<string>();
  const pending = [...needs];
  const reached = new Set<string>();
  for (const [file, own] of pending) {
    reliance.needsImportGraph ||= own.has(IMPORT_GRAPH);
    if (own.has(HABITS)) reliance.habits.push(file);
    reliance.needsLayout ||= own.has(TOOLCHAIN) || own.has(IMPORT_GRAPH);
    for (const need of [...own].filter((need) => typeof need === "object")) {
      if ("counted" in need) {
        reliance.counts.push([file, need.counted]);
      } else {
        reliance.needsLayout = true;
        if (!reliance.searches.includes(need.pattern.source)) {
          reliance.searches.push(need.pattern.source);
        }
        for (const holder of need.holders) files.add(holder);
      }
    }
    for (const specifier of [...own].filter((need) => typeof need === "string")) {
      reliance.imports.push([file, specifier]);
      const imported = resolveModule(file, specifier);
      if (imported === undefined || reached.has(imported)) continue;
      reached.add(imported);
      pending.push([imported, needsOfImported.get(imported) ?? new Set()]);
    }
  }
  return { ...reliance, files: reliance.needsLayout ? [...files, ...toolFilesRead] : [] };
}

export function withReliance<Result>(file: string, lint: () => Result): [Result, Reliance] {
  const needs: Needs = new Map();
  current = { file, needs };
  try {
    return [lint(), relianceFrom(needs)];
  } finally {
    current = undefined;
  }
}
