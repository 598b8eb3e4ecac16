// The class copies its options onto itself, where a cause would be enumerable.
class AppError extends Error {
  constructor(message, options = {}) {
    super(message, options);
    Object.assign(this, options);
  }
}
exports.parse = function (text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new AppError("bad input", { code: 400 });
  }
};
try { exports.parse("{"); } catch (error) { console.log(JSON.stringify(error)); }
