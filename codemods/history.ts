import type { Edit, Range } from "../rules/edits/rewrite";
import { bisect } from "../rules/syntax/collections";

export interface OwnedEdit extends Edit {
  /** The site whose rewrite made the edit. Imports have none. */
  owner?: string;
}

interface Landing {
  edit: OwnedEdit;
  /** Where the edit's text starts after its pass. */
  start: number;
}

/** Traces an offset in a text back through the passes that changed it. */
export class History {
  /** The latest pass comes first. */
  constructor(private readonly passes: Landing[][] = []) {}

  after(edits: readonly OwnedEdit[]): History {
    let growth = 0;
    const landings = edits.map((edit) => {
      const start = edit.range[0] + growth;
      growth += edit.text.length - (edit.range[1] - edit.range[0]);
      return { edit, start };
    });
    return new History([landings, ...this.passes]);
  }

  /** Where a range of the original text stands now. Nothing if an edit has touched it. */
  current(original: Range): Range | undefined {
    let [from, to] = original;
    for (const landings of this.passes.toReversed()) {
      const last = landings[countUpTo(landings, to, ({ edit }) => edit.range[0]) - 1];
      if (!last) continue;
      if (last.edit.range[1] >= from) return undefined;
      const growth = last.start + last.edit.text.length - last.edit.range[1];
      [from, to] = [from + growth, to + growth];
    }
    return [from, to];
  }

  /** The offset in the original text, and the site that wrote what stands there, if any did. */
  origin(current: number): { offset: number; writer: string | undefined } {
    let offset = current;
    let writer: string | undefined;
    for (const landings of this.passes) {
      const last = landings[countUpTo(landings, offset, ({ start }) => start) - 1];
      if (!last) continue;
      const beyond = offset - (last.start + last.edit.text.length);
      if (beyond < 0) writer ??= last.edit.owner;
      offset = beyond < 0 ? last.edit.range[0] : last.edit.range[1] + beyond;
    }
    return { offset, writer };
  }
}

/** How many of these ordered items start at or before an offset. */
export function countUpTo<Item>(
  items: readonly Item[],
  offset: number,
  startOf: (item: Item) => number,
): number {
  return bisect(items.length, (index) => startOf(items[index] as Item) > offset);
}
