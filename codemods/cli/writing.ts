import fs from "node:fs";
import { writeAtomically } from "../atomic-write";
import { runtimesOf } from "../migration";
import { FileProblem, type Problem, problemWith } from "../problems";
import { ensureRuntime } from "../runtime-files";
import { encodingProblem } from "../source-files";
import type { Change } from "./report";
import { displayPath } from "./terminal";

/** Files that shared changes tie together. Within a group, those that are needed come first. */
function inGroups(changes: Change[]): Change[][] {
  const groups = new Map(changes.map((change) => [change.target.file, [change]]));
  for (const { target, outcome } of changes) {
    for (const { file } of outcome.applied.flatMap(({ shared }) => shared)) {
      const [needed = [], own = []] = [groups.get(file), groups.get(target.file)];
      if (needed === own) continue;
      needed.push(...own);
      for (const member of own) groups.set(member.target.file, needed);
    }
  }
  return [...new Set(groups.values())];
}

/** The runtime goes first, so that no file ever imports one that is not there. */
function write({ target, outcome }: Change): void {
  const { file, bom, text } = target;
  if (fs.readFileSync(file, "utf8") !== bom + text) {
    throw new FileProblem("left untouched: it changed while the migration ran");
  }
  // A rename would get around a read-only mode.
  fs.accessSync(file, fs.constants.W_OK);
  for (const runtime of runtimesOf(outcome)) ensureRuntime(runtime);
  writeAtomically(file, bom + outcome.text);
}

/** Writes all files of a group, or none. Returns what went wrong. */
function writeGroup(group: Change[], dryRun: boolean): Problem[] {
  const written: Change[] = [];
  for (const change of group.filter(({ target, outcome }) => outcome.text !== target.text)) {
    const { file, foreignEncoding } = change.target;
    try {
      if (foreignEncoding) throw encodingProblem(foreignEncoding);
      if (dryRun) continue;
      write(change);
      written.unshift(change);
    } catch (error) {
      for (const { target } of written) writeAtomically(target.file, target.bom + target.text);
      const message = `left untouched: it is one change with ${displayPath(file)}`;
      return group.map((member) =>
        member === change ? problemWith(file, error) : { file: member.target.file, message },
      );
    }
  }
  return [];
}

/** Returns the changes that were made, or would be, and what kept the others from it. */
export function writeChanges(
  planned: Change[],
  dryRun: boolean,
): { changes: Change[]; problems: Problem[] } {
  const problems = inGroups(planned).flatMap((group) => writeGroup(group, dryRun));
  const failed = new Set(problems.map(({ file }) => file));
  return { changes: planned.filter(({ target }) => !failed.has(target.file)), problems };
}
