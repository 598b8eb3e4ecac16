import path from "node:path";
import {
  type Manifest,
  type Tsconfig,
  lowestVersion,
  nearest,
  readManifest,
  tsconfigFor,
  versionOf,
} from "./config-files";
import type { DecoratorMode, Settings } from "./settings";

type CompilerOptions = NonNullable<Tsconfig["config"]["compilerOptions"]>;

/** What the project around one file can compile. */
export interface Project {
  file: string;
  isTypeScript: boolean;
  settings: Settings;
  /** The folder of the nearest package.json. */
  root: string;
  manifest: Manifest;
  tsconfig: Tsconfig | undefined;
  options: CompilerOptions;
  typescript: number | undefined;
  stripsTypes: boolean;
  decorators: DecoratorMode;
  using: boolean;
  /** Why nothing proves that decorators and `using` work, if nothing does. */
  obstacle: string | undefined;
  /** Whether the compiler knows `new Error(message, { cause })`. */
  hasErrorOptions: boolean;
}

/** These pick their own target, so the one in tsconfig.json says nothing about their output. */
const OWN_COMPILER =
  /^(vite|next|nuxt|astro|expo|react-native|react-scripts|parcel|@babel\/preset-typescript|@swc\/cli)$/;
const TS_RUNNER = /^(tsx|ts-node|esbuild|tsup|tsdown|bun-types|@types\/bun|webpack|rollup)$/;
const RUNS_TS_DIRECTLY =
  /(^|[\s;&])node\s(?![^;&|]*(--import|--loader|--require|-r\s))[^;&|]*\.[cm]?ts\b|strip-types/;

function dependsOn({ dependencies, devDependencies }: Manifest, name: RegExp): boolean {
  return Object.keys({ ...dependencies, ...devDependencies }).some((key) => name.test(key));
}

function isTypeStripped(options: CompilerOptions, manifest: Manifest): boolean {
  if (options.erasableSyntaxOnly) return true;
  const namesTsFiles =
    options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions;
  const hasCompiler = dependsOn(manifest, TS_RUNNER) || dependsOn(manifest, OWN_COMPILER);
  return (
    (namesTsFiles === true && !hasCompiler) ||
    Object.values(manifest.scripts ?? {}).some((script) => RUNS_TS_DIRECTLY.test(script))
  );
}

function knowsErrorOptions({ lib, target }: CompilerOptions, typescript = 6): boolean {
  const isRecent = (name: string): boolean =>
    /^es(next|202[2-9]|20[3-9]\d)(\.full)?$|^es2022\.error$/i.test(name);
  if (lib) return lib.some(isRecent);
  return target ? isRecent(target) : typescript >= 6;
}

type Facts = Omit<Project, "decorators" | "using" | "obstacle" | "hasErrorOptions">;

/** Why nothing is known to compile this file's syntax down, if that is so. */
function whyNotCompiled({ file, isTypeScript, tsconfig, stripsTypes }: Facts): string | undefined {
  if (!isTypeScript) return "this is plain JavaScript";
  if (!tsconfig) return "no readable tsconfig.json was found";
  if (stripsTypes) return "the project is set up for Node's type stripping";
  const isCovered = tsconfig.includes(file) || (tsconfig.config.files?.length ?? 0) > 0;
  return isCovered ? undefined : "tsconfig.json does not include this file";
}

/** Whether the compiler leaves its helpers out, or takes them from a tslib that is older than this. */
function lacksHelpers({ options, file }: Facts, tslib: number): boolean {
  return options.importHelpers
    ? (versionOf("tslib", file) ?? 0) < tslib
    : options.noEmitHelpers === true;
}

function whyNotLowered(facts: Facts): string | undefined {
  const { options, manifest, typescript } = facts;
  if (lacksHelpers(facts, 2.06)) {
    return options.importHelpers
      ? "importHelpers needs tslib 2.6 or later"
      : "noEmitHelpers leaves out the helpers that it needs";
  }
  if (options.target?.toLowerCase() === "esnext") {
    return "the target ESNext does not compile it down (es2022 would)";
  }
  if (typescript !== undefined && typescript < 5.02) return "TypeScript is older than 5.2";
  const isBuiltByOther =
    (options.noEmit ?? options.emitDeclarationOnly) && dependsOn(manifest, OWN_COMPILER);
  return isBuiltByOther ? "a tool other than tsc builds the project" : undefined;
}

export function projectOf(filename: string, settings: Settings): Project {
  const file = path.resolve(filename);
  const manifestPath = nearest(file, "package.json");
  const manifest = readManifest(manifestPath ?? "") ?? {};
  const tsconfig = tsconfigFor(file);
  const options = tsconfig?.config.compilerOptions ?? {};
  const isTypeScript = /\.[cm]?tsx?$/.test(file);
  const facts: Facts = {
    file,
    isTypeScript,
    settings,
    root: path.dirname(manifestPath ?? tsconfig?.path ?? file),
    manifest,
    tsconfig,
    options,
    typescript: versionOf("typescript", file),
    stripsTypes: isTypeScript && isTypeStripped(options, manifest),
  };
  const uncompiled = whyNotCompiled(facts);
  const obstacle = uncompiled ?? whyNotLowered(facts);
  const standard = obstacle === undefined && "standard";
  const legacy = uncompiled === undefined && !lacksHelpers(facts, 1) && "legacy";
  const isNative =
    (lowestVersion(manifest.engines?.node) ?? 0) >= 24 && !dependsOn(manifest, OWN_COMPILER);
  return {
    ...facts,
    decorators: settings.decorators ?? (options.experimentalDecorators ? legacy : standard),
    using: settings.using ?? (obstacle === undefined || isNative),
    obstacle,
    hasErrorOptions:
      !tsconfig ||
      !(isTypeScript || options.checkJs) ||
      knowsErrorOptions(options, facts.typescript),
  };
}

/** Why a syntax is not used in a project that lacks it. */
export function whyUnavailable(
  { settings, obstacle }: Project,
  syntax: "decorators" | "using",
): string {
  const name = syntax === "using" ? "`using`" : syntax;
  return settings[syntax] === false || obstacle === undefined
    ? `the settings rule out ${name}`
    : `the new syntax may not run here: ${obstacle}`;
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
