import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as globbyModule from "globby";
import { TEMPLATE_EXTENSIONS, UNSEARCHED_FOLDERS } from "../knowledge/reflection";
import { briefly, foldersAbove } from "./config-files";
import type { Project } from "./project";
import { relyOn } from "./reliance";
import { statedFormat } from "./runtime-location";

export interface ProjectFile {
  /** Relative to the project. */
  name: string;
  file: string;
  text: string;
}

type Place = Pick<Project, "file" | "root">;

/** Anything larger is generated. */
const MAX_BYTES = 1_000_000;
const HEADING_LENGTH = 400;
const EXTENSIONS = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", ...TEMPLATE_EXTENSIONS];

/** The outermost package of the repository, whose other packages may use this one. */
function searchRoot({ file, root }: Place): string {
  let outermost = root;
  for (const folder of foldersAbove(file)) {
    if (fs.existsSync(path.join(folder, "package.json"))) outermost = folder;
    if (fs.existsSync(path.join(folder, ".git"))) return outermost;
  }
  return root;
}

interface Content {
  name: string;
  stamp: string;
  bytes: Buffer;
}

/** By the root of a search, so that a later one reads only the files that have changed. */
const contents = new Map<string, Content[]>();

const filesUnder = briefly((root) => {
  const { globbySync } = createRequire(__filename)("globby") as typeof globbyModule;
  const names = globbySync(`**/*.{${EXTENSIONS.join()}}`, {
    cwd: root,
    ignore: UNSEARCHED_FOLDERS.map((folder) => `**/${folder}`),
    gitignore: true,
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  const earlier = new Map(contents.get(root)?.map((content) => [content.name, content]));
  const files = names.sort().flatMap((name): Content | [] => {
    const file = path.join(root, name);
    const { size, mtimeMs, ctimeMs } = fs.statSync(file);
    const [stamp, known] = [[size, mtimeMs, ctimeMs].join(), earlier.get(name)];
    if (size > MAX_BYTES) return [];
    return known?.stamp === stamp ? known : { name, stamp, bytes: fs.readFileSync(file) };
  });
  contents.set(root, files);
  return files;
});

export function escaped(text: string): string {
  return text.replace(/[^\w]/g, "\\$&");
}

/** A pattern for a name, where it is no part of a longer one. */
export function wholeWord(name: string): string {
  return `(?<![\\w$])${escaped(name)}(?![\\w$])`;
}

/** The project's other scripts and templates that hold a word, or nothing if they cannot be read. */
export function filesHolding(project: Place, word: string): ProjectFile[] | undefined {
  // Nothing imports a file that has not been saved.
  if (!fs.existsSync(project.file)) return [];
  const root = searchRoot(project);
  const pattern = new RegExp(wholeWord(word));
  const found = filesUnder(root)
    ?.filter(({ name, bytes }) => bytes.includes(word) && path.join(root, name) !== project.file)
    .map(({ name, bytes }) => ({ name, file: path.join(root, name), text: bytes.toString() }))
    .filter(({ text }) => pattern.test(text));
  relyOn(project.file, { word, holders: found?.map(({ file }) => file) ?? [] });
  // The copied runtime knows nothing of the project, whatever words they share.
  return found?.filter(({ text }) => statedFormat(text.slice(0, HEADING_LENGTH)) === undefined);
}
