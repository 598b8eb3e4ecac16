// A local `defer` and a local `Symbol` must not be taken for the ones that `using` needs.
let depth = 0;
function visit(defer: (step: () => void) => void) {
  depth++;
  try {
    defer(() => console.log("step", depth));
    console.log("visited");
  } finally {
    depth--;
  }
}
visit((step) => step());
console.log(depth);
