// The key is the parameter after it has been changed.
const colours = new Map();
function colourOf(name) {
  name = name.toLowerCase();
  if (!colours.has(name)) colours.set(name, { name });
  return colours.get(name);
}
module.exports = { colourOf };
console.log(colourOf("Red") === colourOf("RED"));
