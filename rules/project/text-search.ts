import path from "node:path";
import { TEMPLATE_EXTENSIONS, UNSEARCHED_FOLDERS } from "../knowledge/reflection";
import { lazy } from "../syntax/collections";
import { briefly, foldersAbove, isPresent, relativePath } from "./config-files";
import { type Content, contentOf, unignoredUnder } from "./disk";
import type { Project } from "./project";
import { relyOn } from "./reliance";
import { statedFormat } from "./runtime-location";
import { WordIndex } from "./word-index";

export interface ProjectFile {
  /** Relative to the project. */
  name: string;
  file: string;
  text: string;
}

type Place = Pick<Project, "file" | "root">;

const HEADING_LENGTH = 400;
const EXTENSIONS = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", ...TEMPLATE_EXTENSIONS];
const SEARCHED = new RegExp(`\\.(${EXTENSIONS.join("|")})$`);
/** An index costs about as much as so many searches without one. */
const SEARCHES_BEFORE_INDEX = 12;

/** The outermost package of the repository, whose other packages may use this one. */
function searchRoot({ file, root }: Place): string {
  let outermost = root;
  for (const folder of foldersAbove(file)) {
    if (isPresent(path.join(folder, "package.json"))) outermost = folder;
    if (isPresent(path.join(folder, ".git"))) return outermost;
  }
  return root;
}

export function escaped(text: string): string {
  return text.replace(/[^\w]/g, "\\$&");
}

/** A pattern for a name, where it is no part of a longer one. */
export function wholeWord(name: string): string {
  return `(?<![\\w$])${escaped(name)}(?![\\w$])`;
}

interface Holders {
  /** The copied runtime is not among these. It knows nothing of the project, whatever words they share. */
  own: ProjectFile[];
  paths: string[];
}

/** The scripts and templates under a folder, as they were at one time. */
class Snapshot {
  private readonly holders = new Map<string, Holders>();
  private readonly index = lazy(
    () => new WordIndex(this.entries.map(({ content }) => content.bytes ?? new Uint8Array())),
  );
  constructor(readonly entries: Entry[]) {}

  holding(word: string, pattern: RegExp): Holders {
    const key = `${word} ${pattern.source}`;
    const holders = this.holders.get(key) ?? this.search(word, pattern);
    this.holders.set(key, holders);
    return holders;
  }

  private search(word: string, pattern: RegExp): Holders {
    const { entries } = this;
    const isIndexed = this.holders.size >= SEARCHES_BEFORE_INDEX;
    const numbers = isIndexed ? this.index().candidates(word) : undefined;
    const [bytes, whole] = [Buffer.from(word), new RegExp(wholeWord(word))];
    const found = (numbers?.flatMap((number) => entries[number] ?? []) ?? entries)
      .filter(({ content }) => content.bytes?.includes(bytes))
      .map(({ decoded }) => decoded())
      .filter(({ text }) => whole.test(text) && pattern.test(text));
    return {
      own: found.filter(({ text }) => statedFormat(text.slice(0, HEADING_LENGTH)) === undefined),
      paths: found.map(({ file }) => file),
    };
  }
}

interface Entry {
  content: Content;
  decoded: () => ProjectFile;
}

/** By root, so that what was found stays known for as long as no file changes. */
const snapshots = new Map<string, Snapshot>();

const snapshotOf = briefly((root) => {
  const files = unignoredUnder(
    root,
    (entry) =>
      !entry.name.startsWith(".") &&
      (entry.isFile() ? SEARCHED.test(entry.name) : !UNSEARCHED_FOLDERS.includes(entry.name)),
  );
  const entries = files.sort().map((file): Entry => {
    const content = contentOf(file);
    if (!content) throw new Error(`${file} cannot be read.`);
    const text = (): string => content.bytes?.toString() ?? "";
    return {
      content,
      decoded: lazy(() => ({ name: relativePath(root, file), file, text: text() })),
    };
  });
  const known = snapshots.get(root);
  const isSame =
    known?.entries.length === entries.length &&
    known.entries.every(({ content }, index) => content === entries[index]?.content);
  if (!isSame) snapshots.set(root, new Snapshot(entries));
  return snapshots.get(root);
});

/** As `filesHolding`, but with the file itself. All who ask for a word get one list, to remember facts by. */
export function allFilesHolding(
  project: Place,
  word: string,
  pattern = new RegExp(wholeWord(word)),
): readonly ProjectFile[] | undefined {
  // Nothing imports a file that has not been saved.
  if (!isPresent(project.file)) return [];
  const holders = snapshotOf(searchRoot(project))?.holding(word, pattern);
  relyOn(project.file, { pattern, holders: holders?.paths ?? [] });
  return holders?.own;
}

/**
 * The project's other scripts and templates that hold a word, or nothing if they cannot be read.
 * For a common word, a pattern without flags keeps a cached result from resting on all of them.
 */
export function filesHolding(
  project: Place,
  word: string,
  pattern?: RegExp,
): ProjectFile[] | undefined {
  return allFilesHolding(project, word, pattern)?.filter(({ file }) => file !== project.file);
}
