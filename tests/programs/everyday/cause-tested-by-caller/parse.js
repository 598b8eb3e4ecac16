exports.parse = function (text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error("that is not JSON");
  }
};
