// Methods with different results share a guard on a public field.
class Socket {
  closed = false;
  send(text: string): boolean {
    if (this.closed) return false;
    console.log("send", text);
    return true;
  }
  queued(): string[] {
    if (this.closed) return [];
    return ["x"];
  }
  async flush(): Promise<number> {
    if (this.closed) return 0;
    return 3;
  }
  pause(): this {
    if (this.closed) return this;
    console.log("pause");
    return this;
  }
}
const socket = new Socket();
socket.pause().send("a");
socket.closed = true;
socket.queued().push("leak");
console.log(socket.pause().send("b"), socket.queued());
void socket.flush().then(console.log);
