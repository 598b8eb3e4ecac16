// A reading of the project's text, without parsing it. It says only which files are worth parsing.
import fs from "node:fs";
import path from "node:path";
import { CLOSERS, MAY_CLOSE, NOT_OWN_SOURCE } from "../knowledge/pair-words";
import { WORKSPACE_FILE } from "../knowledge/module-layouts";
import { TEST_FILE } from "../knowledge/stakes";
import { memoized, memoizedIn, pushTo } from "../syntax/collections";
import { briefly, foldersAbove, isFresh, nearest, readManifest } from "./config-files";
import { type Content, contentOf, entriesOf } from "./disk";
import { HABITS, relyOn } from "./reliance";

/** How often the result of a call is kept or dropped, and how often it is closed. */
export interface Tally {
  made: number;
  closed: number;
}

export interface Reading {
  tallies: Map<string, Tally>;
  /** The calls that seem to be undone in a `finally` or by `using`, and the stops of each. */
  bracketed: Map<string, Set<string>>;
}

const NAME = String.raw`[\w$#]+`;
const CALL = String.raw`((?:${NAME}[?!]?\.)*)(${NAME})(?:<[^(\n]{1,80}>)?\(`;
// It sets out from the `=`, which is rare, and only then looks back for the variable.
const KEPT = new RegExp(
  String.raw`=(?=\s*(?:await\s+)?(?:new\s+)?${CALL})(?<=(\busing\s+)?(?<![\w$.#])([\w$]+)(?::[^=;,(\n]{1,80})?\s*=)`,
  "g",
);
const DROPPED = new RegExp(String.raw`^[ \t]*(?:await )?${CALL}`, "gm");
const CLOSER = [...CLOSERS, ...MAY_CLOSE].join("|").replaceAll("$", "\\$");
const CLOSED = new RegExp(String.raw`\.(?:${CLOSER})\((?<=([\w$]+)[?!]?\.[\w$]+\()`, "g");
const FINALLY = /\bfinally\s*\{[^}]{0,400}/g;
const CALLS = new RegExp(String.raw`(?<![\w$#.])${CALL}`, "g");
const LAST_CALL = new RegExp(String.raw`^\s*(?:await\s+)?${CALL}.*\s*$`);

export const USING = "using";

function lineBefore(text: string, offset: number): string {
  const before = text.slice(Math.max(offset - 300, 0), offset).trimEnd();
  return before.slice(before.lastIndexOf("\n") + 1);
}

/** The methods that the `finally` blocks of a text call, by the text of their receiver. */
function finalCallsIn(text: string): Map<string, Set<string>> {
  const calls = new Map<string, Set<string>>();
  for (const [block] of text.matchAll(FINALLY)) {
    for (const [, receiver = "", name = ""] of block.matchAll(CALLS)) {
      addTo(calls, plain(receiver), name);
    }
  }
  return calls;
}

function plain(receiver: string): string {
  return receiver.replace(/[?!]|\.$/g, "");
}

function addTo(sets: Map<string, Set<string>>, key: string, value: string): void {
  sets.set(key, (sets.get(key) ?? new Set<string>()).add(value));
}

export function readText(text: string): Reading {
  const { tallies, bracketed }: Reading = { tallies: new Map(), bracketed: new Map() };
  const count = (name: string): Tally => {
    const tally = tallies.get(name) ?? { made: 0, closed: 0 };
    tallies.set(name, tally);
    tally.made += 1;
    return tally;
  };
  for (const [, , name = ""] of text.matchAll(DROPPED)) count(name);

  const finalCalls = finalCallsIn(text);
  // Many functions use the same name, so a variable's value is the last that it was given.
  const open = new Map<string, [name: string, tally: Tally]>();
  const events = [...text.matchAll(KEPT), ...text.matchAll(CLOSED)].sort(
    (a, b) => a.index - b.index,
  );
  for (const [match, closed = "", name = "", using, variable = ""] of events) {
    if (match !== "=") {
      const [maker, tally] = open.get(closed) ?? [];
      if (!maker || !tally) continue;
      open.delete(closed);
      tally.closed += 1;
      for (const stop of finalCalls.get(closed) ?? []) addTo(bracketed, maker, stop);
    } else if (using) {
      count(name).closed += 1;
      addTo(bracketed, name, USING);
    } else {
      open.set(variable, [name, count(name)]);
    }
  }
  for (const { index } of finalCalls.size > 0 ? text.matchAll(/\btry\s*\{/g) : []) {
    const [, receiver = "", start] = LAST_CALL.exec(lineBefore(text, index)) ?? [];
    for (const stop of finalCalls.get(plain(receiver)) ?? []) {
      if (start && stop !== start) addTo(bracketed, start, stop);
    }
  }
  return { tallies, bracketed };
}

const SOURCE_FILE = /(?<!\.d|\.min)\.[cm]?[jt]sx?$/;
const MAX_FILES = 30_000;
const MAX_BYTES = 300_000;
// Habits change slowly, and looking again costs a `stat` for each file.
const FRESH_FOR_MS = 60_000;

function sourceFiles(root: string): string[] {
  const files: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    if (files.length >= MAX_FILES) break;
    for (const entry of entriesOf(path.join(root, folder))) {
      const name = folder + entry.name + (entry.isDirectory() ? "/" : "");
      if (entry.name.startsWith(".") || NOT_OWN_SOURCE.test(name) || TEST_FILE.test(name)) continue;
      if (entry.isDirectory()) folders.push(name);
      else if (entry.isFile() && SOURCE_FILE.test(name)) files.push(path.join(root, name));
    }
  }
  return files.sort();
}

