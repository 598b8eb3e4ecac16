// A function that is declared between the two ends is called before them.
let busy = false;
async function get(id) { if (!id) throw new Error("no id"); return id; }
async function show(id) {
  "use strict";
  log("start");
  busy = true;
  var item = await get(id);
  function log(text) { console.log(text, busy); }
  busy = false;
  log(item);
}
show(1);
module.exports = { get };
