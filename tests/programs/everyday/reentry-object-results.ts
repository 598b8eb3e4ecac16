// Two object literals are inferred as one union with optional keys, which a wrapper would not give.
let running = false;
function run(work: () => number) {
  if (running) return { skipped: true };
  running = true;
  try {
    return { value: work() };
  } finally {
    running = false;
  }
}
console.log(run(() => (run(() => 1).skipped ? 2 : 3)).value);
