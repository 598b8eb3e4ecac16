// A function without parameters is called with an argument, which must not become a key.
let client;
function getClient() {
  if (!client) client = { id: Math.random() };
  return client;
}
module.exports = { getClient };
console.log(getClient("first") === getClient("second"));
