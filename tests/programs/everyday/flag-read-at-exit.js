// The handler for a crash reads the flag, to tell whether a write was cut short.
let writing = false;
process.on("uncaughtException", () => console.log(writing ? "the file may be corrupt" : "the file is whole"));
function write(text) { if (!text) throw new Error("disk full"); }
function save(text) {
  if (writing) return;
  writing = true;
  write(text);
  writing = false;
}
setTimeout(() => save(""));
module.exports = { write };
