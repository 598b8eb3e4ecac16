import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as enhancedResolve from "enhanced-resolve";
import { BUILD_FOLDERS, SOURCE_FOLDERS } from "../knowledge/module-layouts";
import { lazy } from "../syntax/collections";
import { briefly, nearest } from "./config-files";
import { aliasedPaths } from "./path-aliases";
import { workspacePath } from "./workspaces";

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs", ".d.ts"];
const EXTENSION_ALIASES: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".js", ".jsx"],
  ".jsx": [".tsx", ".jsx"],
  ".mjs": [".mts", ".mjs"],
  ".cjs": [".cts", ".cjs"],
};

const SCRIPT = /(\.d)?\.[cm]?[jt]sx?$/;

/** The resolver asks about the same folders and manifests for every import. Failures are kept too. */
function remembered<Value>(ask: (file: string) => Value): (file: string) => Value | undefined {
  const answerFor = briefly((file) => {
    try {
      return { value: ask(file) };
    } catch (error) {
      return { error: error as Error };
    }
  });
  return (file) => {
    const { value, error } = answerFor(file) ?? {};
    if (error) throw error;
    return value;
  };
}

const fileSystem = {
  readFileSync: fs.readFileSync,
  readdirSync: fs.readdirSync,
  lstatSync: fs.lstatSync,
  statSync: remembered((file) => fs.statSync(file, { throwIfNoEntry: false })),
  readlinkSync: remembered((file) => fs.readlinkSync(file)),
  realpathSync: remembered((file) => fs.realpathSync(file)),
  readJsonSync: remembered((file): unknown =>
    JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "")),
  ),
} as unknown as enhancedResolve.FileSystem;

const resolver = lazy(() => {
  const library = createRequire(__filename)("enhanced-resolve") as typeof enhancedResolve;
  return library.ResolverFactory.createResolver({
    fileSystem,
    useSyncFileSystemCalls: true,
    extensions: EXTENSIONS,
    extensionAlias: EXTENSION_ALIASES,
    conditionNames: ["source", "development", "import", "require", "node"],
    mainFields: ["source", "module", "main"],
    // Installed packages are not read.
    modules: [],
  });
});

/** The file that a request leads to, and the paths that were tried in vain. */
function lookUp(folder: string, request: string): { found?: string; missing: Set<string> } {
  const missing = new Set<string>();
  let found: string | undefined;
  resolver().resolve({}, folder, request, { missingDependencies: missing }, (_, __, result) => {
    if (result?.path) found = result.path;
  });
  return { found, missing };
}

const realFolder = briefly((folder) => fs.realpathSync(folder));
const kindOf = briefly((file) => {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  return stats && (stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "link");
});

/** The files that a path may stand for, in the resolver's order. */
function spellingsOf(target: string): string[] {
  const extension = path.extname(target);
  const aliases = EXTENSION_ALIASES[extension];
  const stem = aliases ? target.slice(0, -extension.length) : target;
  return (aliases ?? ["", ...EXTENSIONS]).map((ending) => stem + ending);
}

/** Most paths lead to a plain file or to nothing, which the resolver takes many times as long to find. */
const fileAt = briefly((target) => {
  const hasQuery = /[?#]/.test(target);
  const isPlainFolder = (): boolean =>
    kindOf(target) === "folder" &&
    !path.extname(target) &&
    !kindOf(path.join(target, "package.json"));
  const isNoFolder = (file: string): boolean => (kindOf(file) ?? "folder") !== "folder";
  const found =
    spellingsOf(target).find(isNoFolder) ??
    (isPlainFolder()
      ? spellingsOf(path.join(target, "index")).slice(1).find(isNoFolder)
      : undefined);
  if (!hasQuery && !found && !kindOf(target)) return undefined;
  const folder = found && !hasQuery && kindOf(found) === "file" && realFolder(path.dirname(found));
  return folder
    ? path.join(folder, path.basename(found))
    : lookUp(path.dirname(target), `./${path.basename(target)}`).found;
});

function firstFile(targets: Iterable<string>): string | undefined {
  for (const target of targets) {
    const found = fileAt(target);
    if (found && SCRIPT.test(found)) return found;
  }
  return undefined;
}

/** A manifest names built files, which may be stale or absent. The sources lie beside them. */
function sourceOf(folder: string, requests: string[]): string | undefined {
  for (const request of requests) {
    const { found, missing } = lookUp(folder, request);
    const named = found ? [found] : [...missing].filter((file) => SCRIPT.test(file));
    const sources = named.flatMap((file) => {
      const relative = path.relative(folder, file).replaceAll(path.sep, "/").replace(SCRIPT, "");
      const inner = relative.replace(BUILD_FOLDERS, "");
      const roots = inner === relative ? [] : SOURCE_FOLDERS;
      return [...roots.map((root) => path.join(folder, root, inner)), file];
    });
    const source = firstFile(new Set(sources));
    if (source) return source;
  }
  return undefined;
}

function inManifest(importer: string, specifier: string): string | undefined {
  if (specifier.startsWith("#")) {
    const manifest = nearest(importer, "package.json");
    return manifest && sourceOf(path.dirname(manifest), [specifier]);
  }
  const own = workspacePath(importer, specifier);
  if (!own) return undefined;
  const { folder, subpath } = own;
  return (
    // A package can import itself by name, through its `exports`.
    sourceOf(folder, [specifier, `./${subpath}`]) ??
    firstFile(SOURCE_FOLDERS.map((root) => path.join(folder, root, subpath || "index")))
  );
}

function search(importer: string, specifier: string): string | undefined {
  if (specifier.startsWith("node:")) return undefined;
  const file = specifier.startsWith(".")
    ? firstFile([path.resolve(path.dirname(importer), specifier)])
    : (firstFile(aliasedPaths(importer, specifier)) ?? inManifest(importer, specifier));
  return file?.split(path.sep).includes("node_modules") ? undefined : file;
}

const targetsFrom = briefly((folder) =>
  briefly((specifier) => search(path.join(folder, "index.ts"), specifier)),
);

/** The source file of the project that an import stands for. A package from outside has none. */
export function resolveModule(importer: string, specifier: string): string | undefined {
  return targetsFrom(path.dirname(path.resolve(importer)))?.(specifier);
}
