// A setter cannot take the decorator, and its flag must go on working.
class Model {
  private notifying = false;
  onSet = (_: number) => {};
  set value(next: number) {
    if (this.notifying) return;
    this.notifying = true;
    try {
      this.onSet(next);
    } finally {
      this.notifying = false;
    }
  }
}
const model = new Model();
model.onSet = (next) => { console.log(next); model.value = next + 1; };
model.value = 1;
model.value = 7;
