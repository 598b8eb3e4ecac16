// A consumer that stops early and goes on later must find the flag as it left it.
class Reader {
  reading = false;
  async *lines(source) {
    if (this.reading) throw new Error("already reading");
    this.reading = true;
    for (const line of await open(source)) yield line;
    this.reading = false;
  }
}
async function open(source) { if (!source) throw new Error("no source"); return source.split(","); }
(async () => {
  const reader = new Reader();
  const lines = reader.lines("a,b");
  console.log(await lines.next(), reader.reading);
  for await (const line of lines) console.log(line);
  console.log(reader.reading);
})();
module.exports = { Reader };
