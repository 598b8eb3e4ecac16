// A disposable value is closed after the result is worked out, and in reverse order.
class Cursor {
  private isOpen = true;
  constructor(readonly name: string) {}
  read() { return `${this.name} ${this.isOpen}`; }
  close() { this.isOpen = false; console.log("close", this.name); }
  [Symbol.dispose]() { this.close(); }
}
function join() {
  const left = new Cursor("left");
  try {
    const right = new Cursor("right");
    try {
      return left.read() + right.read();
    } finally {
      right.close();
    }
  } finally {
    left.close();
  }
}
console.log(join());
