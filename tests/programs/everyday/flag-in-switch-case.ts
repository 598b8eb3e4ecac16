// The new `try` stands in a `case`, with a `break` behind it.
class Panel {
  busy = false;
  async handle(action: "save" | "quit") {
    switch (action) {
      case "save":
        this.busy = true;
        await store(action);
        this.busy = false;
        break;
      case "quit": this.busy = true; await store(action); this.busy = false;
      // falls through
      default:
        console.log("bye", this.busy);
    }
  }
}
async function store(key: string) { if (!key) throw new Error("no key"); console.log(key); }
const panel = new Panel();
void panel.handle("save").then(() => panel.handle("quit"));
