// The stop is added to the error path of a callback, and must not run twice on the other.
const fs = require("node:fs");
let active = 0;
function size(file, done) {
  active++;
  fs.stat(file, (error, stats) => {
    if (error) return done(error);
    active--;
    done(null, stats.isFile());
  });
}
size(__filename, (error, isFile) => console.log(error, isFile, active));
