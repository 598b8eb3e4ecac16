// A report in a `finally` also comes when the work throws.
let now = 0;
performance.now = () => (now += 2.5);
exports.parse = function (text) {
  const began = performance.now();
  try {
    return JSON.parse(text);
  } finally {
    console.log("parse", (performance.now() - began).toFixed(1));
  }
};
for (const text of ["1", "{"]) {
  try { console.log(exports.parse(text)); } catch (error) { console.log(error.name); }
}
