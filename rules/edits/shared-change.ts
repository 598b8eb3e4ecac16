import { projectOf } from "../project/project";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { Draft } from "./draft";
import { type Edit, refuse } from "./rewrite";

/** Edits that the rewrites of several sites need, such as a new method on the class that they use. */
export interface SharedChange {
  file: string;
  /** The text that the edits refer to. */
  text: string;
  edits: Edit[];
}

export const sharedChangesOf = memoized<Draft, SharedChange[]>(() => []);

/**
 * Makes a rewrite depend on a change to a file, its own or another. Sites that ask for the same
 * edits are one change: `migrate` makes the edits once, and keeps or backs out all of it.
 */
export function requireChange(draft: Draft, source: Source, write: (other: Draft) => void): void {
  const other = new Draft(source, projectOf(source.file, draft.project.settings, source.code.text));
  write(other);
  const { edits, bindings, doubt } = other.finish();
  if (bindings.length > 0) refuse("a shared change cannot import the runtime");
  draft.doubt(doubt);
  sharedChangesOf(draft).push({ file: source.file, text: source.code.text, edits });
}
