// The file is closed before it is renamed and read, and has to stay so.
const fs = require("node:fs/promises");
async function writeAtomic(file, text) {
  const handle = await fs.open(`${file}.tmp`, "w");
  await handle.writeFile(text);
  const { size } = await handle.stat();
  await handle.close();
  console.log(handle.fd, size);
  await fs.rename(`${file}.tmp`, file);
}
exports.done = writeAtomic("out.txt", "abc").then(() => fs.readFile("out.txt", "utf8")).then(console.log);
