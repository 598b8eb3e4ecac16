import rule from "../../../rules/no-unpaired-call";
import { detects } from "../../support/rules";

const fn = (body, head = "") => `${head} async function f(x) { ${body} }`;

const method = (body) => `class A { async m(k, x) { ${body} } }`;

detects(rule, "finds no inverse in", {
  "another key": method("this.jobs.set(k, x); await work(); this.jobs.delete(x);"),
  "an entry that only a failure takes out": method(
    "this.jobs.set(k, x); try { await work(); } catch (e) { this.jobs.delete(k); throw e; }",
  ),
  "an entry that a helper takes out after a failure":
    "class A { async m(k) { this.jobs.set(k, 1); try { await work(); this.jobs.delete(k); } catch { this.forget(k); } } forget(id) { this.jobs.delete(id); } }",
  "a key that a guard reads, which is a flag": method(
    "if (this.jobs.has(k)) return; this.jobs.add(k); await work(); this.jobs.delete(k);",
  ),
  "calls that only give values": method(
    "const up = this.createViewSql(k); await work(); x.push(this.dropViewSql(k));",
  ),
  "a count that is kept until it is full": method(
    "if (x < 3) { this.jobs.set(k, x + 1); return; } this.jobs.delete(k);",
  ),
  "different cases": method(
    "switch (x) { case 1: this.jobs.set(k, x); break; case 2: this.jobs.delete(k); }",
  ),
  "a listener that has fired": fn(
    "let gone = false; const leave = () => { gone = true; x.off('a', leave); }; x.on('a', leave); await sleep(1).catch(() => {}); if (gone) return; x.off('a', leave);",
  ),
  "another listener": fn("x.on('a', one); await work(); x.off('a', two);"),
  "a file that was there before": fn(
    "const file = join(x.inbox, x.name); await parse(file); await work(); await unlink(file);",
  ),
  "a file that is moved": fn("await copyFile(x.from, x.to); await work(); await unlink(x.from);"),
  "a file that is kept on success": fn(
    "await writeFile(x, ''); try { await work(); } catch (e) { await unlink(x); throw e; }",
  ),
});

detects(rule, "pairs a key with its inverse for", {
  "an entry": method("→this.jobs.set(k, x); await work(); this.jobs.delete(k);"),
  "an entry that an executor makes": method(
    "const stop = new Promise((_, no) => { →this.jobs.set(k, no); }); await Promise.race([work(), stop]); this.jobs.delete(k);",
  ),
  "a listener": fn("→x.on('data', log); await work(); x.off('data', log);"),
  "a DOM listener": fn(
    "→x.addEventListener('a', log, true); if (await work()) return; x.removeEventListener('a', log);",
  ),
  "a registration": fn("→registry.register(x, 1); await work(); registry.unregister(x);"),
  "a scratch file": fn(
    "await →fs.writeFile(x + '.mjs', ''); await work(); await fs.unlink(x + '.mjs');",
  ),
  "a temporary path that any call fills, in strict mode": fn(
    "const out = join(tmpdir(), x); await ⇢convert(x, out); await upload(out); unlinkSync(out);",
  ),
  "a temporary file that a call gives, in strict mode": fn(
    "const tempFile = await ⇢download(x); await upload(tempFile); await unlink(tempFile);",
  ),
  "a lock in Redis": fn(
    "const got = await →redis.set(x, 1, 'NX'); if (!got) return; await work(); await redis.del(x);",
  ),
  "a copy": fn("await →copyFile(x.from, x.to); await work(); await rm(x.to, { force: true });"),
  "an entry with no wait after it, in strict mode": method(
    "⇢this.jobs.set(k, x); if (x.keep) return; this.jobs.delete(k);",
  ),
  "a step of a walk, in strict mode":
    "async function walk(node, seen) { ⇢seen.add(node); await work(); seen.delete(node); }",
});
