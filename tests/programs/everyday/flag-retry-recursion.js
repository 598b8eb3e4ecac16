// The `catch` lowers the flag and tries again, and the retry must not be turned away or cut short.
let connecting = false;
let tries = 0;
async function dial() { await new Promise(setImmediate); console.log("dial", connecting); if (++tries < 3) throw new Error("refused"); }
async function connect() {
  if (connecting) return "busy";
  connecting = true;
  try {
    await dial();
    connecting = false;
    return "up";
  } catch {
    connecting = false;
    return connect();
  }
}
connect().then(console.log);
module.exports = { dial };
