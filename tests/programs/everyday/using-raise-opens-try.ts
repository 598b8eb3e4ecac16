// The flag goes up inside the `try`, and its clean-up belongs under that line.
export class Runner {
  running = false;
  run(work: () => void) {
    if (this.running) return;

    try {
      this.running = true; // for the status bar
      work();
      console.log("ran");
    } finally {
      this.running = false;
    }
  }
}
const runner = new Runner();
runner.run(() => console.log(runner.running));
console.log(runner.running);
