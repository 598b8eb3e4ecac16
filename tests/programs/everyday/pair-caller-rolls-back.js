// The caller rolls back when the work fails, and a second rollback would throw.
const db = {
  open: false,
  exec(sql) {
    if (sql === "ROLLBACK" && !this.open) throw new Error("no transaction is active");
    if (sql === "BAD") throw new Error("syntax error");
    this.open = sql === "BEGIN" || (this.open && !/COMMIT|ROLLBACK/.test(sql));
    console.log(sql);
  },
};
function apply(steps) {
  db.exec("BEGIN");
  for (const step of steps) db.exec(step);
  db.exec("COMMIT");
}
exports.upgrade = function (steps) {
  try {
    apply(steps);
  } catch (error) {
    db.exec("ROLLBACK");
    console.log(error.message);
  }
};
exports.upgrade(["A", "BAD"]);
