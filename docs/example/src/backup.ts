import type { NoteList } from "./note-list.js";

export function parseBackup(json: string): string[] {
  try {
    return JSON.parse(json) as string[];
  } catch {
    throw new Error("The backup is damaged");
  }
}

export function restore(list: NoteList, backups: string[]): void {
  list.beginBatch();
  for (const backup of backups) {
    for (const note of parseBackup(backup)) list.add(note);
  }
  list.endBatch();
}

export function discard(list: NoteList, backup: string): void {
  list.beginBatch();
  try {
    for (const note of parseBackup(backup)) list.remove(note);
  } finally {
    list.endBatch();
  }
}
