// The first caller clears the stored promise, and the second must not see it cleared too early or twice.
let inFlight: Promise<number> | undefined;
let calls = 0;
async function request() { await new Promise(setImmediate); if (calls > 5) throw new Error("denied"); return ++calls; }
async function refresh() {
  if (inFlight) return inFlight;
  inFlight = request();
  const value = await inFlight;
  inFlight = undefined;
  return value;
}
void Promise.all([refresh(), refresh()]).then(async (values) => console.log(values, await refresh()));
