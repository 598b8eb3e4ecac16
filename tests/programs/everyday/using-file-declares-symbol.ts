// The file has a class named `Symbol`, which the compiler's helper for `using` would find.
class Symbol { constructor(readonly name: string) {} }
let depth = 0;
function declareAll(names: string[]) {
  depth++;
  try {
    for (const name of names) console.log(new Symbol(name).name, depth);
    console.log("declared");
  } finally {
    depth--;
  }
}
declareAll(["a"]);
