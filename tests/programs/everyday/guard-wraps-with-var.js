// The work is inside the `if`, with a function and a template that lifting must not disturb.
const config = { debug: false };
function trace(text) {
  if (config.debug) {
    // Two lines, on purpose.
    console.log(`trace:
      ${text}`);
  }
}
function dump(text) {
  if (config.debug) {
    const trace = text.toUpperCase();
    console.log(trace);
  }
}
function mark(text) {
  if (config.debug) {
    console.log(label());
    function label() { return `mark ${text}`; }
  }
}
trace("a");
config.debug = true;
[trace, dump, mark].forEach((log) => log("b"));
module.exports = { trace };
