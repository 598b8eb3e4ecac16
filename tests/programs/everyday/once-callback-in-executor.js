// The flag lives in a promise's executor, and its function is used by two listeners.
const { EventEmitter } = require("node:events");
function wait(source) {
  return new Promise((resolve) => {
    let settled = false;
    const finish = (how) => {
      if (settled) return;
      settled = true;
      console.log("finish", how);
      resolve(how);
    };
    source.on("end", finish).on("close", finish);
  });
}
for (const first of ["end", "close"]) {
  const source = new EventEmitter();
  wait(source).then(console.log);
  source.emit(first, first);
  source.emit("close", "again");
}
