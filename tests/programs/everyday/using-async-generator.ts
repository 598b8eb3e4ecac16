// A consumer that leaves early must wait for the stop.
const db = {
  async connect() { console.log("connect"); },
  async disconnect() { await new Promise(setImmediate); console.log("disconnect"); },
};
async function* rows() {
  await db.connect();
  try {
    yield 1;
    yield 2;
  } finally {
    await db.disconnect();
  }
}
(async () => {
  for await (const row of rows()) { console.log(row); break; }
  console.log("after");
})();
