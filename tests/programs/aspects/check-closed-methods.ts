// A failed check throws from a plain method, rejects from an async one, and waits in a generator.
export class Socket {
  closed = false;
  write(text: string): void {
    if (this.closed) throw new Error("closed");
    console.log(text);
  }
  ping(): void {
    if (this.closed) throw new Error("closed");
    console.log("ping");
  }
  async flush(): Promise<void> {
    if (this.closed) throw new Error("closed");
    console.log("flush");
  }
  *chunks() {
    if (this.closed) throw new Error("closed");
    yield 1;
  }
}
const socket = new Socket();
socket.write("a");
socket.closed = true;
const chunks = socket.chunks();
socket.flush().catch((error) => console.log("rejected", error.message));
for (const call of [() => socket.ping(), () => chunks.next()]) {
  try { call(); } catch (error) { console.log(String(error)); }
}
