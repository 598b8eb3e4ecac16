import assert from "node:assert/strict";
import { reportsIn } from "../../support/rules";

const MESSAGES = {
  "await x.query('BEGIN'); await work(); await x.query('COMMIT');":
    "'BEGIN' is left without 'COMMIT' if work() on line 1 rejects. End it with 'ROLLBACK' on that path.",
  "const t = await sequelize.transaction(); await t.run();":
    "'sequelize.transaction()' is never followed by 'commit()', so the transaction stays open. End it on every path.",
  "const c = await pool.connect(); await c.query(x);":
    "'pool.connect()' is never followed by 'release()', so the connection stays checked out of its pool. Add it in a finally block.",
  "const s = new Line(); await s.send(); s.close();":
    "'new Line()' is left without 'close()' if send() on line 1 rejects. Move the stop to a finally block.",
  "const s = await dial(); try { await s.send(); s.close(); } catch { x.failed = 1; }\ntry { await work(); } catch {}":
    "'dial()' is left without 'close()' if send() on line 1 rejects, as the catch on line 1 leaves it so. Move the stop to a finally block.",
  "async function job() {} await x.lock(); try { return job(); } finally { x.unlock(); }":
    "'unlock()' ends 'x.lock()' before the promise returned on line 1 settles. Await the promise.",
};

describe("no-unpaired-call says", () => {
  for (const [body, message] of Object.entries(MESSAGES)) {
    it(message, () => {
      const reports = reportsIn(`async function f(x) { ${body} }`, {
        "no-unpaired-call": ["error"],
      });
      assert.deepEqual(
        reports.map((report) => report.message),
        [message],
      );
    });
  }
});
