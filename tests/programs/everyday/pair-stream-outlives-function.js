// The handle is never closed here, because the stream that it gives does that.
const fs = require("node:fs/promises");
async function lines(file) {
  const handle = await fs.open(file);
  const { size } = await handle.stat();
  console.log(size > 0);
  return handle.readLines();
}
lines("package.json").then(async (all) => { for await (const line of all) console.log(line); });
