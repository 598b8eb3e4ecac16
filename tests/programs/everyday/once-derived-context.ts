// An object made with Object.create inherits the flag of the one that it derives from.
class Context {
  private started = false;
  start(): void {
    if (this.started) return;
    this.started = true;
    console.log("start");
  }
  child(): Context {
    return Object.create(this) as Context;
  }
}
const root = new Context();
root.start();
root.child().start();
