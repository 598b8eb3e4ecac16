import { defer, memoize, nonReentrant, once, requires, singleFlight, skipIf, timedAsync } from "./crosscut-runtime.js";

function isClosed(this: Editor): boolean {
  return this.closed;
}

class Editor {
  private saving = false;
  closed = false;

  @once
  open(): void {
    console.log("open");
  }

  @nonReentrant({ returns: false })
  draw(inside: () => void): boolean {
    inside();
    return true;
  }

  async save(): Promise<void> {
    if (this.saving) return;
    this.saving = true;
    using _saving = defer(() => { this.saving = false; });
    await Promise.resolve();
    console.log("save");
  }

  @skipIf(isClosed)
  cut(): void {
    console.log("cut");
  }

  @skipIf(isClosed)
  copy(): void {
    console.log("copy");
  }

  @skipIf(isClosed)
  paste(): void {
    console.log("paste");
  }
}

const editor = new Editor();
editor.open();
editor.open();
editor.draw(() => console.log(editor.draw(() => console.log("nested"))));
await Promise.all([editor.save(), editor.save()]);
editor.cut();
editor.closed = true;
editor.copy();
editor.paste();

function checkNotLocked(this: Library): void {
  if (this.locked) throw new Error("Locked");
}

class Library {
  locked = false;

  @memoize
  get index(): Set<string> {
    return new Set();
  }

  @singleFlight
  refresh(): Promise<void> {
    return this.read();
  }

  @timedAsync((elapsed) => console.log("read", elapsed >= 0))
  private async read(): Promise<void> {
    this.add("first");
  }

  @requires(checkNotLocked)
  add(name: string): void {
    this.index.add(name);
  }

  @requires(checkNotLocked)
  remove(name: string): void {
    this.index.delete(name);
  }

  @requires(checkNotLocked)
  lock(): void {
    this.locked = true;
  }
}

const library = new Library();
await Promise.all([library.refresh(), library.refresh()]);
library.lock();
await library.refresh().catch((error: unknown) => console.log(String(error), [...library.index]));
