// A function that is declared after the `return` of its scope is never reached as a `const`.
function createLogger() {
  let opened = false;
  const logger = { log };
  return logger;

  function log(text) {
    open();
    console.log(text);
  }
  function open() {
    if (opened) return;
    opened = true;
    console.log("open");
  }
}
const logger = createLogger();
logger.log("a");
logger.log("b");
module.exports = { createLogger };
