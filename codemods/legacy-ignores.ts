import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { type ParseError, parse } from "jsonc-parser";
import type * as yaml from "yaml";
import { foldersAbove, readManifest } from "../rules/project/config-files";
import { BrokenConfig } from "./problems";

interface LegacyConfig {
  extends?: string | string[];
  ignorePatterns?: string | string[];
}

interface Ignoring {
  /** Most folders have none. */
  patterns?: Ignore;
  isRoot: boolean;
}

/** In ESLint 8's order of precedence. */
const NAMES = [".js", ".cjs", ".yaml", ".yml", ".json", ""].map((ending) => `.eslintrc${ending}`);

function load(file: string): LegacyConfig {
  if (/\.c?js$/.test(file)) return createRequire(file)(file) as LegacyConfig;
  const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return json ?? {};
  if (file.endsWith(".json")) throw new SyntaxError("it is not valid JSON");
  const { parse: parseYaml } = createRequire(__filename)("yaml") as typeof yaml;
  return (parseYaml(text) as LegacyConfig | null) ?? {};
}

/** A config's patterns, after those of the project's files that it extends. */
function patternsOf(config: LegacyConfig, file: string): string[] {
  const inherited = [config.extends ?? []]
    .flat()
    .filter((name) => name.startsWith(".") || path.isAbsolute(name))
    .map((name) => createRequire(file).resolve(name))
    .flatMap((base) => patternsOf(load(base), base));
  return [...inherited, ...[config.ignorePatterns ?? []].flat()];
}

/** What a project that is still set up for ESLint 8 tells it to leave alone. */
export class LegacyIgnores {
  private readonly byFolder = new Map<string, Ignoring>();

  /** Without `readsConfigs`, only `.eslintignore` counts. */
  constructor(private readonly readsConfigs: boolean) {}

  has(file: string): boolean {
    for (const folder of foldersAbove(file)) {
      const { patterns, isRoot } = this.in(folder);
      const { ignored = false, unignored = false } =
        patterns?.test(path.relative(folder, file)) ?? {};
      if (ignored || unignored || isRoot) return ignored;
    }
    return false;
  }

  private in(folder: string): Ignoring {
    const known = this.byFolder.get(folder);
    if (known) return known;
    const at = (name: string): string => path.join(folder, name);
    const entry: Ignoring = { isRoot: fs.existsSync(at(".git")) };
    const add = (patterns: string | string[]): void => {
      if (patterns.length > 0) (entry.patterns ??= ignore({ ignorecase: false })).add(patterns);
    };
    // Set first, so that a broken config is named once.
    this.byFolder.set(folder, entry);
    const manifest = readManifest(at("package.json")) as
      { eslintConfig?: LegacyConfig; eslintIgnore?: string[] } | undefined;
    const listed = fs.existsSync(at(".eslintignore"))
      ? fs.readFileSync(at(".eslintignore"), "utf8").replace(/^\uFEFF/, "")
      : (manifest?.eslintIgnore ?? []);
    const file = NAMES.map(at).find(fs.existsSync);
    try {
      const config = this.readsConfigs ? (file ? load(file) : manifest?.eslintConfig) : undefined;
      add(patternsOf(config ?? {}, file ?? at("package.json")));
    } catch (error) {
      throw new BrokenConfig(file ?? at("package.json"), error);
    } finally {
      add(listed);
    }
    return entry;
  }
}
