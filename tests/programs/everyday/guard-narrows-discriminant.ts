// The guard narrows a union by its tag, which the body needs.
type State = { kind: "idle" } | { kind: "open"; file: string };
class Viewer {
  state: State = { kind: "idle" };
  title() {
    if (this.state.kind !== "open") return;
    console.log(this.state.file);
  }
  save() {
    if (this.state.kind !== "open") return;
    console.log("save", this.state.file);
  }
  print() {
    if (this.state.kind !== "open") return;
    console.log("print");
  }
}
const viewer = new Viewer();
viewer.title();
viewer.state = { kind: "open", file: "a" };
viewer.save();
