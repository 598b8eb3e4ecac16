const { memoize, once, withCause } = require("./crosscut-runtime.cjs");

class ParseError extends Error {
  constructor(message) {
    super(message);
  }
}

function parse(text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw withCause(new ParseError("bad input"), error);
  }
}

try {
  parse("{");
} catch (error) {
  console.log(error.message, error.cause.name);
}

module.exports = { parse };

const greet = once(() => {
  console.log("hello");
});

const square = memoize((n) => [n * n]);

greet();
greet();
console.log(square(3) === square(3));
