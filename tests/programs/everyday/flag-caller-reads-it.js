// The caller's `catch` reads the flag on the object, to tell which step failed.
class Importer {
  parsing = false;
  run(text, store) {
    this.parsing = true;
    const value = parse(text);
    this.parsing = false;
    store(value);
  }
}
function parse(text) { if (text === "{") throw new Error("bad"); return text; }
const importer = new Importer();
try {
  importer.run("{", () => {});
} catch {
  console.log(importer.parsing ? "400 bad input" : "500 storage failed");
}
module.exports = { Importer }
