// The inferred result is a union of literals, which a wrapper could widen to `string`.
let syncing = false;
function sync(work: () => boolean) {
  if (syncing) return "busy";
  syncing = true;
  try {
    return work() ? "done" : "failed";
  } finally {
    syncing = false;
  }
}
const outcome: "busy" | "done" | "failed" = sync(() => sync(() => true) === "busy");
console.log(outcome);
