// The report shows a parameter as the work has left it, or its default.
let now = 0;
Date.now = () => (now += 10);
function load(path) {
  const start = Date.now();
  path = path.trim();
  console.log(`${path}: ${Date.now() - start} ms`);
}
function scan(folder = ".") {
  const start = Date.now();
  console.log("scanning");
  console.log(`${folder}: ${Date.now() - start} ms`);
}
function copy({ from }, ...targets) {
  const start = Date.now();
  console.log("copying");
  console.log(`${from} to ${targets}: ${Date.now() - start} ms`);
}
module.exports = { load, scan, copy };
load(" a ");
scan();
copy({ from: "a" }, "b", "c");
