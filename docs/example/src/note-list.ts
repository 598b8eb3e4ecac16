export type Listener = (notes: readonly string[]) => void;

/** The notes of one notebook. Listeners hear of each change, or once of a whole batch. */
export class NoteList {
  private notes: string[] = [];
  private listeners: Listener[] = [];
  private batchDepth = 0;
  private notifying = false;

  get all(): readonly string[] {
    return this.notes;
  }

  onChange(listener: Listener): void {
    this.listeners.push(listener);
  }

  add(text: string | undefined): void {
    if (!text?.trim()) return;
    this.notes.push(text.trim());
    this.changed();
  }

  remove(text: string | undefined): void {
    if (!text?.trim()) return;
    this.notes = this.notes.filter((note) => note !== text.trim());
    this.changed();
  }

  search(query: string | undefined): string[] {
    if (!query?.trim()) return [];
    return this.notes.filter((note) => note.includes(query.trim()));
  }

  beginBatch(): void {
    this.batchDepth += 1;
  }

  endBatch(): void {
    this.batchDepth -= 1;
    this.changed();
  }

  private changed(): void {
    if (this.batchDepth === 0) this.notify();
  }

  private notify(): void {
    if (this.notifying) return;
    this.notifying = true;
    for (const listener of this.listeners) listener(this.notes);
    this.notifying = false;
  }
}
