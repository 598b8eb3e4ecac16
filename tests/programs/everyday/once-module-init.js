// The second call is skipped, even after the first has thrown.
let initialized = false;

// Sets up the app.
function init(options) {
  if (initialized) return;
  initialized = true;
  console.log("init", options.name);
}

try { init(); } catch (error) { console.log(error.name); }
init({ name: "late" });
console.log(init.length);
module.exports = { init };
