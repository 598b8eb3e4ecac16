import fs from "node:fs";
import path from "node:path";
import { createPathsMatcher } from "get-tsconfig";
import { TSC } from "../knowledge/tools";
import { type Tsconfig, nearest, readText, readTsconfig, relativePath } from "./config-files";
import type { Project } from "./project";
import { RUNTIME_NAME, type RuntimeFile } from "./runtime-location";
import { type ToolUse, fileNamesIn } from "./tool-setups";

type Ending = ".ts" | ".js" | "";

const IMPORT_OF_VALUE = /^(?:import|export) (?!type\b)[^;"']*\bfrom ["'](\.\.?\/[^"']+)["']/gm;
const NEIGHBOURS_READ = 20;

/** How a specifier ends, if it leads to a source file and so had a choice. */
function endingOf(importer: string, specifier: string): Ending | undefined {
  const target = path.resolve(path.dirname(importer), specifier);
  const isSource = (stem: string): boolean => [".ts", ".tsx"].some((x) => fs.existsSync(stem + x));
  if (/\.tsx?$/.test(specifier)) return ".ts";
  if (specifier.endsWith(".js")) {
    return isSource(target.slice(0, -".js".length)) || !fs.existsSync(target) ? ".js" : undefined;
  }
  return path.extname(specifier) === "" || isSource(target) ? "" : undefined;
}

function habitIn(importer: string, specifiers: string[]): Ending | undefined {
  const endings = specifiers.map((specifier) => endingOf(importer, specifier));
  return ([".ts", ".js", ""] as const).find((ending) => endings.includes(ending));
}

/** The ending that most other files beside the importer and the runtime give their imports. */
function habitAround(importer: string, runtime: string): Ending | undefined {
  const habits = [...new Set([path.dirname(importer), path.dirname(runtime)])]
    .flatMap((folder) =>
      fileNamesIn(folder, /(?<!\.d|\.test|\.spec)\.tsx?$/)
        .slice(0, NEIGHBOURS_READ)
        .map((name) => path.join(folder, name)),
    )
    .filter((file) => file !== importer)
    .flatMap((file) => {
      const imports = [...(readText(file) ?? "").matchAll(IMPORT_OF_VALUE)];
      const own = imports.map(([, name = ""]) => name).filter((one) => !one.includes(RUNTIME_NAME));
      return habitIn(file, own) ?? [];
    });
  const count = (ending: Ending): number => habits.filter((one) => one === ending).length;
  return habits.toSorted((a, b) => count(b) - count(a))[0];
}

function endingForTypeScript(project: Project, runtime: string, imported: string[]): Ending {
  const { file, options, manifest, builds, stripsTypes } = project;
  const { module = "", moduleResolution = "" } = options;
  const isNodeStyle =
    /^node(\d\d|next)$/i.test(module) || /^node(16|next)$/i.test(moduleResolution);
  const isEsm = file.endsWith(".mts") || (manifest.type === "module" && !file.endsWith(".cts"));
  const namesTsFiles =
    options.allowImportingTsExtensions === true || options.rewriteRelativeImportExtensions === true;
  const isAllowed = (ending: Ending | undefined): boolean =>
    ending === ".ts"
      ? namesTsFiles
      : ending === ".js" || (ending === "" && !(isNodeStyle && isEsm));
  const own = habitIn(file, imported);
  if (own !== undefined) return own;
  if (stripsTypes && namesTsFiles) return ".ts";
  const usual = habitAround(file, runtime);
  if (usual !== undefined && isAllowed(usual)) return usual;
  const tools = builds.flatMap((build) => build.tools.map(({ tool }) => tool));
  const isBundled =
    moduleResolution.toLowerCase() === "bundler" ||
    (tools.some(({ isForBrowser }) => isForBrowser) && !tools.includes(TSC));
  if (isEsm) return isNodeStyle || !isBundled ? ".js" : "";
  const isLiteral = tools.some(({ takesNamesLiterally }) => takesNamesLiterally);
  return isNodeStyle && !isLiteral ? ".js" : "";
}

function withEnding(project: Project, runtime: RuntimeFile, imported: string[]): string {
  const file = runtime.path;
  if (runtime.flavour !== "ts") {
    const isBare = file.endsWith(".js") && habitIn(project.file, imported) === "";
    return isBare && !imported.some((name) => name.endsWith(".js")) ? file.slice(0, -3) : file;
  }
  if (!file.endsWith(".ts")) return file.replace(/ts$/, "js");
  return file.slice(0, -".ts".length) + endingForTypeScript(project, file, imported);
}

/** The tool that could not load this copy of the runtime, if there is one. */
export function toolThatCannotLoad(project: Project, runtime: RuntimeFile): string | undefined {
  const { file, manifest, builds } = project;
  if (!runtime.path.endsWith(".mjs") || file.endsWith(".mjs") || manifest.type === "module") {
    return undefined;
  }
  return builds.flatMap(({ tools }) => tools).find(({ tool }) => tool.skipsMjs)?.tool.name;
}

function knowsAlias({ tool, setups }: ToolUse, prefix: string): boolean {
  const { followsPaths } = tool;
  const name = prefix.replace(/\/$/, "");
  const spellings = ["'", '"'].flatMap((quote) => [quote + name + quote, `${quote}^${prefix}`]);
  return setups.every(
    (setup) =>
      followsPaths === true ||
      followsPaths?.test(setup) === true ||
      spellings.some((spelling) => setup.includes(spelling)),
  );
}

function isKnownToEveryTool({ builds: [own, ...borrowers] }: Project, prefix: string): boolean {
  const { emitters } = own;
  const tools = own.tools.filter(({ tool }) => tool.role !== "parser");
  // tsc leaves an alias in its output.
  const isBundled = emitters.length === 0 || tools.some(({ tool }) => tool.role === "builder");
  return (
    borrowers.length === 0 &&
    isBundled &&
    tools.length > 0 &&
    tools.every((use) => knowsAlias(use, prefix))
  );
}

/** Each way to name a file by the `paths` of the importer's config, the shortest first. */
function aliasesFor(project: Project, file: string): { prefix: string; specifier: string }[] {
  const config: Tsconfig | undefined =
    project.tsconfig ?? readTsconfig(nearest(project.file, "jsconfig.json") ?? "");
  const patterns = Object.keys(config?.config.compilerOptions?.paths ?? {});
  const matcher = config && patterns.length > 0 ? createPathsMatcher(config) : undefined;
  const leadsTo = (specifier: string): string => path.resolve(matcher?.(specifier)[0] ?? "/");
  return patterns
    .filter((pattern) => /^[^*]+\*$/.test(pattern))
    .map((pattern) => pattern.slice(0, -1))
    .map((prefix) => ({
      prefix,
      specifier: prefix + relativePath(path.dirname(leadsTo(`${prefix}x`)), file),
    }))
    .filter(({ specifier }) => !specifier.includes("../") && leadsTo(specifier) === file)
    .sort((a, b) => a.specifier.length - b.specifier.length);
}

/**
 * The ways to import a runtime file, the best first. `imported` is what the file already loads when
 * it runs: every tool that reaches the file can follow those.
 */
export function specifiersFor(
  project: Project,
  runtime: RuntimeFile,
  imported: string[],
): [string, ...string[]] {
  const prefixes = aliasesFor(project, runtime.path).map(({ prefix }) => prefix);
  const own = imported.filter((name) =>
    ["./", "../", ...prefixes].some((prefix) => name.startsWith(prefix)),
  );
  const target = withEnding(project, runtime, own);
  const relative = relativePath(path.dirname(project.file), target);
  const aliases = aliasesFor(project, target);
  const others = aliases.map(({ specifier }) => specifier);
  if (!relative.startsWith("../")) return [`./${relative}`, ...others];
  const proven = aliases.find(
    ({ prefix }) =>
      imported.some((name) => name.startsWith(prefix)) || isKnownToEveryTool(project, prefix),
  );
  return [proven?.specifier ?? relative, relative, ...others];
}
