// The file has a `once` of its own, which the runtime's must not shadow.
const { once, EventEmitter } = require("node:events");
const bus = new EventEmitter();
let started = false;
function start() {
  if (started) return;
  started = true;
  once(bus, "ready").then(([value]) => console.log("ready", value));
}
start();
start();
bus.emit("ready", 1);
