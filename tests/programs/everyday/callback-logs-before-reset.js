// Code ahead of the reset in the callback has to see the flag up.
const fs = require("node:fs");
const state = { saving: false };
exports.save = function (text, done) {
  if (state.saving) return;
  state.saving = true;
  fs.writeFile("saved.txt", text, (error) => {
    if (error) return done(error);
    console.log("written", state.saving);
    state.saving = false;
    done(null);
  });
};
exports.save("a", (error) => console.log(error, state.saving));
