const { withCause } = require("./crosscut-runtime.cjs");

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
