// The functions are exported above their declarations, where a `const` does not exist yet.
const api = { first, second, third };
let depth = 0;
function first() {
  depth++;
  try {
    console.log("first", depth);
  } finally {
    depth--;
  }
}
function second() {
  depth++;
  try {
    first();
  } finally {
    depth--;
  }
}
function third() {
  depth++;
  try {
    second();
  } finally {
    depth--;
  }
}
api.third();
module.exports = { first };
