// A line comment beside the reset could swallow a brace.
let busy = false;
async function work(n) { if (n < 0) throw new Error("bad"); console.log("work", busy); }
async function run(n) {
  console.log("run");
  /* up */ busy = true; // raised
  // The slow part.
  await work(n); // slow

  /*
   * Done.
   */
  busy = false; /* down */ console.log("after", busy); // last
}
async function brief(n) { busy = true; await work(n); busy = false // done
}
run(1).then(() => brief(2)).then(() => console.log(busy));
module.exports = { work };
