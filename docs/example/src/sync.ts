import type { NoteList } from "./note-list.js";

export interface Server {
  upload(notes: readonly string[]): Promise<void>;
}

export class Sync {
  private watching = false;
  private saving = false;
  unsaved = false;

  constructor(
    private readonly list: NoteList,
    private readonly server: Server,
  ) {}

  watch(): void {
    if (this.watching) return;
    this.watching = true;
    this.list.onChange(() => {
      this.unsaved = true;
    });
  }

  async save(): Promise<void> {
    if (this.saving) return;
    this.saving = true;
    await this.server.upload(this.list.all);
    this.unsaved = false;
    this.saving = false;
  }
}
