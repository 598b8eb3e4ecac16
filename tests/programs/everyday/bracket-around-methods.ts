// A decorator made with `around` could lose `this`, the arguments, or the stop after a throw.
class Editor {
  depth = 0;
  beginUpdate() { console.log("begin", ++this.depth); }
  endUpdate() { console.log("end", this.depth--); }
  insert(text: string, at = 0) {
    this.beginUpdate();
    try {
      console.log("insert", text, at);
      return text.length;
    } finally {
      this.endUpdate();
    }
  }
  replace(text: string) {
    this.beginUpdate();
    try {
      // Goes through insert, so the updates nest.
      return this.insert(text, 2) + 1;
    } finally {
      this.endUpdate();
    }
  }
  clear(): void {
    this.beginUpdate();
    try {
      throw new Error("read only");
    } finally {
      this.endUpdate();
    }
  }
}
const editor = new Editor();
console.log(editor.replace("abc"));
try { editor.clear(); } catch (error) { console.log(String(error), editor.depth); }
