// The stop's promise is the result, and callers wait for it.
const fs = require("node:fs/promises");
async function touch(file) {
  const handle = await fs.open(file, "w");
  await handle.writeFile("x");
  return handle.close().then(() => handle.fd);
}
exports.done = touch("a.txt").then(console.log);
