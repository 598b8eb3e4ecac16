import path from "node:path";
import ts from "typescript";
import { foldersAbove, tsconfigFor, versionOf } from "../../rules/project/config-files";
import { groupBy, memoizedIn } from "../../rules/syntax/collections";
import { UsageError } from "../problems";
import { displayPath } from "./terminal";

/** Texts that stand in for files on disk, or for files that are not there yet. */
export type Overlay = ReadonlyMap<string, string>;

export interface CompilerError {
  file: string;
  offset: number;
  code: number;
  message: string;
}

function parseConfig(configPath: string): ts.ParsedCommandLine {
  const fail = (diagnostic: ts.Diagnostic): never => {
    const cause = ts.flattenDiagnosticMessageText(diagnostic.messageText, " ");
    throw new UsageError(
      `${displayPath(configPath)} cannot be read: ${cause}\nMend it, or pass --no-typecheck.`,
    );
  };
  const { error } = ts.readConfigFile(configPath, (file) => ts.sys.readFile(file));
  if (error) fail(error);
  const parsed = ts.getParsedCommandLineOfConfigFile(configPath, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: fail,
  });
  if (!parsed) throw new UsageError(`${displayPath(configPath)} cannot be read.`);
  // Our compiler is TypeScript 6, which changed these defaults.
  const isOlder = (versionOf("typescript", configPath) ?? 6) < 6;
  const defaults = isOlder ? { strict: false, types: ["*"] } : {};
  return { ...parsed, options: { ...defaults, ...parsed.options, noEmit: true } };
}

/** Each program asks the same questions of the disk, which does not change meanwhile. */
function rememberingHost(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options, true);
  const once = <Answer>(ask: (file: string) => Answer): ((file: string) => Answer) => {
    const answerFor = memoizedIn((_: object, file: string) => ask(file));
    return (file) => answerFor(host, file);
  };
  return {
    ...host,
    fileExists: once((file) => host.fileExists(file)),
    directoryExists: once((folder) => ts.sys.directoryExists(folder)),
    realpath: once((file) => ts.sys.realpath?.(file) ?? file),
  };
}

/** One tsconfig, compiled in memory. Files that have not changed are parsed once. */
export class CompilerProject {
  readonly config: ts.ParsedCommandLine;
  private readonly parsed = new Map<
    string,
    { text: string | undefined; file: ts.SourceFile | undefined }[]
  >();
  private readonly disk: ts.CompilerHost;
  private readonly standing = new Map<string, CompilerError[]>();
  private pristine: ts.Program | undefined;
  private latest: { overlay: Overlay; program: ts.Program } | undefined;

  constructor(readonly configPath: string) {
    this.config = parseConfig(configPath);
    this.disk = rememberingHost(this.config.options);
  }

  program(overlay: Overlay): ts.Program {
    if (overlay.size === 0) return (this.pristine ??= this.create(overlay));
    if (this.latest?.overlay !== overlay) this.latest = { overlay, program: this.create(overlay) };
    return this.latest.program;
  }

