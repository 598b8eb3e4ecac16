import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as globbyModule from "globby";
import type * as yamlModule from "yaml";
import { WORKSPACE_FILE } from "../knowledge/module-layouts";
import { lazy } from "../syntax/collections";
import { briefly, foldersAbove, readManifest } from "./config-files";

interface WorkspaceManifest {
  name?: string;
  workspaces?: string[] | { packages?: string[] };
}

const globby = lazy(() => createRequire(__filename)("globby") as typeof globbyModule);
const yaml = lazy(() => createRequire(__filename)("yaml") as typeof yamlModule);

function manifestIn(folder: string): WorkspaceManifest | undefined {
  return readManifest(path.join(folder, "package.json"));
}

function listedForPnpm(folder: string): string[] {
  const file = path.join(folder, WORKSPACE_FILE);
  if (!fs.existsSync(file)) return [];
  const config = yaml().parse(fs.readFileSync(file, "utf8")) as { packages?: string[] } | null;
  return config?.packages ?? [];
}

/** The folders of the packages that a folder is the root of, its own too, by their names. */
export const packagesUnder = briefly((root) => {
  const { workspaces = [] } = manifestIn(root) ?? {};
  const listed = Array.isArray(workspaces) ? workspaces : (workspaces.packages ?? []);
  const patterns = [...listed, ...listedForPnpm(root)].map((entry) =>
    path.posix.join(entry, "package.json"),
  );
  const options = { cwd: root, ignore: ["**/node_modules"], followSymbolicLinks: false };
  const manifests = patterns.length > 0 ? globby().globbySync(patterns, options) : [];
  const folders = [root, ...manifests.map((file) => path.join(root, path.dirname(file)))];
  return new Map(folders.map((folder) => [manifestIn(folder)?.name, folder]));
});

/** `@scope/name` for `@scope/name/part`, and `fs` for `node:fs/promises`. */
export function packageName(specifier: string): string {
  return /^(?:node:)?((?:@[^/]*\/)?[^/]*)/.exec(specifier)?.[1] ?? specifier;
}

function linkedFolder(folder: string, name: string): string | undefined {
  const link = path.join(folder, "node_modules", name);
  const target = fs.existsSync(link) ? fs.realpathSync(link) : undefined;
  return target?.split(path.sep).includes("node_modules") ? undefined : target;
}

/** The package of the project that a specifier names, whether or not it is linked. */
export function workspacePath(
  importer: string,
  specifier: string,
): { folder: string; subpath: string } | undefined {
  const name = packageName(specifier);
  if (specifier.startsWith("node:")) return undefined;
  for (const above of foldersAbove(importer)) {
    const folder = packagesUnder(above)?.get(name) ?? linkedFolder(above, name);
    if (folder) return { folder, subpath: specifier.slice(name.length + 1) };
  }
  return undefined;
}
