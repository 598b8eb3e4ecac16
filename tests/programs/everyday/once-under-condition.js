// The function is made on each call of the outer one, but the flag is the module's.
let warned = false;
function deprecated(name) {
  const warn = () => {
    if (warned) return;
    warned = true;
    console.log("deprecated", name);
  };
  warn();
}
deprecated("a");
deprecated("b");
module.exports = { deprecated };
