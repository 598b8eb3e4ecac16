// Without the guard's `return`, the one literal that is left is inferred as `string`.
let syncing = false;
function sync(work: () => void) {
  if (syncing) return "busy";
  syncing = true;
  try {
    work();
    return "done";
  } finally {
    syncing = false;
  }
}
const labels = { busy: "Try later", done: "Saved" };
console.log(labels[sync(() => console.log(labels[sync(() => {})]))]);
