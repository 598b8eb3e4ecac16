// The error of a refused call is made anew each time, from a variable that changes.
let dispatching = false;
let current = "none";
exports.dispatch = function (action, reducer) {
  if (dispatching) throw new Error(`Cannot dispatch during ${current}`);
  dispatching = true;
  try {
    current = action;
    return reducer();
  } finally {
    dispatching = false;
  }
};
for (const action of ["add", "drop"]) {
  try { exports.dispatch(action, () => exports.dispatch("inner")); } catch (error) { console.log(error.message); }
}
