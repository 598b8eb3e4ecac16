// The `try` grows upwards over a declaration that its `finally` uses.
let busy = false;
async function token(user) { if (!user) throw new Error("no user"); return `t-${user}`; }
async function call(user) {
  if (busy) return "busy";
  busy = true;
  const auth = await token(user);
  try {
    return `called ${auth}`;
  } finally {
    console.log("used", auth);
    busy = false;
  }
}
call("a").then(console.log).then(() => console.log(busy));
module.exports = { token };
