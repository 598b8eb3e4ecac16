// The stop compiles only because the opening lines have narrowed a field, which a callback forgets.
class Bar {
  start() { console.log("start"); }
  stop() { console.log("stop"); }
}
class Task {
  bar?: Bar;
  fetch() {
    this.bar = new Bar();
    this.bar.start();
    try {
      console.log("fetch");
    } finally {
      this.bar.stop();
    }
  }
  build() {
    this.bar = new Bar();
    this.bar.start();
    try {
      console.log("build");
    } finally {
      this.bar.stop();
    }
  }
  pack() {
    this.bar = new Bar();
    this.bar.start();
    try {
      console.log("pack");
    } finally {
      this.bar.stop();
    }
  }
}
new Task().pack();
