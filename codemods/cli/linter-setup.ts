import fs from "node:fs";
import path from "node:path";
import { name as packageName } from "../../package.json";
import { presets } from "../../rules/all";
import { OLD_ESLINT_CONFIG, OXLINT, OXLINT_STARTER_FILE } from "../../rules/knowledge/setup-files";
import { nearest, readManifest } from "../../rules/project/config-files";
import {
  dependenciesOf,
  fileNamesIn,
  foldersAround,
  manifestIn,
} from "../../rules/project/tool-setups";
import { groupBy } from "../../rules/syntax/collections";
import { writeAtomically } from "../atomic-write";
import { STARTER_CONFIG, findConfigFile } from "../eslint-config";
import type { Formatting } from "./formatting";
import { displayPath } from "./terminal";

const FOR_MODULE = `import crosscut from "${packageName}";

export default [
  // ...your configs
  crosscut.configs.recommended,
];`;

const FOR_COMMON_JS = `const crosscut = require("${packageName}");

module.exports = [
  // ...your configs
  crosscut.configs.recommended,
];`;

function oxlintEntries(): string {
  const rules = Object.entries(presets.recommended).map(([name, entry]) => {
    const value = JSON.stringify(entry).replace(/[,:{]/g, "$& ").replaceAll("}", " }");
    return `  "crosscut/${name}": ${value}`;
  });
  return `"jsPlugins": ["${packageName}"],\n"rules": {\n${rules.join(",\n")}\n}`;
}

const indented = (text: string): string => text.replace(/^(?=.)/gm, "  ");

function isCommonJs(config: string): boolean {
  const text = fs.readFileSync(config, "utf8");
  if (/^export default\b/m.test(text)) return false;
  if (/\bmodule\.exports\b/.test(text) || config.endsWith(".cjs")) return true;
  const { type } = readManifest(nearest(config, "package.json") ?? "") ?? {};
  return config.endsWith(".js") && type !== "module";
}

const usesPlugin = (config: string): boolean =>
  fs.readFileSync(config, "utf8").includes(packageName);

/** The config of a folder's linter. Where there are two, one is enough. */
function configFor(folder: string): string[] {
  const inside = path.join(folder, "file");
  const named = (pattern: RegExp): string[] =>
    foldersAround(inside).flatMap((above) =>
      fileNamesIn(above, pattern).map((name) => path.join(above, name)),
    );
  const all = [findConfigFile(inside) ?? [], named(OXLINT.configFile), named(OLD_ESLINT_CONFIG)];
  return [...all.flat().filter(usesPlugin), ...all.flat()].slice(0, 1);
}

const add = (lead: string, lines: string): string => `${lead}:\n\n${indented(lines)}\n`;
const kept = (names: string): string => `Kept ${names}, which already uses the plugin.`;
const addToModule = (names: string): string => add(`Add to ${names}`, FOR_MODULE);
const addToCommonJs = (names: string): string => add(`Add to ${names}`, FOR_COMMON_JS);
const addToOxlint = (names: string): string => add(`Add to ${names}`, oxlintEntries());
const moveToFlat = (names: string): string =>
  add(`The plugin needs a flat config. Move ${names} to eslint.config.mjs, and add`, FOR_MODULE);

function adviceFor(config: string): (names: string) => string {
  const name = path.basename(config);
  if (usesPlugin(config)) return kept;
  if (OLD_ESLINT_CONFIG.test(name)) return moveToFlat;
  if (OXLINT.configFile.test(name)) return addToOxlint;
  return isCommonJs(config) ? addToCommonJs : addToModule;
}

async function createConfig(formatting: Formatting): Promise<string> {
  const installed = dependenciesOf(manifestIn(process.cwd()));
  const [name, text] =
    installed.includes(OXLINT.name) && !installed.includes("eslint")
      ? [OXLINT_STARTER_FILE, `{\n${indented(oxlintEntries())}\n}\n`]
      : ["eslint.config.mjs", STARTER_CONFIG];
  const file = path.resolve(name);
  writeAtomically(file, await formatting.newFile(file, text));
  return `Created ${name}.`;
}

/** Says what to add to the linters' configs for these packages, or writes one if there is none. */
export async function setUpLinter(packages: string[], formatting: Formatting): Promise<string[]> {
  const configs = [...new Set([process.cwd(), ...packages].flatMap(configFor))];
  if (configs.length === 0) return [await createConfig(formatting)];
  return [...groupBy(configs, adviceFor)].map(([advice, files]) =>
    advice(files.map((file) => displayPath(file)).join(", ")),
  );
}
