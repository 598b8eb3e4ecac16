import { nonReentrant, nonReentrantAsync, once, skipIf } from "./crosscut-runtime.js";

function isClosed(this: Editor): boolean {
  return this.closed;
}

class Editor {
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

  @nonReentrantAsync
  async save(): Promise<void> {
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
