import fs from "node:fs";
import path from "node:path";
import { UNREAD_SOURCE } from "../../rules/knowledge/foreign-files";
import { isInside } from "../../rules/project/config-files";
import { unignoredUnder } from "../../rules/project/disk";
import { UsageError } from "../problems";
import { isSourceFile } from "../source-files";
import { unignoredFiles } from "./git";

export interface Found {
  /** Each source file, with the folder that the search for it started in. */
  files: Map<string, string>;
  /** Source of a kind that cannot be read. */
  unread: Set<string>;
  repositories: Set<string>;
}

async function glob(pattern: string, cwd: string): Promise<string[]> {
  const { globby } = await import("globby");
  const found = await globby(pattern, {
    cwd,
    dot: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: ["**/node_modules/**", "**/.git/**"],
  });
  return found.map((name) => path.resolve(cwd, name));
}

/** All under a folder that is not ignored. Git lists a nested repository as one entry. */
export function entriesIn(folder: string): string[] {
  const entries =
    unignoredFiles(folder) ??
    unignoredUnder(folder, ({ name }) => name !== "node_modules" && name !== ".git");
  return entries.filter(
    (entry) => !entry.slice(folder.length).split(path.sep).includes("node_modules"),
  );
}

/** Links are left out: what they lead to is either here too, or out of bounds. */
export function isPlainFile(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}

function isUnreadSource(file: string): boolean {
  if (!UNREAD_SOURCE.test(file) || !isPlainFile(file)) return false;
  if (!/\.html?$/i.test(file)) return true;
  return /<script\b(?![^>]*(json|importmap))[^>]*>\s*[^\s<]/i.test(fs.readFileSync(file, "utf8"));
}

type Listing = (folder: string) => Set<string>;

/** The entries that a path or a glob stands for, and the folder that it names outright. */
async function expand(given: string, listing: Listing): Promise<[string[], string]> {
  const stats = fs.statSync(given, { throwIfNoEntry: false });
  if (stats?.isDirectory()) {
    const folder = fs.realpathSync(given);
    return [[...listing(folder)], folder];
  }
  const pattern = given.replaceAll(path.sep, "/");
  const named = stats ? [path.resolve(given)] : await glob(pattern, process.cwd());
  const files: string[] = [];
  for (const name of named) {
    const folder = fs.realpathSync(path.dirname(name));
    const file = path.join(folder, path.basename(name));
    const isLinkedOut = isInside(process.cwd(), name) && !isInside(fs.realpathSync("."), file);
    if (!isLinkedOut && listing(folder).has(file)) files.push(file);
  }
  const base = path.dirname(stats ? given : pattern.replace(/[*?{[(!].*/, "*"));
  return [files, fs.existsSync(base) ? fs.realpathSync(base) : process.cwd()];
}

export async function findFiles(paths: string[]): Promise<Found> {
  const listings = new Map<string, Set<string>>();
  const listing: Listing = (folder) => {
    const isDependency = path.relative(".", folder).split(path.sep).includes("node_modules");
    const entries = listings.get(folder) ?? new Set(isDependency ? [] : entriesIn(folder));
    listings.set(folder, entries);
    return entries;
  };
  const found: Found = { files: new Map(), unread: new Set(), repositories: new Set() };
  for (const given of paths.length > 0 ? paths : ["."]) {
    const [entries, start] = await expand(given, listing);
    let matches = 0;
    for (const entry of entries) {
      if (isSourceFile(entry) && isPlainFile(entry)) found.files.set(entry, start);
      else if (isUnreadSource(entry)) found.unread.add(entry);
      else if (fs.existsSync(path.join(entry, ".git")) && !fs.lstatSync(entry).isSymbolicLink()) {
        found.repositories.add(path.resolve(entry));
      } else continue;
      matches += 1;
    }
    if (matches === 0) {
      const rest = fs.existsSync(given)
        ? " Declaration files, minified files, links, node_modules and what git ignores are skipped."
        : "";
      throw new UsageError(`No JavaScript or TypeScript file matches "${given}".${rest}`);
    }
  }
  return found;
}
