// Aliases that only a bundler's or a framework's config declares. The config is read, and never run.
import path from "node:path";
import { BUNDLER_CONFIGS } from "../knowledge/module-layouts";
import { briefly, readText } from "./config-files";

/** `name: path.resolve(__dirname, "./src/lib")`, or any other value whose first string is the folder. */
const ENTRY = /["']?([\w$@~#/-]+)["']?\s*:[^"'`,\n]*(?:,[^"'`,\n:]*)?["'`]([\w.][\w./-]*)["'`]/g;

const aliasesIn = briefly((file) => {
  const [, entries = ""] = /\balias\s*:\s*\{([^{}]*)\}/.exec(readText(file) ?? "") ?? [];
  return [...entries.matchAll(ENTRY)].map(([, prefix = "", folder = ""]) => ({ prefix, folder }));
});

/** The paths for which a specifier may stand by the configs in the root of a package. */
export function bundlerPaths(root: string, specifier: string): string[] {
  return BUNDLER_CONFIGS.map((name) => path.join(root, name))
    .flatMap((file) => aliasesIn(file) ?? [])
    .filter(({ prefix }) => specifier === prefix || specifier.startsWith(`${prefix}/`))
    .map(({ prefix, folder }) => path.join(root, folder, specifier.slice(prefix.length)));
}
