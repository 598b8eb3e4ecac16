// Each object that the factory makes has a flag of its own.
function createPoller(name, next) {
  let polling = false;
  function poll() {
    if (polling) return false;
    polling = true;
    try {
      console.log(name, next()?.poll());
      return true;
    } finally {
      polling = false;
    }
  }
  return { poll };
}
const a = createPoller("a", () => b);
const b = createPoller("b", () => a);
console.log(a.poll());
module.exports = { createPoller };
