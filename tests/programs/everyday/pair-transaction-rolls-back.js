// A failure after the commit must not roll back, and the result must get through.
const client = { query: async (sql) => { console.log(sql); return { rows: [sql.length] }; }, release: () => console.log("release") };
const pool = { connect: async () => client };
async function notify(rows) { if (rows[0] > 0) throw new Error("mail is down"); }
async function transfer() {
  const db = await pool.connect();
  await db.query("BEGIN");
  const { rows } = await db.query("UPDATE accounts");
  await db.query("COMMIT");
  db.release();
  await notify(rows);
}
exports.done = transfer().catch((error) => console.log(error.message));
