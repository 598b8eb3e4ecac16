import fs from "node:fs";
import path from "node:path";
import { Folder } from "./folders";
import { ROOT } from "./programs";

let packed;

/** The package as it would be published. */
export function tarball() {
  if (!packed) {
    const folder = new Folder();
    packed = folder.path(folder.must("npm", "pack", "--silent", ROOT).trim().split("\n").at(-1));
  }
  return packed;
}

export function install(folder, ...packages) {
  folder.must("npm", "install", "--save-dev", "--prefer-offline", ...packages);
  return folder;
}

export function copyOfExample() {
  const folder = new Folder({ ".gitignore": "node_modules\ndist\n" });
  fs.cpSync(path.join(ROOT, "docs/example"), folder.root, { recursive: true });
  return folder;
}

/** What ESLint reports in a project, as the number of reports by rule. */
export function eslintCounts(folder, ...args) {
  const { stdout, stderr } = folder.run("npx", "eslint", "--format", "json", ...args);
  if (!stdout) throw new Error(stderr);
  const counts = {};
  for (const { ruleId } of JSON.parse(stdout).flatMap(({ messages }) => messages)) {
    counts[ruleId] = (counts[ruleId] ?? 0) + 1;
  }
  return counts;
}

export const EXAMPLE_COUNTS = {
  "crosscut/no-lost-stack": 1,
  "crosscut/no-once-flag": 1,
  "crosscut/no-reentry-flag": 2,
  "crosscut/no-repeated-guard": 1,
  "crosscut/no-stuck-flag": 2,
  "crosscut/no-unpaired-call": 1,
};
