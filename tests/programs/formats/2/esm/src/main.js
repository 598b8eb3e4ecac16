import { memoize, once, withCause } from "./crosscut-runtime.js";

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

const greet = once(() => {
  console.log("hello");
});

const square = memoize((n) => [n * n]);

greet();
greet();
console.log(square(3) === square(3));
