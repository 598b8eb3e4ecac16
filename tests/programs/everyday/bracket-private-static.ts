// The bracket uses a private static field, which a function outside the class cannot reach.
class Jobs {
  private static busy = false;
  static state() { return Jobs.busy; }
  async build() {
    Jobs.busy = true;
    try {
      await step("build");
    } finally {
      Jobs.busy = false;
    }
  }
  async test() {
    Jobs.busy = true;
    try {
      await step("test");
    } finally {
      Jobs.busy = false;
    }
  }
  async ship() {
    Jobs.busy = true;
    try {
      await step("ship");
    } finally {
      Jobs.busy = false;
    }
  }
}
async function step(name: string) { console.log(name, Jobs.state()); }
new Jobs().build().then(() => console.log(Jobs.state()));
