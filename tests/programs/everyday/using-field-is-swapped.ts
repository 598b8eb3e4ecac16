// The stop reads a field when it runs, and not when it is set up.
class Player {
  timer = { start() { console.log("start"); }, stop() { console.log("stop old"); } };
  play() {
    this.timer.start();
    try {
      this.swap();
      console.log("play");
    } finally {
      this.timer.stop();
    }
  }
  swap() { this.timer = { start() {}, stop() { console.log("stop new"); } }; }
}
new Player().play();
