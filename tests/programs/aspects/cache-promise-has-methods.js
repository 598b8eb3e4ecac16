// The shared promise has a method of its own, which callers use.
function request() { return Object.assign(Promise.resolve("data"), { cancel: () => "cancelled" }); }
let started;
function start() {
  started ??= request();
  return started;
}
module.exports = { start };
console.log(start().cancel(), start() === start());
