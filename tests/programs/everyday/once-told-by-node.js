// The project asks Node whether a function is async, which a wrapper is not.
const { types } = require("node:util");
let started = false;
exports.start = async function () {
  if (started) return;
  started = true;
  console.log("start");
};
console.log(types.isAsyncFunction(exports.start));
