// The error that is thrown is a shared one, which must not keep the first failure for all callers.
const NOT_FOUND = new Error("not found");
const notFound = () => NOT_FOUND;
exports.find = function (text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw notFound();
  }
};
try { exports.find("{"); } catch (error) { console.log(error === NOT_FOUND, Object.getOwnPropertyNames(NOT_FOUND)); }
