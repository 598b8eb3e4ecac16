// Each turn of the loop has a flag of its own, but a `var` is shared by all.
const own = [], shared = [];
for (const name of ["a", "b"]) {
  let done = false;
  own.push(() => {
    if (done) return;
    done = true;
    console.log("own", name);
  });
}
for (const name of ["a", "b"]) {
  var called = false;
  shared.push(() => {
    if (called) return;
    called = true;
    console.log("shared", name);
  });
}
for (const run of [...own, ...own, ...shared]) run();
module.exports = { own };
