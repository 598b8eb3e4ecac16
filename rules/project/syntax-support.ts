import path from "node:path";
import { SCRIPT_FILE } from "../knowledge/stakes";
import {
  BROWSER_PACKAGE,
  RUNS_TS_DIRECTLY,
  SERVED_FILE,
  TOOL_CONFIG,
} from "../knowledge/project-signs";
import type { Limit, Syntax } from "../knowledge/tool-limits";
import { TSC } from "../knowledge/tools";
import { isComponent } from "../syntax/components";
import { type Build, covers, isBuilt } from "./builds";
import {
  type Manifest,
  type Tsconfig,
  isInside,
  lowestVersion,
  relativePath,
  tsconfigProblem,
  versionOf,
} from "./config-files";
import { type ToolUse, commandsIn, dependenciesOf, foldersAround, manifestIn } from "./tool-setups";

export type Obstacle = Pick<Limit, "cause" | "cure" | "passesOn">;

/** One file, and all that compiles it. */
export interface Compilation {
  file: string;
  isTypeScript: boolean;
  /** The folder of the nearest package.json. */
  root: string;
  manifest: Manifest;
  tsconfig: Tsconfig | undefined;
  typescript: number | undefined;
  builds: [Build, ...Build[]];
}

const toolsOf = ({ builds }: Compilation): ToolUse[] => builds.flatMap(({ tools }) => tools);

const isLegacy = (tsconfig: Tsconfig | undefined): boolean =>
  tsconfig?.config.compilerOptions?.experimentalDecorators === true;

const nameOf = ({ root }: Compilation, tsconfig: Tsconfig): string =>
  relativePath(root, tsconfig.path);

