import fs from "node:fs";
import path from "node:path";
import { INLINE_CONFIGS, WORKSPACE_MARKERS } from "../knowledge/project-signs";
import { TOOLS, TSC, type Tool } from "../knowledge/tools";
import { type Manifest, briefly, foldersAbove, readManifest, readText } from "./config-files";

/** One command of a package's scripts, with the text of the project's files that it names. */
export interface Command {
  line: string;
  words: string[];
  scripts: string;
}

/** A tool as one folder sets it up. No config is run: each is read as text. */
export interface ToolUse {
  tool: Tool;
  folder: string;
  /** For each way in which it is run, its command line and its config. */
  setups: string[];
  /** Whether a script runs it, rather than its being merely installed. */
  isRun: boolean;
  readsTypeScript: boolean;
}

const namesIn = briefly((folder) => fs.readdirSync(folder));

export function manifestIn(folder: string): Manifest {
  return readManifest(path.join(folder, "package.json")) ?? {};
}

export function dependenciesOf({ dependencies, devDependencies }: Manifest): string[] {
  return [...new Set([...Object.keys(dependencies ?? {}), ...Object.keys(devDependencies ?? {})])];
}

function codeOf(file: string): string {
  return (readText(file) ?? "").replace(/^\s*\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/gm, "");
}

export function fileNamesIn(folder: string, pattern: RegExp | undefined): string[] {
  return namesIn(folder)?.filter((name) => pattern?.test(name)) ?? [];
}

/** The text of a folder's files of such a name, without comments. */
export function configText(folder: string, pattern: RegExp | undefined): string {
  return fileNamesIn(folder, pattern)
    .map((name) => codeOf(path.join(folder, name)))
    .join("\n");
}

const readCommands = briefly((folder): Command[] =>
  Object.values(manifestIn(folder).scripts ?? {})
    .flatMap((script) => script.split(/[;&|]+/))
    .map((line) => ({
      line,
      words: line
        .split(/[\s"'=]+/)
        .filter(Boolean)
        .map((word) => word.replace(/.*\.bin\//, "")),
      scripts: (line.match(/[\w./-]+\.[cm]?[jt]s\b/g) ?? [])
        .map((name) => codeOf(path.resolve(folder, name)))
        .join("\n"),
    })),
);

export function commandsIn(folder: string): Command[] {
  return readCommands(folder) ?? [];
}

function runs({ words, scripts }: Command, tool: Tool, isInstalled: boolean): boolean {
  const isImported = (name: string): boolean =>
    tool.role === "builder" &&
    scripts.includes(name) &&
    new RegExp(`(from |require\\(|import\\()["']${name}["']`).test(scripts);
  // Further along a line, the name may be any word, as in `npm publish --tag next`.
  const isNamed = (name: string): boolean =>
    isInstalled ? words.includes(name) : words.find((word) => word !== "npx") === name;
  return tool.commands?.some((name) => isNamed(name) || isImported(name)) === true;
}

/** The tools that a folder runs, configures or depends on. `installed` adds the workspace's. */
export function toolsIn(folder: string, installed: string[]): ToolUse[] {
  const manifest = manifestIn(folder);
  const own = dependenciesOf(manifest);
  const commands = commandsIn(folder);
  const inline = JSON.stringify(
    Object.entries(manifest).filter(([key]) => INLINE_CONFIGS.includes(key)),
  );
  return [TSC, ...TOOLS].flatMap((tool) => {
    const isAmong = (names: string[]): boolean => tool.packages.some((one) => names.includes(one));
    const isInstalled = tool === TSC || isAmong(installed);
    const running = commands.filter((command) => runs(command, tool, isInstalled));
    const isConfigured = isInstalled && fileNamesIn(folder, tool.configFile).length > 0;
    if (running.length === 0 && (tool === TSC || !(isConfigured || isAmong(own)))) return [];
    const config = `${configText(folder, tool.configFile)}\n${inline}`;
    const surroundings = `${config} ${installed.join(" ")}`;
    if (tool.yieldsTo?.test(surroundings)) return [];
    const lines = running.map(({ line, scripts }) => `${line}\n${scripts}\n`);
    return {
      tool,
      folder,
      setups: (lines.length > 0 ? lines : [""]).map((line) => line + config),
      isRun: running.length > 0 || (tool.role === "runner" && config.includes(tool.packages[0])),
      readsTypeScript: tool.readsTypeScriptWith?.test(surroundings) ?? true,
    };
  });
}

/** The folders from a file's own up to the root of its workspace, or else of its package. */
export function foldersAround(file: string): string[] {
  const folders: string[] = [];
  for (const folder of foldersAbove(file)) {
    folders.push(folder);
    if (namesIn(folder)?.includes(".git")) break;
  }
  const has = (folder: string, name: string): boolean => namesIn(folder)?.includes(name) === true;
  const workspace = folders.findLastIndex(
    (folder) =>
      WORKSPACE_MARKERS.some((name) => has(folder, name)) ||
      (has(folder, "package.json") && "workspaces" in manifestIn(folder)),
  );
  const own = folders.findIndex((folder) => has(folder, "package.json"));
  return folders.slice(0, Math.max(workspace, own, 0) + 1);
}
