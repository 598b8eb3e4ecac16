import rule from "../../../rules/no-unpaired-call";
import { detects } from "../../support/rules";

const fn = (body, head = "") => `${head} async function f(x) { ${body} }`;

detects(rule, "leaves low stakes to strict mode", {
  "a stopwatch that returns its stop": fn(
    "const stopTimer = ⇢x.timer('a'); await work(); stopTimer();",
  ),
  "a scratch file that the next run writes over": fn(
    "const file = join(x, 'job.tmp'); await ⇢fs.writeFile(file, ''); await work(); await fs.unlink(file);",
  ),
  "a callback that only takes notes": fn(
    "let off = false; const cleanup = ⇢x.observe(() => { off = true; }); await work(); cleanup();",
  ),
  "a stream that its own listener pauses": fn(
    "x.on('line', async () => { ⇢x.pause(); await work(); x.resume(); });",
  ),
  "a write that its failure ends": fn(
    "const out = await ⇢x.createWritable(); await out.write(1); await out.close();",
  ),
  "a key that expires": fn("await ⇢redis.set(x, 1, 'EX', 60); await work(); await redis.del(x);"),
  "a listener on what an event brought":
    "server.on('upgrade', async (socket) => { ⇢socket.on('error', log); await login(); socket.off('error', log); });",
  "a listener on what the function made": fn(
    "const child = run(); ⇢child.on('error', log); await login(); child.off('error', log);",
  ),
  "a timer that is the backstop": fn(
    "const t = ⇢setTimeout(() => x.reject(), 9); await work(); clearTimeout(t);",
  ),
  "a listener on a response":
    "async function f(res) { ⇢res.on('close', stop); await work(); res.off('close', stop); }",
  "a command's spinner, where the failure is reported": fn(
    "⇢spinner.start(); try { await work(); spinner.stop(); } catch (e) { log(e); }",
    "import 'commander';",
  ),
  "not even a query on a transaction":
    "import type { Knex } from 'knex'; export async function f(transaction: Knex.Transaction) { const query = transaction('notes'); await query.select(); }",
  "a test": "test('a', async () => { ⇢track.startMonitor(); expect(1); track.stopMonitor(); });",
  "a project's drawing helpers": fn(
    "⇢x.ctx.save(); const at = centre(x); dot(x.ctx, at); x.ctx.restore();",
    "import { centre, dot } from './shapes';",
  ),
  "a drawing helper with an impossible case": fn(
    "⇢x.save(); draw(x); x.restore();",
    "function draw(ctx) { switch (kind) { case 1: ctx.fill(); break; default: throw new Error(); } }",
  ),
  "a measurement of a run that completed": fn(
    "⇢x.stopwatch.start('sync'); await work(); x.stopwatch.stop('Sync completed');",
  ),
  "a timer that resumes its generator":
    "function* g() { const t = ⇢setTimeout(wake, 9); yield; clearTimeout(t); }",
  "a timer that is stored": fn(
    "x.timer = ⇢setTimeout(slow, 9); await work(); clearTimeout(x.timer);",
  ),
  "a measurement of start-up": fn(
    "const phase = ⇢startupProfiler.start('settings'); await work(); phase.end();",
  ),
  "an assertion between a test's open and close":
    "import fs from 'node:fs'; it('a', () => { const fd = ⇢fs.openSync('a'); check(fd); fs.closeSync(fd); });",
  "a logger's timing of work that fails": fn("⇢log.time(x); await work(); log.timeEnd(x);"),
  "a part of the result": fn(
    "const made = new Source(); ⇢made.items.suspendEvents(); work(); made.items.resumeEvents(); return made;",
  ),
  "a project's helper inside a console group": fn(
    "⇢console.group(); console.log(uniq(x)); console.groupEnd();",
    "import { uniq } from './lists';",
  ),
  "a sample that a failure drops": fn("const end = ⇢x.duration.startTimer(); await work(); end();"),
  "a sample that a catch drops": fn(
    "const end = ⇢x.metrics.startStep(); try { await work(); end(); } catch { return null; }",
  ),
  "an action that oclif stops": fn("⇢ux.action.start('Saving'); await work(); ux.action.stop();"),
  "a local cipher": fn("const c = createCipher(x); ⇢c.start(x); c.update(encode(x)); c.finish();"),
  "a script that dies of its failure":
    "async function main() { await ⇢db.connect(); await work(); await db.close(); } main().catch(() => process.exit(1));",
  "a trace's timing of work that fails": fn("⇢TRACE?.time(x); await work(); TRACE?.timeEnd(x);"),
  "a console timing": fn("⇢console.time('a'); if (x) return; console.timeEnd('a');"),
  "a callback between save and restore": fn("⇢ctx.save(); x(); ctx.restore();"),
  "foreign code that is handed the context": fn("⇢ctx.save(); x.shape.paint(ctx); ctx.restore();"),
  "a new object that a callback is given": fn(
    "const store = ⇢new Store(); x(store); store.dispose();",
  ),
  "a logger's timing that a return skips": fn("⇢log.time(x); if (x.dry) return; log.timeEnd(x);"),
  "a shared stopwatch": fn("⇢x.stopwatch.start(); await work(); x.stopwatch.stop();"),
  "a script that logs its failure":
    "async function main() { await ⇢db.connect(); await work(); await db.close(); } main().catch(console.error);",
  "a dialog that the user can close": fn(
    "const ask = ⇢x.modals.open(Ask); await work(); ask.close();",
  ),
  "but not a dialog that blocks the user": fn(
    "const ref = →x.modals.open(ProgressDialog); await work(); ref.close();",
  ),
  "an object that holds only memory": fn("const zip = ⇢new ZipFile(); await work(zip); zip.end();"),
  "a stream that is only ended": fn(
    "const out = ⇢createWriteStream(x); await work(out); out.end();",
  ),
  "what an object lends while it fails to start":
    "class A { async connect() { const q = ⇢this.createQueryRunner(); await q.query('a'); await q.release(); } }",
  "but not what it lends later":
    "class A { async count() { const q = →this.createQueryRunner(); await q.query('a'); await q.release(); } }",
});

