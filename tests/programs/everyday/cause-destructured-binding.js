// The handler takes the error apart, and its parts must stay in reach.
const fs = require("node:fs");
exports.read = function (file) {
  try {
    return fs.readFileSync(file);
  } catch ({ code, syscall = "none" }) {
    throw new Error(`${code} ${syscall}`);
  }
};
try { exports.read("none"); } catch (error) { console.log(error.message, Object.keys(error)); }
