import fs from "node:fs";
import path from "node:path";
import type { Codemod } from "../../rules/codemod-names";
import { isInside } from "../../rules/project/config-files";
import type { ProjectConfigs } from "../eslint-config";
import type { Job } from "../migration";
import { type Problem, UsageError, problemWith } from "../problems";
import { type SourceText, isSourceFile, readSource } from "../source-files";
import { unignoredFiles } from "./git";

export type Target = Job & SourceText;

async function glob(
  pattern: string,
  cwd: string,
  options: { gitignore?: boolean; deep?: number },
): Promise<string[]> {
  const { globby } = await import("globby");
  const found = await globby(pattern, {
    cwd,
    dot: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: ["**/node_modules/**", "**/.git/**"],
    ...options,
  });
  return found.map((name) => path.resolve(cwd, name));
}

/** The source files in a folder. Links are left out: what they lead to is either here too, or out of bounds. */
export async function sourceFilesIn(folder: string): Promise<string[]> {
  const files = unignoredFiles(folder) ?? (await glob("**", folder, { gitignore: true }));
  return files.filter(
    (file) =>
      isSourceFile(file) &&
      !path.relative(folder, file).split(path.sep).includes("node_modules") &&
      fs.lstatSync(file, { throwIfNoEntry: false })?.isFile(),
  );
}

async function expand(
  given: string,
  listing: (folder: string) => Promise<Set<string>>,
): Promise<string[]> {
  const stats = fs.statSync(given, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return [...(await listing(fs.realpathSync(given)))];
  const named = stats
    ? [path.resolve(given)]
    : await glob(given.replaceAll(path.sep, "/"), process.cwd(), {});
  const files: string[] = [];
  for (const name of named) {
    const folder = fs.realpathSync(path.dirname(name));
    const file = path.join(folder, path.basename(name));
    const isLinkedOut = isInside(process.cwd(), name) && !isInside(fs.realpathSync("."), file);
    if (!isLinkedOut && (await listing(folder)).has(file)) files.push(file);
  }
  return files;
}

async function findFiles(paths: string[]): Promise<string[]> {
  const listings = new Map<string, Set<string>>();
  const listing = async (folder: string): Promise<Set<string>> => {
    const isDependency = path.relative(".", folder).split(path.sep).includes("node_modules");
    const files = listings.get(folder) ?? new Set(isDependency ? [] : await sourceFilesIn(folder));
    listings.set(folder, files);
    return files;
  };
  const files = new Set<string>();
  for (const given of paths.length > 0 ? paths : ["."]) {
    const found = await expand(given, listing);
    if (found.length === 0) {
      const rest = fs.existsSync(given)
        ? " Declaration files, minified files, links, node_modules and what git ignores are skipped."
        : "";
      throw new UsageError(`No JavaScript or TypeScript file matches "${given}".${rest}`);
    }
    for (const file of found) files.add(file);
  }
  return [...files].sort();
}

/** Reads the files that the paths name, each with its config. */
export async function loadTargets(
  paths: string[],
  configs: ProjectConfigs,
  codemods: readonly Codemod[],
): Promise<{ targets: Target[]; problems: Problem[] }> {
  const targets: Target[] = [];
  const problems: Problem[] = [];
  for (const file of await findFiles(paths)) {
    try {
      const config = await configs.configFor(file);
      if (config) targets.push({ file, config, codemods, ...readSource(file) });
    } catch (error) {
      problems.push(problemWith(file, error));
    }
  }
  return { targets, problems };
}
