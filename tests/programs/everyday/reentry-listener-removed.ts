// A wrapped arrow field must stay the same function, so that it can be removed as a listener.
import { EventEmitter } from "node:events";
class Layout {
  private resizing = false;
  constructor(private readonly source: EventEmitter) {
    source.on("resize", this.onResize);
  }
  private onResize = (width: number): void => {
    if (this.resizing) return;
    this.resizing = true;
    try {
      console.log("resize", width);
      this.source.emit("resize", width + 1);
    } finally {
      this.resizing = false;
    }
  };
  close() { this.source.off("resize", this.onResize); }
}
const source = new EventEmitter();
const layout = new Layout(source);
source.emit("resize", 1);
layout.close();
console.log(source.emit("resize", 5));
