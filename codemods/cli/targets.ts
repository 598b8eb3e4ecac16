import fs from "node:fs";
import path from "node:path";
import type { Codemod } from "../../rules/codemod-names";
import {
  GENERATED_PATH,
  LIBRARY_FOLDER,
  LICENCE_FILES,
  VENDORED_PATH,
} from "../../rules/knowledge/foreign-files";
import { groupBy } from "../../rules/syntax/collections";
import { isComponent } from "../../rules/syntax/components";
import { unreadLanguageOf } from "../../rules/syntax/script-text";
import type { ProjectConfigs } from "../eslint-config";
import { foreignKindOf } from "../foreign-code";
import type { Job } from "../migration";
import { type Problem, problemWith } from "../problems";
import { type SourceText, isSourceFile, readSource, requireWorkable } from "../source-files";
import { entriesIn, findFiles, isPlainFile } from "./discovery";
import { type Provenance, declaredProvenance } from "./git";
import type { Selection } from "./selection";
import { counted, displayPath } from "./terminal";

export type Target = Job & SourceText;

export interface Skipped {
  file: string;
  /** Such as "generated", "ignored", "nested repository", or the kind of a source that is not read. */
  kind: string;
}

export interface Loaded {
  targets: Target[];
  problems: Problem[];
  skipped: Skipped[];
}

const IGNORED = "ignored";
const REPOSITORY = "nested repository";
const NAMES_SHOWN = 3;

/** The JavaScript and TypeScript files in a folder. */
export function sourceFilesIn(folder: string): string[] {
  return entriesIn(folder).filter(
    (file) => isSourceFile(file) && !isComponent(file) && isPlainFile(file),
  );
}

function isCopiedLibrary(file: string, start: string): boolean {
  const folders = path.relative(start, path.dirname(file)).split(path.sep);
  return folders.some((_, index) => {
    const holds = (name: string): boolean =>
      fs.existsSync(path.join(start, ...folders.slice(0, index + 1), name));
    return (
      LIBRARY_FOLDER.test(folders[index - 1] ?? "") &&
      LICENCE_FILES.some(holds) &&
      !holds("package.json")
    );
  });
}

/** `.gitattributes` has the last word, either way. Folders that the user has named do not count. */
function kindByPlace(file: string, start: string, declared: Provenance = {}): string | undefined {
  const name = displayPath(file, start);
  if (declared.generated ?? GENERATED_PATH.test(name)) return "generated";
  return (declared.vendored ?? (VENDORED_PATH.test(name) || isCopiedLibrary(file, start)))
    ? "vendored"
    : undefined;
}

function kindByContent(file: string, text: string, declared: Provenance = {}): string | undefined {
  const language = unreadLanguageOf(file, text);
  if (language) return `${path.extname(file)} (${language})`;
  return declared.generated === false ? undefined : foreignKindOf(text);
}

interface Loading {
  selection?: Selection | undefined;
  /** Whether the caller refuses unworkable texts itself, as it may not have to work on them. */
  defersLimits?: boolean;
}

/** Reads the files that the paths name, each with its config. */
export async function loadTargets(
  paths: string[],
  configs: ProjectConfigs,
  codemods: readonly Codemod[],
  { selection, defersLimits = false }: Loading = {},
): Promise<Loaded> {
  const found = await findFiles(paths);
  const isSelected = (file: string): boolean => selection?.has(file) ?? true;
  const files = new Map([...found.files].filter(([file]) => isSelected(file)));
  const provenance = declaredProvenance([...files.keys()]);
  const targets: Target[] = [];
  const problems: Problem[] = [];
  const skipped: Skipped[] = [];
  for (const [file, start] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
    try {
      const declared = provenance.get(file);
      let kind = kindByPlace(file, start, declared);
      const config = kind ? undefined : await configs.configFor(file, start);
      const source = config && readSource(file, selection?.contentOf?.(file));
      kind ??= source ? kindByContent(file, source.text, declared) : IGNORED;
      if (kind) skipped.push({ file, kind });
      else if (config && source) {
        targets.push({
          file,
          config,
          codemods,
          ...(defersLimits ? source : requireWorkable(source)),
        });
      }
    } catch (error) {
      problems.push(problemWith(file, error));
    }
  }
  for (const file of [...found.unread].filter(isSelected)) {
    skipped.push({ file, kind: path.extname(file).toLowerCase() });
  }
  for (const file of [...found.repositories].filter(isSelected)) {
    skipped.push({ file, kind: REPOSITORY });
  }
  // What the config ignores is news only when it is all there is.
  const isNews = ({ kind }: Skipped): boolean => kind !== IGNORED || targets.length === 0;
  return { targets, problems, skipped: skipped.filter(isNews) };
}

/** One line for each kind of thing that was passed over. */
export function skippedLines(skipped: Skipped[]): string[] {
  return [...groupBy(skipped, ({ kind }) => kind)].map(([kind, { length }]) => {
    const names = skipped
      .filter((entry) => entry.kind === kind)
      .slice(0, NAMES_SHOWN)
      .map(({ file }) => displayPath(file));
    const list = names.join(", ") + (length > NAMES_SHOWN ? ", ..." : "");
    if (kind === REPOSITORY) {
      const what = `${String(length)} nested ${length === 1 ? "repository" : "repositories"}`;
      return `Skipped ${what}, which can be named as a path: ${list}`;
    }
    const why = kind.startsWith(".") ? ", which crosscut cannot read" : "";
    return `Skipped ${counted(length, `${kind} file`)}${why}: ${list}`;
  });
}
