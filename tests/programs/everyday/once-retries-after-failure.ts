// The flag is set last, so a failed first call is tried again.
class Schema {
  private loaded = false;
  load(text: string): void {
    if (this.loaded) return;
    console.log("load", JSON.parse(text));
    this.loaded = true;
  }
}
const schema = new Schema();
for (const text of ["{", "1", "2"]) {
  try { schema.load(text); } catch { console.log("bad"); }
}
