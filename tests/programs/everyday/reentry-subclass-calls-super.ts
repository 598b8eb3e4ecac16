// An override that calls `super` goes through the guard once, and each object has its own.
class Widget {
  private updating = false;
  onChange = () => {};
  update(reason: string): void {
    if (this.updating) return;
    this.updating = true;
    try {
      console.log("update", reason);
      this.onChange();
    } finally {
      this.updating = false;
    }
  }
}
class Chart extends Widget {
  override update(reason: string): void {
    console.log("chart", reason);
    super.update(reason);
  }
}
const [a, b] = [new Chart(), new Chart()];
a.onChange = () => b.update("from a");
b.onChange = () => a.update("from b");
a.update("start");
