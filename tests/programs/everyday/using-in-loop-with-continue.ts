// Each turn of the loop stops what it started, also on `continue` and `break`.
const tracer = { start: (n: number) => console.log("start", n), stop: (n: number) => console.log("stop", n) };
function run() {
  outer: for (let n = 0; n < 4; n++) {
    tracer.start(n);
    try {
      if (n === 0) continue outer;
      if (n === 2) break;
      console.log("work", n);
    } finally {
      tracer.stop(n);
    }
  }
}
run();
