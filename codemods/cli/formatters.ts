import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import type * as prettierModule from "prettier";
import { BIOME, PRETTIER, PRETTIER_IGNORE_FILE } from "../../rules/knowledge/setup-files";
import { nearest, readManifest } from "../../rules/project/config-files";
import {
  dependenciesOf,
  fileNamesIn,
  foldersAround,
  manifestIn,
} from "../../rules/project/tool-setups";

/** One of the project's own formatters, as it treats one file. It throws on what it cannot format. */
export interface Formatter {
  name: string;
  /** Whether it also sorts imports, and whatever else the project has it tidy. */
  tidies: boolean;
  format: (text: string) => Promise<string> | string;
}

/** Where a formatter is set up for a file, and the package.json of its installed copy. */
function locate(
  file: string,
  { name, configFile }: typeof PRETTIER,
): { folders: string[]; installed: string } | undefined {
  const folders = foldersAround(file).filter(
    (folder) =>
      fileNamesIn(folder, configFile).length > 0 ||
      dependenciesOf(manifestIn(folder)).includes(name),
  );
  const installed = nearest(file, `node_modules/${name}/package.json`);
  return folders.length > 0 && installed !== undefined ? { folders, installed } : undefined;
}

function prettierFor(file: string): Formatter[] {
  const found = locate(file, PRETTIER);
  if (!found) return [];
  const format = async (text: string): Promise<string> => {
    const prettier = createRequire(found.installed)("./") as typeof prettierModule;
    for (const folder of found.folders) {
      const ignorePath = path.join(folder, PRETTIER_IGNORE_FILE);
      if ((await prettier.getFileInfo(file, { ignorePath })).ignored) return text;
    }
    const options = await prettier.resolveConfig(file, { editorconfig: true });
    // A component needs a plugin, which a project may not have.
    if (!options?.plugins && !(await prettier.getFileInfo(file)).inferredParser) return text;
    return prettier.format(text, { ...options, filepath: file });
  };
  return [{ name: "Prettier", tidies: false, format }];
}

function biomeFor(file: string): Formatter[] {
  const found = locate(file, BIOME);
  if (!found) return [];
  const { bin } = readManifest(found.installed) as { bin?: { biome?: string } };
  const program = path.resolve(path.dirname(found.installed), bin?.biome ?? "bin/biome");
  const run = (command: string[]) => (input: string) => {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [program, ...command, "--colors=off", `--stdin-file-path=${file}`],
      { cwd: found.folders[0], input, encoding: "utf8", maxBuffer: Infinity },
    );
    if (stderr.includes("formatter is currently disabled")) return input;
    if (status !== 0) throw new Error(stderr.match(/(?<=× ).*/)?.[0] ?? stderr.trim());
    // It answers nothing for a file that it is told to leave alone.
    return stdout || input;
  };
  return [
    { name: "Biome", tidies: true, format: run(["check", "--write", "--linter-enabled=false"]) },
    { name: "Biome", tidies: false, format: run(["format"]) },
  ];
}

/** The formatters that a project has installed and set up. Using one runs the project's code. */
export function formattersFor(file: string): Formatter[] {
  return [...prettierFor(file), ...biomeFor(file)];
}
