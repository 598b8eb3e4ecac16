// A shorthand method that is mixed into other objects keeps its `this` and its name.
let saving = false;
const mixin = {
  save(again) {
    if (saving) return;
    saving = true;
    try {
      console.log("save", this.id);
      again?.save();
    } finally {
      saving = false;
    }
  },
};
const [a, b] = [1, 2].map((id) => Object.assign({ id }, mixin));
a.save(b);
b.save();
module.exports = { mixin };
