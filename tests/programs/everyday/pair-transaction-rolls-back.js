// A failure after the commit must not roll back, and the rows must get through.
const db = { query: async (sql) => { console.log(sql); if (!sql) throw new Error("empty"); return { rows: [sql.length] }; } };
async function notify(rows) { if (rows[0] > 0) throw new Error("mail is down"); }
exports.transfer = async function (client) {
  await client.query("BEGIN");
  const { rows } = await client.query("UPDATE accounts");
  await client.query("COMMIT");
  await notify(rows);
};
exports.transfer(db).catch((error) => console.log(error.message));
