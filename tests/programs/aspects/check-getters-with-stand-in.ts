// A new private method makes the class nominal, so that a stand-in for it no longer compiles.
export class Reply {
  done = false;
  get status(): number {
    if (!this.done) throw new Error("not done");
    return 200;
  }
  get body(): string {
    if (!this.done) throw new Error("not done");
    return "ok";
  }
  get size(): number {
    if (!this.done) throw new Error("not done");
    return 2;
  }
}
const cached: Reply = { done: true, status: 304, body: "", size: 0 };
console.log(cached.status, Object.assign(new Reply(), { done: true }).body);
