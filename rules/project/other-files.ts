// The project's other files, found by a word that they hold.
import path from "node:path";
import type { ImportReader, Source } from "../syntax/source";
import { nearest } from "./config-files";
import { type ProjectFile, filesHolding } from "./text-search";

/** There are none for a file that belongs to no package. */
export function othersHolding(file: string, word: string, pattern?: RegExp): ProjectFile[] {
  const manifest = nearest(file, "package.json");
  return (manifest && filesHolding({ file, root: path.dirname(manifest) }, word, pattern)) || [];
}

/** Nothing if one of the files cannot be parsed. */
export function readAll(
  home: Source,
  files: readonly ProjectFile[],
  read: ImportReader,
): Source[] | undefined {
  const sources = files.map(({ file }) =>
    read(home, `./${path.relative(path.dirname(home.file), file)}`),
  );
  return sources.every((source) => source !== undefined) ? sources : undefined;
}
