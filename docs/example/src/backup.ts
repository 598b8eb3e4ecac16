import type { NoteList } from "./note-list.js";

export function parseBackup(json: string): string[] {
  try {
    return JSON.parse(json) as string[];
  } catch (error) {
    throw new Error(`The backup is damaged: ${(error as Error).message}`);
  }
}

export function restore(list: NoteList, backups: string[]): void {
  list.beginBatch();
  for (const backup of backups) {
    for (const note of parseBackup(backup)) list.add(note);
  }
  list.endBatch();
}
