// A skipped call returns a variable whose value changes after the function is defined.
let computing = false;
let last = 0;
function compute(step) {
  if (computing) return last;
  computing = true;
  try {
    last += step();
    return last;
  } finally {
    computing = false;
  }
}
compute(() => 5);
console.log(compute(() => compute(() => 100)));
module.exports = { compute };
