import rule from "../../../rules/no-unpaired-call";
import { detects } from "../../support/rules";

const fn = (body, head = "") => `${head} async function f(x) { ${body} }`;
const BORROW =
  "import pg from 'pg'; const db = new pg.Pool(); async function getClient() { return db.connect(); }";

detects(rule, "goes by a name that opens", {
  "not for a value that is handed on": fn(
    "const link = await bus.connect(x); await link.send(); return link;",
  ),
  "not where its source is closed": fn(
    "const link = await bus.connect(x); try { await link.send(); } finally { bus.close(); }",
  ),
  "not for a dialog": fn("const r = await x.dialog.open(); r.trim();"),
  "not for a shared object": fn("await x.link.connect(); await x.link.send();"),
  "for a result": fn("const link = await ⇢bus.connect(x); await link.send();"),
  "for a result in a chain": fn("return ⇢bus.connect(x).then((link) => link.send());"),
  "for a new object": fn("const link = new Link(); await ⇢link.connect(); await link.send();"),
});

detects(rule, "follows a known API", {
  "not through a function that keeps the result": fn(
    "const c = await getClient(); await c.query(x);",
    "let one; async function getClient() { const c = new PrismaClient(); one = c; return c; }",
  ),
  "not where it is released": fn(
    "const c = await getClient(); try { await c.query(x); } finally { c.release(); }",
    BORROW,
  ),
  "through a function that returns it": fn(
    "const c = await →getClient(); await c.query(x);",
    BORROW,
  ),
});

detects(rule, "pairs calls about the same thing", {
  "not on another object": fn("await x.a.cacheLink(); await work(); x.b.releaseCachedLink();"),
  "where it is given back": fn("await →x.cacheLink(); await work(); x.releaseCachedLink();"),
  "where it is closed, in strict mode": fn("⇢x.prepareStage(); await work(); x.clearStage();"),
});
