// The timer is there for the case that the work fails, and has to fire then.
async function closeAll() { throw new Error("a socket hangs"); }
exports.shutDown = async function () {
  const watchdog = setTimeout(() => forceExit(), 5);
  await closeAll();
  clearTimeout(watchdog);
};
function forceExit() { console.log("forced exit"); }
exports.shutDown().catch((error) => console.log(error.message));
