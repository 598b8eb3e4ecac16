import path from "node:path";
import { isComponent, scriptsOf } from "../syntax/components";
import { buildsOf } from "./builds";
import {
  type Tsconfig,
  nearest,
  readManifest,
  readText,
  tsconfigFor,
  versionOf,
} from "./config-files";
import type { DecoratorMode, Settings } from "./settings";
import {
  type Compilation,
  type Obstacle,
  describeObstacles,
  obstaclesToDecorators,
  obstaclesToUsing,
  typeStripping,
  wantsLegacyDecorators,
} from "./syntax-support";

type CompilerOptions = NonNullable<Tsconfig["config"]["compilerOptions"]>;

/** What the project around one file can compile. */
export interface Project extends Compilation {
  settings: Settings;
  options: CompilerOptions;
  stripsTypes: boolean;
  decorators: DecoratorMode;
  using: boolean;
  /** What keeps each syntax from being proven, whatever the settings say. */
  obstacles: Record<"decorators" | "using", Obstacle[]>;
  /** Whether the compiler knows `new Error(message, { cause })`. */
  hasErrorOptions: boolean;
}

function knowsErrorOptions({ lib, target }: CompilerOptions, typescript = 6): boolean {
  const isRecent = (name: string): boolean =>
    /^es(next|202[2-9]|20[3-9]\d)(\.full)?$|^es2022\.error$/i.test(name);
  if (lib) return lib.some(isRecent);
  return target ? isRecent(target) : typescript >= 6;
}

function isWrittenInTypeScript(file: string, text: string | undefined): boolean {
  return isComponent(file)
    ? scriptsOf(file, text ?? readText(file) ?? "").some(({ language }) => /^tsx?$/.test(language))
    : /\.[cm]?tsx?$/i.test(file);
}

/** `text` is the file's, where it may differ from what is on the disk. */
export function projectOf(filename: string, settings: Settings, text?: string): Project {
  const file = path.resolve(filename);
  const manifestPath = nearest(file, "package.json");
  const tsconfig = tsconfigFor(file);
  const options = tsconfig?.config.compilerOptions ?? {};
  const isTypeScript = isWrittenInTypeScript(file, text);
  const root = path.dirname(manifestPath ?? tsconfig?.path ?? file);
  const compilation: Compilation = {
    file,
    isTypeScript,
    root,
    manifest: readManifest(manifestPath ?? "") ?? {},
    tsconfig,
    typescript: versionOf("typescript", file),
    builds: buildsOf(file, root),
  };
  const obstacles = {
    decorators: obstaclesToDecorators(compilation),
    using: obstaclesToUsing(compilation),
  };
  const mode = wantsLegacyDecorators(compilation) ? "legacy" : "standard";
  return {
    ...compilation,
    settings,
    options,
    stripsTypes: typeStripping(compilation) !== undefined,
    decorators: settings.decorators ?? (obstacles.decorators.length === 0 && mode),
    using: settings.using ?? obstacles.using.length === 0,
    obstacles,
    hasErrorOptions:
      !tsconfig ||
      !(isTypeScript || options.checkJs) ||
      knowsErrorOptions(options, compilation.typescript),
  };
}

/** What keeps a project from a syntax that it lacks, and what would lift that. */
export function obstacleTo(project: Project, syntax: "decorators" | "using"): string {
  return project.settings[syntax] === false
    ? `the settings rule out ${syntax === "using" ? "`using`" : syntax}`
    : describeObstacles(project.obstacles[syntax]);
}

/** Why a syntax is not used in a project that lacks it. */
export function whyUnavailable(project: Project, syntax: "decorators" | "using"): string {
  const lead = project.settings[syntax] === false ? "" : "the new syntax may not run here: ";
  return lead + obstacleTo(project, syntax);
}

/** Whether a TypeScript file compiles to CommonJS under options that keep it from importing the runtime. */
export function isCutOffFromModules({ file, isTypeScript, manifest, options }: Project): boolean {
  const isEsmPackage = manifest.type === "module";
  const isCommonJs =
    file.endsWith(".cts") || (usesNodeModules(options) && !isEsmPackage && !file.endsWith(".mts"));
  return isTypeScript && isCommonJs && (isEsmPackage || options.verbatimModuleSyntax === true);
}

export function usesNodeModules({ module }: CompilerOptions): boolean {
  return /^(node|commonjs)/i.test(module ?? "");
}
