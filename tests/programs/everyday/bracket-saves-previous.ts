// Each call restores the value that it found, so the saved value must not be shared between calls.
class Printer {
  quiet = false;
  outer() {
    const previous = this.quiet;
    this.quiet = true;
    try {
      this.inner();
      console.log("outer", this.quiet);
    } finally {
      this.quiet = previous;
    }
  }
  inner() {
    const previous = this.quiet;
    this.quiet = true;
    try {
      console.log("inner", this.quiet);
    } finally {
      this.quiet = previous;
    }
  }
  other() {
    const previous = this.quiet;
    this.quiet = true;
    try {
      console.log("other");
    } finally {
      this.quiet = previous;
    }
  }
}
const printer = new Printer();
printer.outer();
console.log(printer.quiet);
