import fs from "node:fs";
import path from "node:path";
import type { Linter } from "eslint";
import { name as packageName } from "../package.json";
import { foldersAbove, isInside } from "../rules/project/config-files";
import { type Settings, parseSettings } from "../rules/project/settings";
import { FlatConfig, namespaceIn } from "./flat-config";
import { LegacyIgnores } from "./legacy-ignores";
import type { FileConfig } from "./linter";
import { BrokenConfig, UsageError } from "./problems";

const CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map(
  (ending) => `eslint.config.${ending}`,
);

const BUILD_OUTPUT = ["**/dist/", "**/coverage/"];

/** What `crosscut init` writes where a project has no ESLint config. */
export const STARTER_CONFIG = `import crosscut from "${packageName}";
import parser from "${packageName}/parser";

export default [
  { ignores: ["${BUILD_OUTPUT.join('", "')}"] },
  { files: ["**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"], languageOptions: { parser } },
  crosscut.configs.recommended,
];
`;

/** Whether a text is that config, however a formatter has laid it out. */
export function isStarterConfig(text: string): boolean {
  const essence = (config: string): string => config.replace(/[\s"',;]/g, "");
  return essence(text) === essence(STARTER_CONFIG);
}

/** The nearest ESLint config, without leaving the file's repository. */
export function findConfigFile(file: string): string | undefined {
  for (const folder of foldersAbove(file)) {
    const found = CONFIG_NAMES.map((name) => path.join(folder, name)).find(fs.existsSync);
    if (found ?? fs.existsSync(path.join(folder, ".git"))) return found;
  }
  return undefined;
}

function ownPart(config: Linter.Config, overrides: Settings): FileConfig {
  const namespace = namespaceIn(config) ?? "crosscut";
  const rules = Object.entries(config.rules ?? {})
    .filter(([id]) => id.startsWith(`${namespace}/`))
    .map(([id, entry]) => [id.slice(namespace.length + 1), entry]);
  return {
    namespace,
    rules: Object.fromEntries(rules) as FileConfig["rules"],
    settings: { ...parseSettings(config.settings?.crosscut), ...overrides },
  };
}

/** `optional` goes on past a broken config that does not mention us. `none` runs no config. */
export type ConfigUse = "required" | "optional" | "none";

/** Reads our rules' options and settings, and what to leave alone, out of the projects' ESLint configs. */
export class ProjectConfigs {
  /** Nothing for a config that was found to be broken. */
  private readonly configs = new Map<string, FlatConfig | undefined>();
  private readonly filesByFolder = new Map<string, string | undefined>();
  private readonly legacyIgnores: LegacyIgnores;

  constructor(
    private readonly overrides: Settings,
    private readonly warn: (message: string) => void,
    private readonly use: ConfigUse = "optional",
  ) {
    this.legacyIgnores = new LegacyIgnores(use !== "none");
  }

  /** Nothing for a file that ESLint would ignore if it were given the folder `start`. */
  async configFor(file: string, start = path.dirname(file)): Promise<FileConfig | undefined> {
    try {
      const configFile = this.configFileFor(file);
      if (configFile === undefined && this.legacyIgnores.has(file)) return undefined;
      const nearest = this.load(configFile);
      if (!nearest) return ownPart({}, this.overrides);
      if (await this.isShutOut(file, path.dirname(nearest.file), start)) return undefined;
      return await this.ownPartIn(nearest, file);
    } catch (error) {
      if (!(error instanceof BrokenConfig)) throw error;
      this.giveUpOn(error);
      return this.configFor(file, start);
    }
  }

  private async ownPartIn(flat: FlatConfig, file: string): Promise<FileConfig | undefined> {
    const config = await flat.configFor(file);
    try {
      return config && ownPart(config, this.overrides);
    } catch (error) {
      throw new BrokenConfig(flat.file, error);
    }
  }

  /** Whether a config on the way down from `start` ignores the folder that has the file's own. */
  private async isShutOut(file: string, folder: string, start: string): Promise<boolean> {
    if (folder === start || !isInside(start, folder)) return false;
    const outer = this.load(this.configFileFor(folder));
    if (!outer) return false;
    return (
      (await this.isShutOut(file, path.dirname(outer.file), start)) || outer.shutsOut(folder, file)
    );
  }

  private giveUpOn({ file, message: cause }: BrokenConfig): void {
    const message = `${path.relative(".", file)} cannot be used: ${cause}`;
    // Going on without it could rewrite what it tells us to leave alone.
    if (this.use === "required" || fs.readFileSync(file, "utf8").includes("crosscut")) {
      const advice = "Mend it, or pass --no-config to go on without its ignores and options.";
      throw new UsageError(`${message}\n${advice}`);
    }
    this.warn(
      `${message.split("\n")[0] ?? ""} It does not mention crosscut, so the defaults apply.`,
    );
    this.configs.set(file, undefined);
  }

  private configFileFor(file: string): string | undefined {
    const folder = path.dirname(file);
    if (!this.filesByFolder.has(folder)) this.filesByFolder.set(folder, findConfigFile(file));
    return this.filesByFolder.get(folder);
  }

  private load(configFile: string | undefined): FlatConfig | undefined {
    if (configFile === undefined || this.use === "none") return undefined;
    if (!this.configs.has(configFile)) {
      // The starter config is known, and so works before the package is installed in the project.
      const isStarter = isStarterConfig(fs.readFileSync(configFile, "utf8"));
      this.configs.set(
        configFile,
        new FlatConfig(configFile, isStarter ? BUILD_OUTPUT : undefined),
      );
    }
    return this.configs.get(configFile);
  }
}
