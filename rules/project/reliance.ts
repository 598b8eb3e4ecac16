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
  /** The words that the project was searched for. */
  words: string[];
  /** The files that held those words, and those read to learn what the project can run. */
  files: string[];
  /** Whether it matters which files there are, and what those hold that are no source. */
  needsLayout: boolean;
  /** Whether any file of the project may matter. */
  isProjectWide: boolean;
}

export const HABITS = Symbol("habits");
export const TOOLCHAIN = Symbol("toolchain");
export const WHOLE_PROJECT = Symbol("whole project");

interface Search {
  word: string;
  holders: string[];
}

interface Count {
  counted: string;
}

/** A text is the specifier of an import. */
type Need = string | Search | Count | typeof HABITS | typeof TOOLCHAIN | typeof WHOLE_PROJECT;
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
    words: [],
    files: [],
    needsLayout: false,
    isProjectWide: false,
  };
  const files = new Set<string>();
  const pending = [...needs];
  const reached = new Set<string>();
  for (const [file, own] of pending) {
    reliance.isProjectWide ||= own.has(WHOLE_PROJECT);
    if (own.has(HABITS)) reliance.habits.push(file);
    reliance.needsLayout ||= own.has(TOOLCHAIN);
    for (const need of [...own].filter((need) => typeof need === "object")) {
      if ("counted" in need) {
        reliance.counts.push([file, need.counted]);
      } else {
        reliance.needsLayout = true;
        reliance.words.push(need.word);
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