  private create(overlay: Overlay): ts.Program {
    const { options, fileNames, projectReferences = [] } = this.config;
    const { disk } = this;
    const textOf = (file: string): string | undefined => overlay.get(path.resolve(file));
    const folders = new Set([...overlay.keys()].flatMap((file) => [...foldersAbove(file)]));
    const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect: () => boolean } = {
      ...disk,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      // Referenced projects are read from their sources, which need not have been built.
      useSourceOfProjectReferenceRedirect: () => true,
      fileExists: (file) => textOf(file) !== undefined || disk.fileExists(file),
      directoryExists: (folder) =>
        folders.has(path.resolve(folder)) || disk.directoryExists?.(folder) === true,
      readFile: (file) => textOf(file) ?? disk.readFile(file),
      getSourceFile: (name, format) => {
        const text = textOf(name);
        const versions = this.parsed.get(name) ?? [];
        const known = versions.find((version) => version.text === text);
        if (known) return known.file;
        const file =
          text === undefined
            ? disk.getSourceFile(name, format)
            : ts.createSourceFile(name, text, format, true);
        this.parsed.set(name, [
          ...versions.filter((version) => version.text === undefined),
          { text, file },
        ]);
        return file;
      },
    };
    // A new runtime file belongs to the project whose `include` covers it.
    const added = [...overlay.keys()].filter(
      (file) =>
        !ts.sys.fileExists(file) &&
        tsconfigFor(file)?.path === this.configPath &&
        tsconfigFor(file)?.includes(file),
    );
    return ts.createProgram({
      rootNames: [...fileNames, ...added],
      options,
      projectReferences,
      host,
    });
  }

  /** The errors in the project's own files, or in those of them that are named. */
  errors(overlay: Overlay, only?: ReadonlySet<string>): CompilerError[] {
    return errorsIn(this.program(overlay), only);
  }

  /** The same, by a checker that has been asked nothing else. Some errors depend on what came before. */
  errorsAfresh(overlay: Overlay, only?: ReadonlySet<string>): CompilerError[] {
    return errorsIn(this.create(overlay), only);
  }

  /** What `tsc` reports today, in all files or in some. */
  standingErrors(only: ReadonlySet<string> | undefined): CompilerError[] {
    const key = [...(only ?? [])].join("\0");
    const errors = this.standing.get(key) ?? this.errorsAfresh(new Map(), only);
    this.standing.set(key, errors);
    return errors;
  }
}

function errorsIn(program: ts.Program, only?: ReadonlySet<string>): CompilerError[] {
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .filter(({ fileName }) => only?.has(path.resolve(fileName)) ?? true)
    .flatMap((file) =>
      [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
        .filter(({ category }) => category === ts.DiagnosticCategory.Error)
        .map(({ start = 0, code, messageText }) => ({
          file: path.resolve(file.fileName),
          offset: start,
          code,
          message: typeof messageText === "string" ? messageText : messageText.messageText,
        })),
    );
}

/** The compiler suggests a spelling for only the first few unknown names, and under a code of its own. */
const SUGGESTS_SPELLING = [2552, 2570, 2833];

/** The errors that are not among the old ones. An old error keeps its place or, if moved, its wording. */
export function withoutOld<Item extends CompilerError>(
  errors: Item[],
  old: CompilerError[],
): Item[] {
  let [fresh, unmatched] = [errors, old];
  for (const detail of ["offset", "message"] as const) {
    const keyOf = (error: CompilerError): string => [error.file, error.code, error[detail]].join();
    const pool = groupBy(unmatched, keyOf);
    fresh = fresh.filter((error) => !pool.get(keyOf(error))?.pop());
    unmatched = [...pool.values()].flat();
  }
  const byPlace = groupBy(unmatched, ({ file, offset }) => [file, offset].join());
  return fresh.filter(({ file, offset, code }) => {
    const codes = byPlace.get([file, offset].join())?.map((other) => other.code);
    return !codes || ![code, ...codes].some((one) => SUGGESTS_SPELLING.includes(one));
  });
}

/** The projects that own these files, and those that a solution above them builds with them. */
export function loadProjects(files: string[]): Map<string, CompilerProject> {
  const projects = new Map<string, CompilerProject>();
  const load = (configPath: string): void => {
    if (projects.has(configPath) || !ts.sys.fileExists(configPath)) return;
    const project = new CompilerProject(configPath);
    projects.set(configPath, project);
    for (const reference of project.config.projectReferences ?? []) {
      load(path.resolve(ts.resolveProjectReferencePath(reference)));
    }
  };
  const seen = new Set<string>();
  for (const file of files) {
    let isNearest = true;
    for (const folder of foldersAbove(file)) {
      const configPath = path.join(folder, "tsconfig.json");
      if (seen.has(folder)) break;
      seen.add(folder);
      const text = ts.sys.readFile(configPath);
      if (text !== undefined && (isNearest || text.includes('"references"'))) load(configPath);
      isNearest &&= text === undefined;
      if (ts.sys.directoryExists(path.join(folder, ".git"))) break;
    }
  }
  // A folder that was passed on the way up from a deeper project may be another file's nearest.
  for (const file of files) load(tsconfigFor(file)?.path ?? "");
  return projects;
}
