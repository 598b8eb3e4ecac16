import fs from "node:fs";
import path from "node:path";
import { ESLint, type Linter } from "eslint";
import { name as packageName } from "../package.json";
import { foldersAbove } from "../rules/project/config-files";
import { type Settings, parseSettings } from "../rules/project/settings";
import { type FileConfig, SOURCE_FILES } from "./linter";
import { UsageError, messageOf } from "./problems";

const CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map(
  (ending) => `eslint.config.${ending}`,
);

const BUILD_OUTPUT = ["**/dist/", "**/coverage/"];

/** What `crosscut init` writes where a project has no ESLint config. */
export const STARTER_CONFIG = `import crosscut from "${packageName}";
import parser from "${packageName}/parser";

export default [
  { ignores: ["${BUILD_OUTPUT.join('", "')}"] },
  { files: ["${SOURCE_FILES}"], languageOptions: { parser } },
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
  const [namespace = "crosscut"] =
    Object.entries(config.plugins ?? {}).find(([, plugin]) => plugin.meta?.name === packageName) ??
    [];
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

/** Reads our rules' options and settings out of the projects' own ESLint configs. */
export class ProjectConfigs {
  private readonly loaders = new Map<string, ESLint | undefined>();
  private readonly filesByFolder = new Map<string, string | undefined>();

  constructor(
    private readonly overrides: Settings,
    private readonly warn: (message: string) => void,
    private readonly use: ConfigUse = "optional",
  ) {}

  /** Nothing for a file that its config ignores. */
  async configFor(file: string): Promise<FileConfig | undefined> {
    if (this.use === "none") return ownPart({}, this.overrides);
    const folder = path.dirname(file);
    if (!this.filesByFolder.has(folder)) this.filesByFolder.set(folder, findConfigFile(file));
    const configFile = this.filesByFolder.get(folder);
    const eslint = configFile === undefined ? undefined : this.loaderFor(configFile);
    if (configFile === undefined || !eslint) return ownPart({}, this.overrides);
    try {
      const config = (await eslint.calculateConfigForFile(file)) as Linter.Config | undefined;
      return config && ownPart(config, this.overrides);
    } catch (error) {
      const message = `${path.relative(".", configFile)} cannot be used: ${messageOf(error)}`;
      // Going on without it could rewrite what it tells us to leave alone.
      if (this.use === "required" || fs.readFileSync(configFile, "utf8").includes("crosscut")) {
        const advice = "Mend it, or pass --no-config to go on without its ignores and options.";
        throw new UsageError(`${message}\n${advice}`, { cause: error });
      }
      this.warn(
        `${message.split("\n")[0] ?? ""} It does not mention crosscut, so the defaults apply.`,
      );
      this.loaders.set(configFile, undefined);
      return ownPart({}, this.overrides);
    }
  }

  private loaderFor(configFile: string): ESLint | undefined {
    if (!this.loaders.has(configFile)) {
      // The starter config is known, and so works before the package is installed in the project.
      const isStarter = isStarterConfig(fs.readFileSync(configFile, "utf8"));
      const loader = new ESLint({
        cwd: path.dirname(configFile),
        overrideConfigFile: isStarter || configFile,
        overrideConfig: [
          { files: [SOURCE_FILES] },
          ...(isStarter ? [{ ignores: BUILD_OUTPUT }] : []),
        ],
      });
      this.loaders.set(configFile, loader);
    }
    return this.loaders.get(configFile);
  }
}
