import assert from "node:assert/strict";
import { KNOWN_PAIRS } from "../../../rules/knowledge/known-pairs";
import rule from "../../../rules/no-unpaired-call";
import { detects } from "../../support/rules";

const fn = (body, head = "") => `${head} async function f(x) { ${body} }`;

const PG = 'import pg from "pg"; const db = new pg.Pool();';
const REDIS = 'import { createClient } from "redis";';
const SENTRY = 'import * as Sentry from "@sentry/node";';
const MYSQL = 'import mysql from "mysql2/promise";';

detects(rule, "stays quiet on the known API's near miss:", {
  "another library's connect": fn(
    "const b = await amqp.connect(x); try { await b.createChannel(); } finally { await b.close(); }",
    `${PG} import amqp from "amqplib";`,
  ),
  "a pg client that is never connected": fn("const c = new pg.Client(); log(c.host);", PG),
  "a pg client that connects ahead of its try": fn(
    "const c = new pg.Client(); await c.connect(); try { await c.query(x); } finally { await c.end(); }",
    PG,
  ),
  "a Redis client that listens": fn(
    "const r = new Redis(); await r.subscribe('a'); r.on('message', log);",
    'import Redis from "ioredis";',
  ),
  "a client at the top of a module":
    "const prisma = new PrismaClient(); await prisma.user.count();",
  "a rollback where the transaction is still active": fn(
    "const runner = x.createQueryRunner(); try { await runner.startTransaction(); await work(); await runner.commitTransaction(); } catch (e) { if (runner.isTransactionActive) await runner.rollbackTransaction(); throw e; } finally { await runner.release(); }",
  ),
  "a savepoint": fn(
    "await x.query('SAVEPOINT a'); await work(); await x.query('ROLLBACK TO SAVEPOINT a');",
  ),
  "a whole script in one text": fn(
    "await x.exec('BEGIN; DELETE FROM a; COMMIT;'); await work(); await x.exec('COMMIT');",
  ),
  "a rollback in other words": fn(
    "await x.query('START TRANSACTION'); try { await work(); await x.query('END'); } catch (e) { await x.query('rollback work;'); throw e; }",
  ),
  "a transaction that its session ends": fn(
    "const session = client.startSession(); try { session.startTransaction(); await work(); await session.commitTransaction(); } finally { await session.endSession(); }",
  ),
  "a transaction that is given a function":
    "import type { Knex } from 'knex'; async function f(db: Knex, run: () => void) { const r = await db.transaction(run); log(r.length); }",
  "a clack spinner that is cleared": fn(
    "const s = spinner(); s.start(); if (x) { s.clear(); return; } s.stop();",
    'import { spinner } from "@clack/prompts";',
  ),
  "a timer that is closed": fn(
    "const t = setInterval(tick); if (x) { t.close(); return; } clearInterval(t);",
  ),
  "a span that its finish ends": fn(
    "return Sentry.startSpanManual(x, async (span, finish) => { try { await work(); } finally { finish(); } });",
    SENTRY,
  ),
  "a process that is left to end": fn(
    "const p = spawn(x); await work(); if (x.late) p.kill();",
    'import { spawn } from "node:child_process";',
  ),
  "a wrapper that can release": fn(
    "const s = new Shelf(await db.connect()); await s.run();",
    `${PG} class Shelf { constructor(c) { this.c = c; } async run() { this.c.release(); } }`,
  ),
  "a wrapper that is returned": fn(
    "const s = new Shelf(await db.connect()); return s;",
    `${PG} class Shelf {}`,
  ),
  "a runner whose part is kept": fn("x.manager = x.createQueryRunner().manager;"),
  "a helper that is given the client in an object": fn(
    "const c = await db.connect(); await run({ c });",
    `${PG} async function run({ c }) { c.release(); }`,
  ),
  "a helper that keeps the client": fn(
    "const c = await db.connect(); await park(c);",
    `${PG} const idle = []; function park(c) { idle.push(c); }`,
  ),
});

