import fs from "node:fs";
import { resolveModule } from "./modules";
import { WHOLE_PROJECT, relyOn } from "./reliance";
import { wholeWord } from "./text-search";

/** What is loaded before the importer's own code runs. Types and `import()` are not. */
const IMPORT =
  /(?:\b(?:import|export)\s+(?!type\s)(?:[^;"'`()=]*?\bfrom\s*)?|\b(?:import|export)[{*][^;"']*?from\s*|\brequire\(\s*)["']([^"'\n]+)["']/g;

const known = new Map<string, { changed: number; imports: string[] }>();

function importsIn(file: string, text: string): string[] {
  return [...text.matchAll(IMPORT)].flatMap(([, name = ""]) => resolveModule(file, name) ?? []);
}

function importsOf(file: string): string[] {
  const changed = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (known.get(file)?.changed !== changed) {
    known.set(file, { changed, imports: importsIn(file, fs.readFileSync(file, "utf8")) });
  }
  return known.get(file)?.imports ?? [];
}

/** The other files of the import cycles that a file is in. Any of them can run first. */
export function cycleMates(file: string, text: string): string[] {
  relyOn(file, WHOLE_PROJECT);
  const reached = new Set(importsIn(file, text));
  const importers = new Map<string, string[]>();
  for (const importer of reached) {
    for (const imported of importer === file ? [] : importsOf(importer)) {
      reached.add(imported);
      importers.set(imported, [importer, ...(importers.get(imported) ?? [])]);
    }
  }
  const mates = new Set(importers.get(file));
  for (const mate of mates) for (const importer of importers.get(mate) ?? []) mates.add(importer);
  return [...mates];
}

/** A file that can run before this one has, and mentions one of its names. */
export function earlyUser(file: string, text: string, names: string[]): string | undefined {
  const pattern = new RegExp(names.map(wholeWord).join("|"));
  return cycleMates(file, text).find(
    (mate) => names.includes("default") || pattern.test(fs.readFileSync(mate, "utf8")),
  );
}
