// The project's folders and files, read once for all that look through them.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { default as createIgnore, Ignore } from "ignore";
import { lazy } from "../syntax/collections";
import { briefly, nearest } from "./config-files";

export interface Content {
  /** Changes whenever the file is written. */
  stamp: string;
  /** Nothing for a file so large that it must be generated. */
  bytes: Buffer | undefined;
}

const MAX_BYTES = 1_000_000;

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // What cannot be read holds nothing that we know of.
    return [];
  }
}

export function stampFrom(stats: fs.Stats | undefined): string {
  return stats ? `${String(stats.size)},${String(stats.mtimeMs)},${String(stats.ctimeMs)}` : "";
}

const contents = new Map<string, Content>();

/** The same object for as long as the file is unchanged. Nothing if it cannot be read. */
export const contentOf = briefly((file): Content => {
  const stats = fs.statSync(file);
  const [stamp, known] = [stampFrom(stats), contents.get(file)];
  if (known?.stamp === stamp) return known;
  const content = { stamp, bytes: stats.size > MAX_BYTES ? undefined : fs.readFileSync(file) };
  contents.set(file, content);
  return content;
});

/** A `.gitignore`, and the length of its folder's path. */
type Ignores = [patterns: Ignore, offset: number];

const ignore = lazy(() => createRequire(__filename)("ignore") as typeof createIgnore);

function withSeparator(folder: string): string {
  return folder.endsWith(path.sep) ? folder : folder + path.sep;
}

function ignoresIn(folder: string): Ignores[] {
  const text = contentOf(path.join(folder, ".gitignore"))?.bytes?.toString() ?? "";
  const patterns = text.replace(/^\uFEFF/, "");
  if (patterns === "") return [];
  return [[ignore()({ allowRelativePaths: true }).add(patterns), withSeparator(folder).length]];
}

/** Those of the folders above, up to the top of the repository. The nearest comes first. */
function ignoresAbove(folder: string): Ignores[] {
  const isBelowTop = !fs.existsSync(path.join(folder, ".git")) && nearest(folder, ".git");
  const parent = path.dirname(folder);
  return isBelowTop ? [...ignoresIn(parent), ...ignoresAbove(parent)] : [];
}

function isIgnored(entry: string, ignores: Ignores[]): boolean {
  for (const [patterns, offset] of ignores) {
    const { ignored, unignored } = patterns.test(entry.slice(offset).replaceAll(path.sep, "/"));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The plain files under a folder that no `.gitignore` names, through the entries that pass a test. */
export function unignoredUnder(root: string, accepts: (entry: fs.Dirent) => boolean): string[] {
  const files: string[] = [];
  const visit = (folder: string, outer: Ignores[]): void => {
    const entries = entriesOf(folder);
    const hasOwn = entries.some(({ name }) => name === ".gitignore");
    const ignores = hasOwn ? [...ignoresIn(folder), ...outer] : outer;
    for (const entry of entries.filter(accepts)) {
      const full = withSeparator(folder) + entry.name;
      if (entry.isFile() && !isIgnored(full, ignores)) files.push(full);
      else if (entry.isDirectory() && !isIgnored(full + path.sep, ignores)) visit(full, ignores);
    }
  };
  visit(root, ignoresAbove(root));
  return files;
}
