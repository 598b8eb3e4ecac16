// A comment or a trailing comma in the arguments could swallow the cause.
exports.parse = function (text) {
  try {
    return JSON.parse(text)
  } catch (e) {
    if (text === "") throw new Error("empty" /* as given */)
    if (text === "[") throw new Error(("list", "open list"),)
    throw new Error(
      `bad ${text}` // for the user
    )
  }
}
for (const text of ["", "[", "{"]) {
  try { exports.parse(text) } catch (error) { console.log(error.message) }
}
