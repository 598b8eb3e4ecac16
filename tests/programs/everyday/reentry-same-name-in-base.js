// A base class and a subclass each guard with `_busy`, which is one and the same field.
class Base {
  _busy = false;
  refresh(then) {
    if (this._busy) return;
    this._busy = true;
    try {
      console.log("refresh");
      then();
    } finally {
      this._busy = false;
    }
  }
}
class Grid extends Base {
  _busy = false;
  sort() {
    if (this._busy) return;
    this._busy = true;
    try {
      console.log("sort");
    } finally {
      this._busy = false;
    }
  }
}
const grid = new Grid();
grid.refresh(() => grid.sort());
module.exports = { Base };
