import path from "node:path";
import { ONLY_CHECKS } from "../knowledge/project-signs";
import { TSC } from "../knowledge/tools";
import { type Manifest, type Tsconfig, readText, readTsconfig, tsconfigFor } from "./config-files";
import {
  type ToolUse,
  dependenciesOf,
  fileNamesIn,
  foldersAround,
  manifestIn,
  toolsIn,
} from "./tool-setups";
import { packagesUnder } from "./workspaces";

/** The tools with which one package compiles a file: its own, or one that takes in its source. */
export interface Build {
  /** The folder of that package. */
  root: string;
  tools: ToolUse[];
  /** Where those tools read their options. */
  tsconfig: Tsconfig | undefined;
  /** Each config under which TypeScript itself turns the file into JavaScript. */
  emitters: Tsconfig[];
}

const TSCONFIG = /^tsconfig(\..*)?\.json$/;

const isBuilder = ({ tool }: ToolUse): boolean => tool.role === "builder";

function emits({ config: { compilerOptions } }: Tsconfig): boolean {
  return !compilerOptions?.noEmit && !compilerOptions?.emitDeclarationOnly;
}

export function covers(tsconfig: Tsconfig, file: string): boolean {
  // Whatever the listed files import is compiled with them.
  return tsconfig.includes(file) || (tsconfig.config.files?.length ?? 0) > 0;
}

function toolsFor(file: string, root: string, folders: string[]): ToolUse[] {
  const installed = folders.flatMap((folder) => dependenciesOf(manifestIn(folder)));
  const found = folders
    .flatMap((folder) => toolsIn(folder, installed))
    .filter(({ tool }) => tool.files?.test(file) ?? true)
    .filter(({ readsTypeScript }) => readsTypeScript || !/tsx?$/i.test(file));
  // Beside a builder, a runner that nothing runs is there to load some tool's config.
  const isIdle = ({ tool, isRun }: ToolUse): boolean =>
    tool.role === "runner" && tool.commands !== undefined && !isRun && found.some(isBuilder);
  const all = found.filter((use) => !isIdle(use));
  const own = all.filter(({ folder }) => folder.length >= root.length);
  // What the root of a workspace has installed is for the packages that have no build of their own.
  const inherited = all.filter(
    (use) =>
      !own.includes(use) &&
      (use.isRun ||
        (!own.some(({ tool }) => tool === use.tool) && !(isBuilder(use) && own.some(isBuilder)))),
  );
  return [...own, ...inherited];
}

/** The configs in these folders that are built with, rather than only extended. */
function tsconfigsIn(folders: string[], tools: ToolUse[]): Tsconfig[] {
  const setups = tools.flatMap((use) => use.setups).join("\n");
  return folders.flatMap((folder) => {
    const names = fileNamesIn(folder, TSCONFIG);
    const texts = names.map((name) => readText(path.join(folder, name)) ?? "").join("\n");
    const extended = texts.match(/"extends"\s*:\s*(\[[^\]]*\]|"[^"]*")/g)?.join() ?? "";
    const isBase = (name: string): boolean =>
      name.includes("base") || extended.includes(name.replace(/\.json$/, ""));
    return names
      .filter((name) => setups.includes(name) || !isBase(name))
      .flatMap((name) => readTsconfig(path.join(folder, name)) ?? []);
  });
}

function buildOf(file: string, root: string): Build {
  const folders = foldersAround(file);
  const tools = toolsFor(file, root, folders);
  const tsconfig = tsconfigFor(file);
  const tsc = tools.filter(({ tool }) => tool === TSC);
  const runsTsc =
    !tools.some((use) => isBuilder(use) && use.tool !== TSC) ||
    tsc.some(({ setups }) => setups.some((setup) => !ONLY_CHECKS.test(setup)));
  const hosts = tools.filter(({ tool }) => tool.usesTypeScript && tool !== TSC);
  const isNamedByHost = (config: Tsconfig): boolean =>
    hosts.some(({ setups }) => setups.some((text) => text.includes(path.basename(config.path))));
  const others = tsconfigsIn(folders, tools).filter(
    (config) =>
      (isNamedByHost(config) && path.dirname(config.path).length >= root.length) ||
      ((runsTsc || hosts.length > 0) && emits(config) && config.includes(file)),
  );
  const isOwnUsed = tsconfig && (hosts.length > 0 || (runsTsc && emits(tsconfig)));
  const emitters = [...(isOwnUsed ? [tsconfig] : []), ...others];
  return {
    root,
    tools: tools.filter(({ tool }) => tool !== TSC || emitters.length > 0),
    tsconfig,
    emitters,
  };
}

export function isBuilt({ tools, emitters }: Build): boolean {
  return emitters.length > 0 || tools.some(isBuilder);
}

function exportsSource({ main, module, exports }: Manifest): boolean {
  return /(?<!\.d)\.[cm]?tsx?"/.test(JSON.stringify([main, module, exports]));
}

/** The packages of a workspace that depend on one, however indirectly. */
function dependentsOf(root: string, workspace: string): string[] {
  const reached = new Set([root]);
  for (const folder of reached) {
    const { name = "" } = manifestIn(folder);
    for (const other of packagesUnder(workspace)?.values() ?? []) {
      const manifest = manifestIn(other);
      const needed = [...dependenciesOf(manifest), ...Object.keys(manifest.peerDependencies ?? {})];
      if (needed.includes(name)) reached.add(other);
    }
  }
  return [...reached].slice(1);
}

/** Every build that compiles a file. The first is that of its own package. */
export function buildsOf(file: string, root: string): [Build, ...Build[]] {
  const own = buildOf(file, root);
  const workspace = foldersAround(file).at(-1) ?? root;
  if (workspace === root || (isBuilt(own) && !exportsSource(manifestIn(root)))) return [own];
  const borrowers = dependentsOf(root, workspace).map((folder) =>
    buildOf(path.join(folder, "src", path.basename(file)), folder),
  );
  return [own, ...borrowers];
}