detects(rule, "leaves a weak duty or miss to strict mode", {
  "a file whose catch deletes another path": fn(
    "try { await ⇢fs.writeFile(x.file, ''); await work(); await fs.unlink(x.file); } catch (e) { await fs.rm(x.folder); throw e; }",
  ),
  "a record that is looked up to be deleted": fn(
    "const row = await ⇢x.Token.byId(1); await work(); await row.destroy();",
  ),
  "a catch that spells the key another way": fn(
    "try { ⇢x.pool.add(x.id, 1); await work(); x.pool.remove(x.id); } catch (e) { x.pool.remove(`${x.id}`); throw e; }",
  ),
  "a commit that its witness guards": fn(
    "let open = false; try { await ⇢db.begin(); open = true; if (x) { open = false; await db.rollback(); return; } if (open) await db.commit(); } catch { if (open) await db.rollback(); } return 1;",
  ),
  "an object that is found from another": fn(
    "const win = ⇢Window.fromContents(x); await save(); win.close();",
  ),
  "a stop that fails ahead of the next": fn(
    "const link = ⇢dial(); try { await work(link.id); } finally { await x.close(); await link.close(); }",
  ),
  "a record that is looked up and destroyed": fn(
    "const row = await ⇢x.getOldest(); await unlink(row.id); await row.destroy();",
  ),
  "a handle that the main path hands on": fn(
    "const s = await ⇢x.startNew(); if (stale(s)) { s.dispose(); return; } await s.ready(); return s;",
  ),
  "a new object that is returned": fn(
    "const db = ⇢new Database(x); if (x.dry) { db.close(); return; } await db.run(); return db;",
  ),
  "loading a module": fn("⇢x.start(); const a = require('a'); x.stop();"),
  "plain work ahead of an awaited stop":
    "class A { async m() { await ⇢this.lock.acquire(); this.emit('a'); await this.lock.release(); } }",
  "a plain call into unknown code": fn("⇢x.Start(); work(); x.Stop();"),
  "a catch that is there for an await": fn(
    "try { await load(); ⇢x.beginEdit(); work(); x.endEdit(); } catch {}",
  ),
  "a catch that chooses when to stop": fn(
    "const dir = await ⇢mkdtemp(x); try { await work(dir); await rm(dir); } catch (e) { if (!x.keep) await rm(dir); throw e; }",
  ),
  "a return that leaves the stop to other work":
    "function a(x) { ⇢showSpinner(); if (x) { later(); return; } hideSpinner(); } function done() { hideSpinner(); }",
  "set-up that fails after a connect":
    "class A { async open(x) { await ⇢this.link.connect(); JSON.parse(x); } async shut() { await this.link.disconnect(); } }",
  "but not set-up that cleans up":
    "class A { async open(x) { await this.link.connect(); try { JSON.parse(x); } catch (e) { await this.shut(); throw e; } } async shut() { await this.link.disconnect(); } }",
  "a return after a branch that hands it on": fn(
    "const span = ⇢tracer.startSpan('a'); if (x.done) { x.done = () => span.end(); } try { return go(); } catch (e) { span.end(); throw e; }",
  ),
  "an object URL that is never revoked": fn(
    "const a = make(); const url = ⇢URL.createObjectURL(x); a.href = url; a.click();",
  ),
  "but not one that is returned": fn("const url = URL.createObjectURL(x); return url;"),
  "a temporary folder that is never removed": fn("const dir = await ⇢mkdtemp(x); await work(dir);"),
  "but not one whose file is returned": fn(
    "const dir = await mkdtemp(x); const file = join(dir, 'a'); return file;",
  ),
  "the timer of a race": fn(
    "const late = new Promise((_, no) => { ⇢setTimeout(no, 9); }); return Promise.race([work(), late]);",
  ),
  "but not a pause": fn("await new Promise((go) => setTimeout(go, 9));"),
  "a start and a stop under conditions of their own": fn(
    "const c = x.given ?? (await ⇢pool.connect()); try { await c.query(x); } catch {} if (x.isOwn) c.release();",
  ),
  "a listener on the caller's signal": fn(
    "⇢x.signal.addEventListener('abort', halt); await work();",
  ),
  "but not one on the function's own signal": fn(
    "const { signal } = new AbortController(); signal.addEventListener('abort', halt); await work();",
  ),
});

detects(
  rule,
  "always reports a configured pair",
  {
    "over a plain call": fn("→x.hold(); work(); x.letGo();"),
    "in a test": "test('a', async () => { →x.hold(); await work(); x.letGo(); });",
  },
  { pairs: [{ start: "hold", stop: "letGo" }] },
);
