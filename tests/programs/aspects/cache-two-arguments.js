// Only the first argument is the key, and the second is used on a miss.
const loggers = new Map();
function loggerFor(name, level) {
  if (!loggers.has(name)) loggers.set(name, { name, level });
  return loggers.get(name);
}
module.exports = { loggerFor };
console.log(loggerFor("a", 1), loggerFor("a", 2), loggerFor("b"));
