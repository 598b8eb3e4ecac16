// The project tells an async function by its constructor's name.
let started = false;
exports.start = async function () {
  if (started) return;
  started = true;
  console.log("start");
};
if (exports.start.constructor.name === "AsyncFunction") exports.start();
console.log("end");
