import fs from "node:fs";
import path from "node:path";
import { name as packageName } from "../../package.json";
import { ESLINT_CONFIG, OXLINT, PROJECT_FILE } from "../../rules/knowledge/setup-files";
import { TOOLS } from "../../rules/knowledge/tools";
import { isPristineRuntime } from "../runtime-files";

/** Whether a changed file is what `init` writes, or one that its advice leads to. */
export function isPartOfSetup(file: string): boolean {
  const name = path.basename(file);
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  if (PROJECT_FILE.test(name) || TOOLS.some(({ configFile }) => configFile?.test(name))) {
    return true;
  }
  if (ESLINT_CONFIG.test(name) || OXLINT.configFile.test(name)) {
    return fs.readFileSync(file, "utf8").includes(packageName);
  }
  return /\.[cm]?[jt]s$/.test(name) && isPristineRuntime(fs.readFileSync(file, "utf8"));
}
