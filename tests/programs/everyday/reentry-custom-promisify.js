// Properties that are put on the function later must be on what callers get.
const { promisify } = require("node:util");
let running = false;
function task(done) {
  if (running) return;
  running = true;
  try {
    task.calls++;
    done(null, "plain");
  } finally {
    running = false;
  }
}
task.calls = 0;
task[promisify.custom] = async () => "custom";
task(console.log);
promisify(task)().then((text) => console.log(text, task.calls));
