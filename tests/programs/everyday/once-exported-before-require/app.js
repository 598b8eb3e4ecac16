var booted;
module.exports = { boot };
require("./routes");
function boot(who) {
  if (booted) return;
  booted = true;
  console.log("boot", who);
}
