import { type Edit, applyEdits, inOrder } from "../rules/edits/rewrite";
import type { SharedChange } from "../rules/edits/shared-change";
import { History, type OwnedEdit } from "./history";
import type { Migration } from "./migration";

/** A file's text after its own rewrites and the shared changes, and the way back from there. */
export interface Version {
  text: string;
  history: History;
}

export function keyOf({ file, edits }: SharedChange): string {
  return JSON.stringify([file, edits]);
}

/** A change's edits as they stand after the file's own rewrites. Nothing if those touched them. */
export function placed({ edits }: SharedChange, { history }: Version): Edit[] | undefined {
  const moved = edits.flatMap((edit) => {
    const range = history.current(edit.range);
    return range ? { ...edit, range } : [];
  });
  return moved.length === edits.length ? moved : undefined;
}

/** Shared changes are made last, so that no rule sees one that may yet be backed out. */
export function withSharedChanges(
  migrations: ReadonlyMap<string, Migration>,
): Map<string, Version> {
  const versions = new Map<string, Version>(migrations);
  const editsByFile = new Map<string, Map<string, OwnedEdit>>();
  for (const { applied } of migrations.values()) {
    for (const change of applied.flatMap(({ shared }) => shared)) {
      const version = versions.get(change.file) ?? { text: change.text, history: new History() };
      const edits = editsByFile.get(change.file) ?? new Map<string, OwnedEdit>();
      versions.set(change.file, version);
      editsByFile.set(change.file, edits);
      for (const edit of placed(change, version) ?? []) {
        edits.set(JSON.stringify(edit), { ...edit, owner: keyOf(change) });
      }
    }
  }
  for (const [file, { text, history }] of versions) {
    const edits = inOrder([...(editsByFile.get(file)?.values() ?? [])]);
    if (edits.length > 0) {
      versions.set(file, { text: applyEdits(text, edits), history: history.after(edits) });
    }
  }
  return versions;
}
