import fs from "node:fs";
import path from "node:path";
import { isSourceFile } from "../../codemods/source-files";
import { CORPUS, unpack } from "./unpack";

/** The source files of the lists of packages, each with its text and a short name. */
export function sourcesOf(...lists) {
  return lists
    .flatMap((list) => unpack(list))
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && isSourceFile(entry.name))
    .map((entry) => path.join(entry.parentPath, entry.name))
    .sort()
    .map((file) => ({
      file,
      name: path.relative(CORPUS, file),
      text: fs.readFileSync(file, "utf8"),
    }));
}
