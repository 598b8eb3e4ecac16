// The new error is cloned for another thread, and its cause holds what cannot be cloned.
function connect() { throw { code: "DOWN", retry() {} }; }
exports.start = function () {
  try {
    connect();
  } catch (error) {
    throw new Error("cannot start");
  }
};
try { exports.start(); } catch (error) { console.log(structuredClone(error).message); }