detects(rule, "knows", {
  "a pool under any name": fn("const c = await →db.connect(); await c.query(x);", PG),
  "a pool by its type":
    "import type { Pool } from 'pg'; async function f(db: Pool) { const c = await →db.connect(); await c.query('a'); }",
  "pg's client": fn("const c = →new pg.Client(); await c.connect(); await c.query(x);", PG),
  "mysql2's connection": fn("const c = await →mysql.createConnection(x); await c.query(x);", MYSQL),
  Redis: fn(
    "const r = →createClient(); r.on('error', log); await r.connect(); await r.get(x);",
    REDIS,
  ),
  "Redis in a chain": fn(
    "const r = await →createClient().on('error', log).connect(); await r.get(x); await r.quit();",
    REDIS,
  ),
  ioredis: fn("const r = →new Redis(x); await r.get(x);", 'import Redis from "ioredis";'),
  Prisma: fn("const p = →new PrismaClient(); return await p.user.count();"),
  "better-sqlite3": fn(
    "const d = →new Sqlite(x); if (x.dry) return; d.close();",
    'import Sqlite from "better-sqlite3";',
  ),
  "a temporary folder": fn(
    "const dir = await →mkdtemp(x); await work(dir); await rm(dir, { recursive: true });",
  ),
  "a child process": fn(
    "const p = →spawn(x); await work(); p.kill();",
    'import { spawn } from "node:child_process";',
  ),
  "a server": fn("→x.server.listen(0); await work(); x.server.close();"),
  "an object URL": fn(
    "const img = new Image(); const url = ⇢URL.createObjectURL(x); img.src = url; await img.decode(); URL.revokeObjectURL(url);",
  ),
  "Sentry's inactive span": fn("const s = →Sentry.startInactiveSpan(x); await work();", SENTRY),
  "Sentry's manual span": fn(
    "return →Sentry.startSpanManual(x, async (span, finish) => { await work(); finish(); });",
    SENTRY,
  ),
  "a PDF document": fn(
    "const task = →pdfjs.getDocument(x); const doc = await task.promise; await doc.getPage(1);",
  ),
  "a handle that is used inline": fn("await (await →db.connect()).query(x);", PG),
  "a handle in a wrapper that cannot release it": fn(
    "const s = new Shelf(await →db.connect()); await s.run();",
    `${PG} class Shelf { constructor(c) { this.c = c; } }`,
  ),
  "a handle that a helper only uses": fn(
    "const c = await →db.connect(); await count(c);",
    `${PG} async function count(c) { await c.query('a'); }`,
  ),
  "a handle that is lent, and used again": fn(
    "const q = →x.createQueryRunner(); await work(q); await q.query('a');",
  ),
  "a span that a scope ends": fn(
    "const span = →tracer.startSpan('a'); return tracer.withSpan(span, async () => { await work(); span.end(); });",
  ),
  ...Object.fromEntries(
    [
      "'begin;'",
      "'BEGIN IMMEDIATE TRANSACTION'",
      "'START TRANSACTION READ ONLY'",
      "'BEGIN ISOLATION LEVEL SERIALIZABLE'",
      "sql`begin`",
      "{ text: 'BEGIN TRAN' }",
    ].map((sql) => [
      sql,
      fn(`await →x.execute(${sql}); await work(); await x.execute('commit work');`),
    ]),
  ),
});

describe("the known APIs", () => {
  it("each have a stop that is right after a failure, and it never publishes", () => {
    for (const {
      starts,
      stops,
      afterFailure = [],
      publishing = [],
      rollbacks = {},
    } of KNOWN_PAIRS) {
      const isRight = (stop) => stops.includes(stop) && !publishing.includes(stop);
      assert.ok(afterFailure.length > 0 && afterFailure.every(isRight), starts.join());
      assert.ok(
        Object.values(rollbacks).every((stop) => afterFailure.includes(stop)),
        starts.join(),
      );
    }
  });
});
