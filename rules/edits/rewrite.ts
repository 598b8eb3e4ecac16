export type Range = readonly [start: number, end: number];

export interface Edit {
  range: Range;
  text: string;
}

/** A name from the runtime, and what this file calls it. */
export interface Binding {
  imported: string;
  local: string;
}

export interface Rewrite {
  /** In order, and without overlaps. They leave out the import. */
  edits: Edit[];
  /** What the edits use from the runtime. */
  bindings: Binding[];
  /** The parts of the file that no other rewrite may change in the same pass. */
  claims: Range[];
  /** Why a person should look first. This makes the rewrite a suggestion. */
  doubt: string | undefined;
}

/** Thrown by any step of a rewrite that finds that it cannot go on. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export function attempt<Result>(step: () => Result): Result | Refusal {
  try {
    return step();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Applies ordered edits to a text that starts at `offset` in its file. */
export function applyEdits(text: string, edits: readonly Edit[], offset = 0): string {
  let result = "";
  let done = 0;
  for (const { range, text: replacement } of edits) {
    result += text.slice(done, range[0] - offset) + replacement;
    done = range[1] - offset;
  }
  return result + text.slice(done);
}

export function inOrder<Item extends { range: Range }>(edits: readonly Item[]): Item[] {
  return edits.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1]);
}