function isRunByNode({ file, root, builds }: Compilation): boolean {
  const sharesSource = builds.length > 1;
  const folders = [...foldersAround(file), ...builds.map((build) => build.root)];
  return folders.some((folder) => {
    const top = relativePath(isInside(folder, file) ? folder : root, file).split("/")[0] ?? "";
    return commandsIn(folder).some(({ line, scripts }) => {
      if (!RUNS_TS_DIRECTLY.test(line)) return false;
      const entry = /[\w./-]+\.[cm]?ts\b/.exec(line)?.[0].replace(/^\.\//, "") ?? "";
      const isProduct = !SCRIPT_FILE.test(entry) && (sharesSource || isInside(root, folder));
      return isProduct || `${line}\n${scripts}`.includes(top);
    });
  });
}

/** Why Node is taken to run this file with no compiler, if it is. */
export function typeStripping(compilation: Compilation): Obstacle | undefined {
  const { isTypeScript, tsconfig } = compilation;
  if (!isTypeScript) return undefined;
  if (isRunByNode(compilation)) {
    return {
      cause: "a script runs TypeScript by Node's type stripping",
      cure: "run it with tsx",
      passesOn: true,
    };
  }
  const options = tsconfig?.config.compilerOptions ?? {};
  const tools = toolsOf(compilation).map(({ tool }) => tool);
  // The templates of browser apps set both options, and mean nothing by it.
  if (tools.some(({ isForBrowser }) => isForBrowser)) return undefined;
  const isCompiled = tools.some((tool) => tool !== TSC && /^(builder|runner)$/.test(tool.role));
  const sign = (
    [
      "erasableSyntaxOnly",
      ...(isCompiled ? [] : (["rewriteRelativeImportExtensions"] as const)),
      ...(isCompiled ? [] : (["allowImportingTsExtensions"] as const)),
    ] as const
  ).find((name) => options[name]);
  return sign && { cause: `${sign} sets the project up for Node's type stripping`, passesOn: true };
}

function whyNotCompiled(compilation: Compilation): Obstacle | undefined {
  const { file, isTypeScript, tsconfig, manifest, builds } = compilation;
  if (isComponent(file)) {
    return { cause: `the script of a ${path.extname(file)} file is not compiled down everywhere` };
  }
  if (!isTypeScript) return { cause: "this is plain JavaScript", passesOn: true };
  if (!tsconfig || !covers(tsconfig, file)) {
    const problem = tsconfigProblem(file);
    if (problem !== undefined) return { cause: problem };
    const cause = tsconfig
      ? `${nameOf(compilation, tsconfig)} does not include this file`
      : "no tsconfig.json was found";
    return { cause, passesOn: true };
  }
  if (TOOL_CONFIG.test(file) && path.dirname(file) === compilation.root) {
    return { cause: "a tool loads this config in a way of its own" };
  }
  const build = manifest.scripts?.build;
  if (build !== undefined && !/^tsc\b[^;&|]*$/.test(build) && !builds.some(isBuilt)) {
    return { cause: "tsc emits nothing, and the tool that builds the project is not known" };
  }
  return typeStripping(compilation);
}

function targetsEsNext(tsconfig: Tsconfig, typescript: number | undefined): boolean {
  const isEsNext = tsconfig.config.compilerOptions?.target?.toLowerCase() === "esnext";
  // Until TypeScript 6, `module: nodenext` implied that target.
  return isEsNext && (tsconfig.namesTarget || (typescript ?? 5) < 6);
}

function typeScriptLimits(compilation: Compilation, config: Tsconfig, syntax: Syntax): Obstacle[] {
  const { file, typescript } = compilation;
  const { importHelpers, noEmitHelpers } = config.config.compilerOptions ?? {};
  const name = nameOf(compilation, config);
  const obstacles: Obstacle[] = [];
  if (importHelpers && (versionOf("tslib", file) ?? 0) < (syntax === "legacy" ? 1 : 2.06)) {
    obstacles.push({ cause: "importHelpers needs tslib 2.6 or later", cure: "install it" });
  } else if (noEmitHelpers && !importHelpers) {
    obstacles.push({
      cause: "noEmitHelpers leaves out the helpers that it needs",
      cure: `remove it from ${name}`,
    });
  }
  if (syntax !== "legacy" && targetsEsNext(config, typescript)) {
    obstacles.push({
      cause: "TypeScript leaves it as it is for the target ESNext",
      cure: `set the target es2022 in ${name}`,
      passesOn: true,
    });
  }
  return obstacles;
}

function applies(limit: Limit, { tool, folder, setups }: ToolUse, { tsconfig }: Build): boolean {
  const { when, unless, before, except, underEsNext } = limit;
  const version = versionOf(tool.packages[0], path.join(folder, "package.json"));
  const isBelow = (bound: string): boolean =>
    version !== undefined && version < (lowestVersion(bound) ?? 0);
  const isExcepted =
    except && version !== undefined && !isBelow(except.from) && isBelow(except.below ?? "9999");
  return (
    setups.some((setup) => (when?.test(setup) ?? true) && !unless?.test(setup)) &&
    (before === undefined || isBelow(before)) &&
    !isExcepted &&
    (!underEsNext || (tsconfig !== undefined && targetsEsNext(tsconfig, Infinity)))
  );
}

/** What stands in the way in any build, given the syntax that each tsconfig stands for. */
function obstaclesTo(
  compilation: Compilation,
  syntaxUnder: (tsconfig: Tsconfig | undefined) => Syntax,
): Obstacle[] {
  const { builds, tsconfig, typescript, isTypeScript } = compilation;
  const isTooOld = isTypeScript && (typescript ?? 6) < 5.02 && syntaxUnder(tsconfig) !== "legacy";
  const inBuilds = builds.flatMap((build) => [
    ...(isTypeScript ? build.emitters : []).flatMap((config) =>
      typeScriptLimits(compilation, config, syntaxUnder(config)),
    ),
    // Some tools read the tsconfig of the file, and others that of the package that they build.
    ...[...new Set([tsconfig, build.tsconfig ?? tsconfig].map(syntaxUnder))].flatMap((syntax) =>
      build.tools.flatMap(
        (use) => use.tool.limits[syntax]?.filter((limit) => applies(limit, use, build)) ?? [],
      ),
    ),
  ]);
  const all = [
    ...[whyNotCompiled(compilation) ?? []].flat(),
    ...(isTooOld ? [{ cause: "TypeScript is older than 5.2", cure: "upgrade it" }] : []),
    ...inBuilds,
  ];
  return [...new Map(all.map((one) => [one.cure ?? one.cause, one])).values()];
}

/** Whether any config that compiles the file asks for legacy decorators, which can do less. */
export function wantsLegacyDecorators({ builds }: Compilation): boolean {
  return builds.some(({ tsconfig, emitters }) => [tsconfig, ...emitters].some(isLegacy));
}

export function obstaclesToDecorators(compilation: Compilation): Obstacle[] {
  const found = obstaclesTo(compilation, (config) => (isLegacy(config) ? "legacy" : "standard"));
  const [first] = found;
  if (!first) return found;
  const effort = (all: Obstacle[]): number =>
    all.every(({ cure }) => cure) ? all.length : Infinity;
  const configs = compilation.builds.flatMap(({ tsconfig }) => tsconfig ?? []);
  const names = new Set(configs.flatMap((one) => (isLegacy(one) ? [] : nameOf(compilation, one))));
  const { cause } = found.find(({ cure }) => !cure) ?? first;
  const byLegacy = [
    { cause, cure: `set experimentalDecorators in ${[...names].join(" and ")}` },
    ...obstaclesTo(compilation, () => "legacy"),
  ];
  return names.size > 0 && effort(byLegacy) < effort(found) ? byLegacy : found;
}

/** `engines.node` says nothing about code for a browser. */
export function isForBrowser(compilation: Compilation): boolean {
  const { manifest, root, file } = compilation;
  return (
    "browser" in manifest ||
    "browserslist" in manifest ||
    SERVED_FILE.test(relativePath(root, file)) ||
    dependenciesOf(manifest).some((name) => BROWSER_PACKAGE.test(name)) ||
    toolsOf(compilation).some(({ tool }) => tool.isForBrowser)
  );
}

function lowestNode({ manifest, file, root }: Compilation): number {
  const workspace = manifest.private ? manifestIn(foldersAround(file).at(-1) ?? root) : {};
  return lowestVersion(manifest.engines?.node ?? workspace.engines?.node) ?? 0;
}

export function obstaclesToUsing(compilation: Compilation): Obstacle[] {
  const found = obstaclesTo(compilation, () => "using");
  if (isForBrowser(compilation)) return found;
  if (lowestNode(compilation) >= 24) return found.filter(({ passesOn }) => !passesOn);
  const incurable = found.find(({ cure }) => !cure);
  return incurable && found.every(({ passesOn }) => passesOn)
    ? [{ cause: incurable.cause, cure: "require Node 24 in engines.node" }]
    : found;
}

/** The cause, and what lifts it. A cure is named only if nothing else would still be in the way. */
export function describeObstacles(obstacles: Obstacle[]): string {
  const incurable = obstacles.find(({ cure }) => !cure);
  if (incurable) return incurable.cause;
  return obstacles.map(({ cause, cure = "" }) => `${cause} (${cure})`).join(", and ");
}
