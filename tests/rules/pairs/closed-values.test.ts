import rule from "../../../rules/no-unpaired-call";
import { detects } from "../../support/rules";

const fn = (body, head = "") => `${head} async function f(x) { ${body} }`;

detects(rule, "finds no opener in", {
  "a driver that closes another value": fn(
    "const driver = pick(x); if (x.off) return; const link = dial(driver); driver.close(link);",
  ),
  "a loan whose lender a finally ends": fn(
    "const runner = x.createQueryRunner(); try { await runner.query(sql); await runner.release(); } finally { await x.destroy(); }",
  ),
  "a value that is looked up": fn("const s = x.sessions.get(1); await s.flush(); s.close();"),
  "an item of a list": fn("for (const s of x.sessions()) { await s.flush(); s.close(); }"),

  "a toast that an error replaces": fn(
    "const id = toast.loading(x); try { await work(); toast.dismiss(id); } catch { toast.error('no', { id }); }",
  ),
  "a connection on which a transaction is begun": fn(
    "const c = await dial(); await check(); await c.beginTransaction(); try { await work(); await c.commit(); } catch { await c.rollback(); }",
  ),
  "a parameter": fn("await x.flush(); x.close();"),
  "a hook's value": fn("const { close } = useMenu(); await work(); close();"),
  "a value that is given to another's close": fn(
    "const data = await load(); await work(data); x.dialog.close(data);",
  ),
  "an owner that releases a ticket": fn(
    "const gate = new Gate(); const t = await settle(gate.take()); if (t.error) throw t.error; await gate.release(t.data);",
  ),
  "a value that ends on its own event": fn(
    "const m = x.pop_up(); m.view.confirmed.subscribe(() => { x.http.post('a').subscribe({ next: () => m.close(), error: log }); });",
  ),
  "a value that is closed under a condition": fn(
    "const s = await dial(); await work(); if (x.once) s.close();",
  ),
  "a value that a branch destroys instead": fn(
    "const s = await x.openLine(); if (x.bad) { s.destroy(); return; } s.close();",
  ),
  "a value that is already closed": fn(
    "const s = await dial(); if (s.isClosed) return; s.close();",
  ),
  "a value that is given a new owner first": fn(
    "const s = await dial(); x.owned.push(s); await work(); s.close();",
  ),
  "a value that a catch closes, and the main path passes on": fn(
    "const s = await dial(); try { return await serve({ s }); } catch (e) { s.close(); throw e; }",
  ),
});

detects(rule, "works back from the stop to", {
  "a factory of any name": fn("const s = await →dial(); await s.send(x); await s.close();"),
  "a value that is assigned later": fn(
    "let s; try { s = await →dial(); await s.send(x); s.close(); } catch { return; }",
  ),
  "a token that is dismissed": fn("const id = →toast.loading(x); await work(); toast.dismiss(id);"),
  "a transaction of any library": fn(
    "const t = await →x.unit(); try { if (!(await work(t))) return; await t.commit(); } catch (e) { await t.rollback(); throw e; }",
  ),
  "a value that is its own only where none was given": fn(
    "const s = x.given ?? (await →dial()); await s.send(x); if (x.isOwn) s.close();",
  ),
  "a destructured value": fn("const { server } = await →boot(); await work(); server.close();"),
  "a destructured releaser": fn(
    "const { nonce, releaseLock } = await →x.getNonce(); await work(nonce); releaseLock();",
  ),
  "a returned releaser": fn("const unsubscribe = →x.watch(log); await work(); unsubscribe();"),
  "a value that its source takes back": fn(
    "const c = await →x.pool.take(); await c.run(); x.pool.release(c);",
  ),
  "a value behind a view of it": fn(
    "const s = await →dial(); const bytes = wrapBytes(s); await bytes.read(); await s.close();",
  ),
  "a value in a local object": fn(
    "const s = await →dial(); const job = { s }; await work(job); await s.close();",
  ),
  "a lease that only a catch gives back": fn(
    "const lease = await →x.borrow(); try { await work(); } catch (e) { lease.release(); throw e; }",
  ),
  "another value that only a catch closes": fn(
    "const s = await ⇢dial(); try { await s.send(x); } catch (e) { s.close(); throw e; }",
  ),
  "a getter, in strict mode": fn("const s = ⇢x.getSocket(); await s.send(x); s.close();"),
  "a function that hands out a shared value, in strict mode": fn(
    "const db = await ⇢shared(); await db.run(x); db.close();",
    "let one; async function shared() { one ??= await dial(); return one; }",
  ),
  "a return from under a view, in strict mode": fn(
    "const s = await ⇢dial(); const view = framed(s); if (x) return view.unwrap(); await s.close();",
  ),
  "a value that is turned down, in strict mode": fn(
    "const s = await ⇢dial(); if (!(s instanceof Line)) return; s.close();",
  ),
  "a return of a part of it, in strict mode":
    "function f(x) { const r = ⇢dial(); if (x) return r.body; r.close(); }",
});
