// Two files overlap, and the second may fail to open.
const fs = require("node:fs");
function copy(from, to) {
  const input = fs.openSync(from, "r");
  const output = fs.openSync(to, "w");
  const buffer = Buffer.alloc(4);
  const size = fs.readSync(input, buffer);
  fs.writeSync(output, buffer, 0, size);
  fs.closeSync(input);
  fs.closeSync(output);
  return size;
}
exports.copy = copy;
console.log(copy("package.json", "copy.txt"), fs.readFileSync("copy.txt", "utf8"));
try { copy("package.json", "missing/copy.txt"); } catch (error) { console.log(error.code); }
