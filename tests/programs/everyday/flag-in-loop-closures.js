// Each turn of the loop has a value of its own, which closures keep.
const state = { busy: false };
async function read(name) { if (!name) throw new Error("no name"); return name.toUpperCase(); }
async function readAll(names) {
  const shows = [];
  for (const name of names) {
    if (state.busy) continue;
    state.busy = true;
    const text = await read(name);
    state.busy = false;
    shows.push(() => console.log(text));
  }
  return shows;
}
readAll(["a", "b"]).then((shows) => shows.forEach((show) => show()));
module.exports = { read };
