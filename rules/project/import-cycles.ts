import fs from "node:fs";
import { memoizedIn, pushTo } from "../syntax/collections";
import { type Content, contentOf } from "./disk";
import { resolveModule } from "./modules";
import { IMPORT_GRAPH, relyOn } from "./reliance";
import { wholeWord } from "./text-search";

/** What is loaded before the importer's own code runs. Types and `import()` are not. */
const IMPORT =
  /(?:\b(?:import|export)\s+(?!type\s)(?:[^;"'`()=]*?\bfrom\s*)?|\b(?:import|export)[{*][^;"']*?from\s*|\brequire\(\s*)["']([^"'\n]+)["']/g;

export function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(IMPORT), ([, name = ""]) => name);
}

function resolved(file: string, specifiers: string[]): string[] {
  return specifiers.flatMap((name) => resolveModule(file, name) ?? []);
}

function textOf(file: string): string {
  const content = contentOf(file);
  return content ? (content.bytes ?? fs.readFileSync(file)).toString() : "";
}

const importsByContent = memoizedIn((_: Content, file: string) =>
  resolved(file, specifiersIn(textOf(file))),
);

function importsOf(file: string): string[] {
  const content = contentOf(file);
  return content ? importsByContent(content, file) : [];
}

/** The other files of the import cycles that a file is in. Any of them can run first. */
export function cycleMates(file: string, text: string): string[] {
  relyOn(file, IMPORT_GRAPH);
  const reached = new Set(resolved(file, specifiersIn(text)));
  const importers = new Map<string, string[]>();
  for (const importer of reached) {
    for (const imported of importer === file ? [] : importsOf(importer)) {
      reached.add(imported);
      pushTo(importers, imported, importer);
    }
  }
  const mates = new Set(importers.get(file)?.toReversed());
  for (const mate of mates) {
    for (const importer of importers.get(mate)?.toReversed() ?? []) mates.add(importer);
  }
  return [...mates];
}

/** A file that can run before this one has, and mentions one of its names. */
export function earlyUser(file: string, text: string, names: string[]): string | undefined {
  const pattern = new RegExp(names.map(wholeWord).join("|"));
  const user = cycleMates(file, text).find(
    (mate) => names.includes("default") || pattern.test(textOf(mate)),
  );
  relyOn(file, { pattern, holders: user === undefined ? [] : [user] });
  return user;
}