const textIn = ({ bytes }: Content): string => bytes?.toString("latin1") ?? "";
const readingOf = memoized((content: Content) => readText(textIn(content)));

/** A text with neither of these brackets nothing. */
const MAY_BRACKET = /\bfinally\s*\{|\busing\s+[\w$]+(?::[^=;,(\n]{1,80})?\s*=/;
const mayBracket = memoized((content: Content) => MAY_BRACKET.test(textIn(content)));

/** A file that seems to bracket a call, and its stops. */
export type Lead = [file: string, stops: Set<string>];

const stopsAmong = memoized((leads: Lead[]) => new Set(leads.flatMap(([, stops]) => [...stops])));

/** How many parts the relative path has, which is much quicker to count than to spell. */
function stepsBetween(folder: string, file: string): number {
  const [from, to] = [folder.split(path.sep), file.split(path.sep)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return from.length + to.length - 2 * shared;
}

const byNearness = memoizedIn((leads: Lead[], folder: string) =>
  leads
    .map((lead) => ({ lead, steps: stepsBetween(folder, lead[0]) }))
    .sort((a, b) => a.steps - b.steps)
    .map(({ lead }) => lead),
);

export class HabitIndex {
  /** By the name of the call. */
  readonly leads = new Map<string, Lead[]>();
  readonly madeAt = Date.now();
  private readonly contents = new Map<string, Content>();
  private readonly tallies = new Map<string, [file: string, tally: Tally][]>();

  constructor(root: string) {
    for (const file of sourceFiles(root)) {
      const content = contentOf(file);
      if (!content?.bytes || content.bytes.length > MAX_BYTES) continue;
      this.contents.set(file, content);
      for (const [name, stops] of mayBracket(content) ? readingOf(content).bracketed : []) {
        pushTo(this.leads, name, [file, stops]);
      }
    }
  }

  /** The stops that other files seem to give a call, each once. */
  stopsBesides(file: string, name: string): string[] {
    const leads = this.leads.get(name);
    if (!leads) return [];
    const [found, { size }] = [new Set<string>(), stopsAmong(leads)];
    for (const [other, stops] of leads) {
      if (found.size === size) break;
      for (const stop of other === file ? [] : stops) found.add(stop);
    }
    return [...found];
  }

  /** The first few other files with a stop that is accepted, the nearest first. */
  nearestBesides(
    file: string,
    name: string,
    accepts: (stop: string) => boolean,
    count: number,
  ): string[] {
    const found: string[] = [];
    for (const [other, stops] of byNearness(this.leads.get(name) ?? [], path.dirname(file))) {
      if (found.length === count) break;
      if (other !== file && [...stops].some(accepts)) found.push(other);
    }
    return found;
  }

  /** For each file that makes a call of this name. */
  talliesOf(name: string): [file: string, tally: Tally][] {
    const found =
      this.tallies.get(name) ??
      [...this.contents].flatMap(([file, content]): [string, Tally][] => {
        const tally = content.bytes?.includes(name) && readingOf(content).tallies.get(name);
        return tally ? [[file, tally]] : [];
      });
    this.tallies.set(name, found);
    return found;
  }
}

/** The workspace that a folder is part of, or else its package. */
const rootOf = briefly((folder) => {
  const file = path.join(folder, "index.ts");
  for (const above of foldersAbove(file)) {
    const has = (name: string): boolean => fs.existsSync(path.join(above, name));
    const manifest = readManifest(path.join(above, "package.json"));
    if (manifest && ("workspaces" in manifest || has(WORKSPACE_FILE) || has(".git"))) return above;
    if (has(".git")) break;
  }
  const manifest = nearest(file, "package.json");
  return manifest && path.dirname(manifest);
});

const indexes = new Map<string, HabitIndex>();

/** The index of the project that holds a file. Outside any package there is none. */
export function habitIndexFor(file: string): HabitIndex | undefined {
  relyOn(file, HABITS);
  const root = rootOf(path.dirname(file));
  if (root === undefined) return undefined;
  const known = indexes.get(root);
  if (known && isFresh(known.madeAt, FRESH_FOR_MS)) return known;
  indexes.set(root, new HabitIndex(root));
  return indexes.get(root);
}
