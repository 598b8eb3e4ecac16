import fs from "node:fs";
import path from "node:path";
import { foldersAbove, isInside, readToolFile } from "./config-files";
import { resolveModule } from "./modules";
import type { Project } from "./project";

export type ModuleFormat = "esm" | "cjs";
export type RuntimeFlavour = "ts" | ModuleFormat;

export const RUNTIME_NAME = "crosscut-runtime";
export const RUNTIME_FORMAT = 2;
/** For its `?.` and `??`. */
export const RUNTIME_NEEDS_NODE = 14;

/** A copy of the runtime in the user's tree. It may not have been written yet. */
export interface RuntimeFile {
  path: string;
  flavour: RuntimeFlavour;
  /** Whether it is JavaScript in a project that has the compiler check JavaScript. */
  isCheckedJs: boolean;
  /** What a new copy holds, where the project's formatter has laid it out. */
  text?: string;
}

function isFolder(folder: string): boolean {
  return fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === true;
}

/** A folder of nothing but folders may hold several programs, each of which is shipped by itself. */
function holdsScript(folder: string): boolean {
  return !isFolder(folder) || fs.readdirSync(folder).some((name) => /\.[cm]?[jt]sx?$/.test(name));
}

/** A build may ship or serve only some top-level folders, so a new copy goes into that of the file which needs it. */
function ownFolder(base: string, file: string, extension: string): string {
  const [top = ""] = path.relative(base, path.dirname(file)).split(path.sep);
  const own = isInside(base, file) ? path.join(base, top) : base;
  return [own, base].find((at) => fs.existsSync(path.join(at, RUNTIME_NAME + extension))) ?? own;
}

/** The folder that the build takes its sources from. */
function sourceFolder(project: Project, extension: string): string {
  const { root, options, file, isTypeScript } = project;
  const tsconfig = isTypeScript || options.checkJs ? project.tsconfig : undefined;
  const home = tsconfig ? path.dirname(tsconfig.path) : root;
  const base = isInside(root, home) ? home : root;
  const usual = (isTypeScript ? ["src"] : ["src", "lib"]).map((name) => path.join(base, name));
  if (!tsconfig) {
    const around = usual.find((folder) => isInside(folder, file));
    if (around) return holdsScript(around) ? around : ownFolder(around, file, extension);
    const isAtTop = path.dirname(file) === base;
    return (isAtTop ? usual.find(isFolder) : undefined) ?? ownFolder(base, file, extension);
  }
  const rootDir = path.resolve(home, options.rootDir ?? ".");
  const included = (tsconfig.config.include ?? []).map((pattern) =>
    path.resolve(home, pattern.replace(/[^/]*[*?].*$/, "")),
  );
  // Another folder that the compiler checks, such as one of stories or tests, may not be built.
  const own = included.filter((folder) => isInside(folder, file));
  const candidates = [...usual, rootDir, ...own, ...included, base].filter(
    (folder) => isInside(root, folder) && isInside(rootDir, folder) && isFolder(folder),
  );
  const isCompiled = (folder: string): boolean =>
    tsconfig.includes(path.join(folder, RUNTIME_NAME + extension));
  return candidates.find(isCompiled) ?? candidates[0] ?? base;
}

function defaultExtension(project: Project, format: ModuleFormat): string {
  if (project.isTypeScript) return ".ts";
  if (format === "cjs") return ".cjs";
  // Beside a TypeScript runtime, a `.js` one would be taken for its output.
  const isPlain = project.manifest.type === "module" || !project.file.endsWith(".mjs");
  const { tsconfig, file } = project;
  const takesOnlyJs =
    tsconfig?.includes(file) === true &&
    [".ts", ".mjs"].every(
      (other) => !tsconfig.includes(path.join(path.dirname(file), RUNTIME_NAME + other)),
    );
  return isPlain && (!tsconfig || takesOnlyJs) ? ".js" : ".mjs";
}

function configuredPath(project: Project, given: string, extension: string): string {
  const stem = given.replace(/\.[cm]?[jt]s$/, "");
  const asTypeScript = project.isTypeScript ? [given.replace(/js$/, "ts")] : [];
  const names = stem === given ? [stem + extension, `${stem}.js`] : [...asTypeScript, given];
  for (const folder of foldersAbove(project.file)) {
    const found = names.map((name) => path.resolve(folder, name)).find(fs.existsSync);
    if (found) return found;
  }
  return path.resolve(project.root, names[0] ?? given);
}

/** Where a file imports the runtime from: a package name, or a file of the project. */
export function locateRuntime(project: Project, format: ModuleFormat): string | RuntimeFile {
  const given = project.settings.runtime;
  const extension = defaultExtension(project, format);
  const isPath = (name: string): boolean =>
    name.startsWith(".") ||
    path.isAbsolute(name) ||
    isFolder(path.join(project.root, name.includes("/") ? (name.split("/")[0] ?? "") : name));
  if (given !== undefined && !isPath(given)) return given;
  const file =
    given === undefined
      ? path.join(sourceFolder(project, extension), RUNTIME_NAME + extension)
      : configuredPath(project, given, extension);
  const byExtension = file.endsWith(".cjs") ? "cjs" : file.endsWith(".mjs") ? "esm" : format;
  const flavour = file.endsWith("ts") ? "ts" : byExtension;
  return { path: file, flavour, isCheckedJs: flavour !== "ts" && project.options.checkJs === true };
}

/** The names that a runtime file lacks, or nothing when there is no such file. */
export function missingExports(file: string, names: readonly string[]): string[] | undefined {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  const text = readToolFile(file);
  if (/^export \* from|^module\.exports = require/m.test(text)) return [];
  const exporting = (name: string): RegExp =>
    new RegExp(
      `^export (?:const|function) ${name}\\b|^(?:export|module\\.exports =) \\{[^}]*\\b${name}\\b|exports\\.${name} =`,
      "m",
    );
  return names.filter((name) => !exporting(name).test(text));
}

/** The format that a runtime's text gives in its heading, if it still has that. */
export function statedFormat(text: string): number | undefined {
  const stated = /\bcrosscut runtime, format (\d+)/.exec(text)?.[1];
  return stated === undefined ? undefined : Number(stated);
}

/** The format of a runtime file, or of the one that it passes on. A copy yet to be written has today's. */
export function formatOfRuntime(file: string | undefined, seen = new Set<string>()): number {
  if (file === undefined || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
    return RUNTIME_FORMAT;
  }
  const text = readToolFile(file);
  const own = statedFormat(text) ?? (/\bsingleFlight\b/.test(text) ? 2 : undefined);
  if (own !== undefined || seen.has(file)) return own ?? 1;
  seen.add(file);
  const passedOn = [
    ...text.matchAll(/^(?:export \* from |module\.exports = require\()["'](.+?)["']/gm),
  ];
  return Math.max(
    1,
    ...passedOn.map(([, from = ""]) => formatOfRuntime(resolveModule(file, from), seen)),
  );
}
