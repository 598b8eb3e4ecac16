import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint, Linter } from "eslint";
import { name as packageName } from "../package.json";
import { lazy } from "../rules/syntax/collections";
import { eslintVersion, wholeEslint } from "../rules/syntax/eslint-parts";
import { SOURCE_FILES } from "./linter";
import { BrokenConfig } from "./problems";

const FOLDER_PROBE = "folder.crosscut";

export function namespaceIn({ plugins = {} }: Linter.Config): string | undefined {
  return Object.keys(plugins).find((key) => plugins[key]?.meta?.name === packageName);
}

/** One `eslint.config.*`, as ESLint reads it, but also for the kinds of file that it leaves out. */
export class FlatConfig {
  private readonly widened: ESLint;
  private readonly plain = lazy(() => this.loader(this.file));
  private readonly exclusions = lazy(() => this.findExclusions());

  /** With `knownIgnores` the file is not run, as all that it would tell is known. */
  constructor(
    readonly file: string,
    private readonly knownIgnores?: string[],
  ) {
    this.widened = this.loader(knownIgnores ? true : file, [
      { files: [...SOURCE_FILES, `**/${FOLDER_PROBE}`] },
      ...(knownIgnores ? [{ ignores: knownIgnores }] : []),
    ]);
  }

  /** Nothing for a file that it ignores. */
  async configFor(file: string): Promise<Linter.Config | undefined> {
    const config = await this.calculate(this.widened, file);
    const isExcluded = config && !namespaceIn(config) && (await this.isExcluded(file));
    return isExcluded ? undefined : config;
  }

  /** Whether ESLint, coming from here, never gets to a file that has a config of its own in a folder. */
  async shutsOut(folder: string, file: string): Promise<boolean> {
    if (await this.calculate(this.widened, file)) return false;
    // ESLint 9 knows only the outer config. ESLint 10 asks it whether to enter the folder.
    if (parseInt(eslintVersion()) < 10) return true;
    return !(await this.calculate(this.widened, path.join(folder, FOLDER_PROBE)));
  }

  /** Whether a block's own `ignores` keep our rules from the file, or leave it with no block at all. */
  private async isExcluded(file: string): Promise<boolean> {
    const { blocks, probe } = (await this.exclusions()) ?? {};
    if (!blocks || !probe) return false;
    const { settings = {} } = (await this.calculate(probe, file)) ?? {};
    const withheld = blocks.filter((_, index) => settings[index]);
    if (withheld.some(namespaceIn)) return true;
    return withheld.some(({ files }) => files) && !(await this.calculate(this.plain(), file));
  }

  /** The blocks with `ignores` of their own, and a config that marks each file with those it escapes. */
  private async findExclusions(): Promise<{ blocks: Linter.Config[]; probe: ESLint } | undefined> {
    // Only ESLint can load a config in TypeScript, and it does not hand out the blocks.
    if (this.knownIgnores || this.file.endsWith("ts")) return undefined;
    // Under the address that ESLint used, the module is not run again.
    const mtime = String(fs.statSync(this.file).mtime.getTime());
    const loaded = (await import(`${pathToFileURL(this.file).href}?mtime=${mtime}`)) as {
      default?: Promise<Linter.Config[] | Linter.Config>;
    };
    const blocks = [(await loaded.default) ?? []]
      .flat()
      .filter((block) => block.ignores && (block.files ?? block.plugins));
    const marks = blocks.flatMap(({ basePath, files, ignores = [] }, index) => {
      const scope = { ...(basePath && { basePath }), ...(files && { files }) };
      return [
        { ...scope, settings: { [index]: true } },
        { ...scope, ignores, settings: { [index]: false } },
      ];
    });
    if (blocks.length === 0) return undefined;
    return { blocks, probe: this.loader(true, [{ files: SOURCE_FILES }, ...marks]) };
  }

  private loader(overrideConfigFile: string | true, overrideConfig: Linter.Config[] = []): ESLint {
    return new (wholeEslint().ESLint)({
      cwd: path.dirname(this.file),
      overrideConfigFile,
      overrideConfig,
    });
  }

  private async calculate(eslint: ESLint, file: string): Promise<Linter.Config | undefined> {
    try {
      return (await eslint.calculateConfigForFile(file)) as Linter.Config | undefined;
    } catch (error) {
      throw new BrokenConfig(this.file, error);
    }
  }
}
