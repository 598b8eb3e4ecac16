import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { type TsConfigJson, createFilesMatcher, createPathsMatcher } from "get-tsconfig";
import type * as jsonc from "jsonc-parser";
import { ALIAS_CONFIGS, FRAMEWORK_ALIASES } from "../knowledge/module-layouts";
import { lazy } from "../syntax/collections";
import { bundlerPaths } from "./bundler-aliases";
import { briefly, foldersAbove, isInside, nearest } from "./config-files";
import { workspacePath } from "./workspaces";

// A fresh checkout lacks the configs that are installed or generated, and get-tsconfig refuses a
// file that extends one. So the chain is read here, and a missing link is passed over.

interface Aliases {
  baseUrl?: string;
  paths?: { folder: string; patterns: Record<string, string[]> };
}

const jsoncParser = lazy(() => createRequire(__filename)("jsonc-parser") as typeof jsonc);

const readConfig = briefly((file) => {
  const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  return jsoncParser().parse(text) as TsConfigJson | undefined;
});

function configAt(target: string): string | undefined {
  return [target, `${target}.json`, path.join(target, "tsconfig.json")].find(readConfig);
}

function extended(file: string, specifier: string): string | undefined {
  if (specifier.startsWith(".")) return configAt(path.resolve(path.dirname(file), specifier));
  const own = workspacePath(file, specifier);
  const places = own
    ? [path.join(own.folder, own.subpath)]
    : [...foldersAbove(file)].map((folder) => path.join(folder, "node_modules", specifier));
  return places.map(configAt).find(Boolean);
}

function aliasesIn(file: string | undefined, seen = new Set<string>()): Aliases {
  if (file === undefined || seen.has(file)) return {};
  seen.add(file);
  const folder = path.dirname(file);
  const { extends: bases = [], compilerOptions: { baseUrl, paths } = {} } = readConfig(file) ?? {};
  const aliases: Aliases = {};
  for (const base of [bases].flat()) Object.assign(aliases, aliasesIn(extended(file, base), seen));
  if (baseUrl !== undefined) aliases.baseUrl = path.resolve(folder, baseUrl);
  if (paths) aliases.paths = { folder, patterns: paths };
  return aliases;
}

const matcherOf = briefly((file) => {
  const { baseUrl, paths } = aliasesIn(file);
  const folder = path.dirname(file);
  const fromHere = (target: string): string => {
    const base = baseUrl ?? paths?.folder ?? folder;
    const absolute = path.resolve(base, target.replace("${configDir}", folder));
    return `./${path.relative(baseUrl ?? folder, absolute)}`;
  };
  const patterns = Object.entries(paths?.patterns ?? {}).map(
    ([pattern, targets]): [string, string[]] => [pattern, targets.map(fromHere)],
  );
  const compilerOptions = { ...(baseUrl && { baseUrl }), paths: Object.fromEntries(patterns) };
  return createPathsMatcher({ path: file, config: { compilerOptions } });
});

const includesOf = briefly((file) => {
  const { include, files } = readConfig(file) ?? {};
  const config = { include, files, compilerOptions: { allowJs: true } };
  return createFilesMatcher({ path: file, config });
});

/** A config, and the projects that it refers to, however deep. */
const projectsOf = briefly((file) => {
  const projects = new Set(readConfig(file) ? [file] : []);
  for (const project of projects) {
    for (const reference of readConfig(project)?.references ?? []) {
      const found = configAt(path.resolve(path.dirname(project), reference.path));
      if (found) projects.add(found);
    }
  }
  return [...projects];
});

/** The nearest configs come first, and among those the ones that list the file. */
function* configsFor(file: string): Generator<string> {
  for (const folder of foldersAbove(file)) {
    const projects = ALIAS_CONFIGS.flatMap((name) => projectsOf(path.join(folder, name)) ?? []);
    yield* projects.filter((project) => includesOf(project)?.(file));
    yield* projects.filter((project) => isInside(path.dirname(project), file));
  }
}

const distinctConfigsFor = briefly((file) => new Set(configsFor(file)));

/** The paths for which a specifier may stand, by `paths`, by `baseUrl`, by a bundler's config or by a framework's habit. */
export function* aliasedPaths(file: string, specifier: string): Generator<string> {
  for (const config of distinctConfigsFor(file) ?? []) yield* matcherOf(config)?.(specifier) ?? [];
  const manifest = nearest(file, "package.json");
  if (!manifest) return;
  const root = path.dirname(manifest);
  yield* bundlerPaths(root, specifier);
  const [prefix, ...rest] = specifier.split("/");
  const folders = FRAMEWORK_ALIASES.find((known) => known.prefix === prefix)?.folders ?? [];
  yield* folders.map((folder) => path.join(root, folder, ...rest));
}
