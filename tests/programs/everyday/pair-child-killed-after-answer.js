// The child is killed after its answer, and its output is read before that.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
exports.ask = async function () {
  const child = spawn(process.execPath, ["-e", "process.stdin.pipe(process.stdout)"]);
  child.stdin.write("hello");
  const [answer] = await once(child.stdout, "data");
  child.kill();
  return `${answer} ${child.killed}`;
};
exports.ask().then(console.log);
