import rule from "../../../rules/no-unpaired-call";
import { withholdsFix } from "../../support/rules";

const fn = (body, head = "") => `${head} async function f(x) { ${body} }`;
const FS = 'import fs from "node:fs";';

withholdsFix(rule, {
  "the end of a transaction, in either case": fn(
    "x.BeginTransaction(); work(); x.EndTransaction();",
  ),
  "a commit": fn("await x.beginTransaction(); await work(); await x.commit();"),
  "a stop after a setter": fn(
    "const span = x.tracer.startSpan('a'); await work(); span.setStatus(1).end();",
  ),
  "a success message": fn("x.start('Working'); await work(); x.stop('Done');"),
  "the end of a write stream": fn("const stream = x.startUpload(); await work(); stream.end();"),
  "a choice of stop": fn("spinner.start(); if (await work()) spinner.stop(); else spinner.fail();"),
  "a stop that needs the result": fn("x.begin(); const r = work(); x.end(r);"),
  "a receiver that is reassigned": fn("x.begin(); x = work(); x.end();"),
  "a branch that stops, ahead of code that needs the handle": fn(
    "const fd = fs.openSync(x); if (work()) { fs.closeSync(fd); return; } fs.readSync(fd);",
    FS,
  ),
  "an exit for a start that failed": fn(
    "const ok = x.lock(); await work(); if (!ok) return; x.unlock();",
  ),
  "a using declaration in between": fn("x.begin(); using a = work(); x.end(); after();"),
  "a query that is returned unawaited": fn(
    "const c = await pool.connect(); if (x) return c.query('a'); await work(); c.release();",
  ),
  "work that is returned unawaited from under a lock": fn(
    "await x.lock(); const p = work(); if (x.early) return p; await p; x.unlock();",
  ),
  "a stream of the handle that is returned": fn(
    "const file = await x.open(); if (x.raw) return file.stream; await work(); file.close();",
  ),
  "a handle that is piped before a return":
    "function f(x) { const file = x.open(); if (x.raw) { file.pipe(x.out); return; } work(); file.close(); }",
  "a handle that a timer goes on to use": fn(
    "const file = await x.open(); if (x.late) { setTimeout(() => file.read()); return; } await work(); file.close();",
  ),
  "a return that leaves the stop to another function":
    "function a(x) { showSpinner(); if (x) { later(); return; } work(); hideSpinner(); } function done() { hideSpinner(); }",
  "a result that may say that nothing was started": fn(
    "const got = x.acquire(); if (got === 'taken') return; await work(); x.release();",
  ),
});
