import { withCause } from "./crosscut-runtime.js";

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
