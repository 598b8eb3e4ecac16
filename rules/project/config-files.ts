import fs from "node:fs";
import path from "node:path";
import { type TsConfigJsonResolved, createFilesMatcher, parseTsconfig } from "get-tsconfig";

export interface Manifest {
  name?: string;
  private?: boolean;
  type?: string;
  main?: unknown;
  module?: unknown;
  exports?: unknown;
  files?: unknown;
  engines?: { node?: string };
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

export interface Tsconfig {
  path: string;
  config: TsConfigJsonResolved;
  includes: (file: string) => boolean;
  /** Whether the target is written down, rather than implied by `module`. */
  namesTarget: boolean;
}

// Long enough for a lint run to share its reads, short enough for an editor to see a change.
const FRESH_FOR_MS = 2000;
/** A slow read is kept so many times as long as it took, so that a long run is not spent on it. */
const FRESH_PER_COST = 10;
let stillSince: number | undefined;
const presence = new Map<string, boolean>();

/** For a run that writes nothing until its rules are done: what has been read stays good until it lets go. */
export function holdProjectStill(): () => void {
  stillSince = Date.now();
  presence.clear();
  return () => (stillSince = undefined);
}

export function heldStillSince(): number | undefined {
  return stillSince;
}

export function isFresh(readAt: number, forMs: number): boolean {
  return (stillSince ?? Date.now()) - readAt < forMs;
}

/** Whether there is a file or a folder at a path. */
export function isPresent(file: string): boolean {
  if (stillSince === undefined) return fs.existsSync(file);
  const isThere = presence.get(file) ?? fs.existsSync(file);
  presence.set(file, isThere);
  return isThere;
}

export function briefly<Value>(read: (file: string) => Value): (file: string) => Value | undefined {
  const cache = new Map<string, { at: number; forMs: number; value: Value | undefined }>();
  return (file) => {
    const known = cache.get(file);
    if (known && isFresh(known.at, known.forMs)) return known.value;
    const start = Date.now();
    let value: Value | undefined;
    try {
      value = read(file);
    } catch {
      // A file that cannot be read proves nothing, and so switches nothing on.
    }
    const at = Date.now();
    cache.set(file, { at, forMs: Math.max(FRESH_FOR_MS, (at - start) * FRESH_PER_COST), value });
    return value;
  };
}

export function* foldersAbove(file: string): Generator<string> {
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    yield folder;
    if (folder === path.dirname(folder)) return;
  }
}

export function nearest(file: string, name: string): string | undefined {
  for (const folder of foldersAbove(file)) {
    const candidate = path.join(folder, name);
    if (isPresent(candidate)) return candidate;
  }
  return undefined;
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** With forward slashes. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll("\\", "/");
}

export const readManifest = briefly(
  (file) =>
    JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "")) as Manifest & {
      version?: string;
    },
);

const LARGEST_CONFIG = 200_000;

/** The scripts that have been read to learn what the project can run. A cached rewrite rests on them. */
export const toolFilesRead = new Set<string>();

export function readToolFile(file: string): string {
  toolFilesRead.add(file);
  return fs.readFileSync(file, "utf8");
}

/** The text of a config or a script. A bundle that a command happens to name is passed over. */
export const readText = briefly((file) => {
  toolFilesRead.add(file);
  return fs.statSync(file).size > LARGEST_CONFIG ? undefined : fs.readFileSync(file, "utf8");
});

export const readTsconfig = briefly((file): Tsconfig => {
  // The cache ends up holding the text of each config in the chain.
  const cache = new Map<string, string>();
  const config = parseTsconfig(file, cache);
  const matcher = createFilesMatcher({ path: file, config });
  return {
    path: file,
    config,
    includes: (source) => matcher(source) !== undefined,
    namesTarget: /"target"\s*:/.test([...cache.values()].join()),
  };
});

/** Why the nearest tsconfig, or one that it refers to, cannot be read. */
export function tsconfigProblem(file: string): string | undefined {
  const found = nearest(file, "tsconfig.json");
  if (found === undefined) return undefined;
  const outer = readTsconfig(found);
  const broken = outer ? referencesOf(outer).find((other) => !readTsconfig(other)) : found;
  try {
    if (broken !== undefined) parseTsconfig(broken);
    return undefined;
  } catch (error) {
    const missing = /^File '(.*)' not found/.exec((error as Error).message)?.[1];
    const name = path.basename(broken ?? found);
    return missing ? `${name} extends ${missing}, which is not there` : `${name} cannot be read`;
  }
}

function referencesOf({ path: file, config }: Tsconfig): string[] {
  return (config.references ?? []).map((reference) => {
    const target = path.resolve(path.dirname(file), reference.path);
    return target.endsWith(".json") ? target : path.join(target, "tsconfig.json");
  });
}

/** The nearest tsconfig, or the project that it refers to for this file. */
export function tsconfigFor(file: string): Tsconfig | undefined {
  const found = nearest(file, "tsconfig.json");
  const outer = found === undefined ? undefined : readTsconfig(found);
  if (!outer || outer.includes(file)) return outer;
  const referenced = referencesOf(outer).map(readTsconfig);
  return referenced.find((tsconfig) => tsconfig?.includes(file)) ?? outer;
}

/** The lowest version that a range allows, as major + minor / 100. */
export function lowestVersion(range: string | undefined): number | undefined {
  const lows = (range ?? "").split("||").map((part) => /^[\s^~>=v]*(\d+)(?:\.(\d+))?/.exec(part));
  if (lows.includes(null)) return undefined;
  return Math.min(...lows.map((low) => Number(low?.[1]) + Number(low?.[2] ?? 0) / 100));
}

/** The version of a package that is installed for a file, or else declared. */
export function versionOf(name: string, file: string): number | undefined {
  const installed = nearest(file, `node_modules/${name}/package.json`);
  if (installed) return lowestVersion(readManifest(installed)?.version);
  const manifest = readManifest(nearest(file, "package.json") ?? "");
  return lowestVersion(manifest?.devDependencies?.[name] ?? manifest?.dependencies?.[name]);
}
