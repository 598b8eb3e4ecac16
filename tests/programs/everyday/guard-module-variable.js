// The predicate must read the variable on each call, and not once.
let enabled = false;
exports.info = function (text) {
  if (!enabled) return;
  console.log("info", text);
};
exports.warn = function (text) {
  if (!enabled) return;
  console.log("warn", text);
};
exports.fail = function (text) {
  if (!enabled) return;
  console.log("fail", text);
};
exports.info("a");
enabled = true;
exports.warn("b");
