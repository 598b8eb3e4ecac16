// The error names the parameter's value, which has another place in each function.
function add(count) {
  if (count < 0) throw new RangeError(`negative: ${count}`);
  return count;
}
function take(from, count) {
  if (count < 0) throw new RangeError(`negative: ${count}`);
  return from - count;
}
function repeat(n, text) {
  if (n < 0) throw new RangeError(`negative: ${n}`);
  return text.repeat(n);
}
module.exports = { add, take, repeat };
for (const n of [1, -1]) {
  for (const call of [() => add(n), () => take(5, n), () => repeat(n, "a")]) {
    try { console.log(call()); } catch (error) { console.log(String(error)); }
  }
}
