// The function's calls of itself must go through the cache.
const known = new Map();
function fib(n) {
  if (known.has(n)) return known.get(n);
  console.log("work", n);
  const value = n < 2 ? n : fib(n - 1) + fib(n - 2);
  known.set(n, value);
  return value;
}
module.exports = { fib };
console.log([4, 5].map(fib));
