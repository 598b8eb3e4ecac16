// Each repair is run before and after: once with all going well, and once with the work failing.
import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import * as rxjs from "rxjs";
import { applyEdits } from "../../../rules/edits/rewrite";
import { compile, migrated, typeErrors } from "../../support/programs";
import { reportsIn } from "../../support/rules";

const OPTIONS = { pairs: [{ start: "enter", stop: "leave" }] };
const RULES = { "no-stuck-flag": ["error"], "no-unpaired-call": ["error", OPTIONS] };
const reportsOf = (text, name = "input.ts") =>
  reportsIn(text, RULES, { name, settings: { strict: true } });

function modulesFor(log, work) {
  const client = {
    query: async (sql) => (sql === "work" ? work() : log(sql)),
    release: () => log("release"),
  };
  const fs = {
    openSync: (name) => (name === "work" ? work() : log("open"), name),
    readSync: () => work(),
    closeSync: (name) => log(`close:${name}`),
  };
  const transaction = { commit: async () => log("commit"), rollback: async () => log("rollback") };
  return {
    rxjs,
    "rxjs/operators": rxjs,
    "rxjs/ajax": { ajax: () => rxjs.defer(async () => work()) },
    "node:fs": { ...fs, default: fs, __esModule: true },
    pg: {
      Pool: class {
        connect = async () => client;
      },
    },
    sequelize: {
      Sequelize: class {
        transaction = async () => transaction;
      },
    },
  };
}

/** What `f` logs, with each change of `state`, and how it ends. */
async function run(text, fails) {
  const events = [];
  const log = (event) => void events.push(event);
  const work = () => {
    log("work");
    if (fails) throw new Error("failed");
    return 7;
  };
  const state = new Proxy(
    {},
    { set: (target, key, value) => (log(`${key}=${value}`), Reflect.set(target, key, value)) },
  );
  const globals = {
    log,
    work,
    state,
    fetch: async () => work(),
    load: (done) => void globals.fetch().then((value) => done(null, value), done),
    gate: { enter: () => log("enter"), leave: () => log("leave") },
  };
  const { f } = compile(text, Object.keys(globals))(globals, modulesFor(log, work));
  const [{ value, reason }] = await Promise.allSettled([(async () => f(log))()]);
  await setImmediate();
  return [...events, reason ? `threw:${reason.message}` : `gave:${value}`].join(" ");
}

function repairs(title, grade, cases) {
  describe(`${title} gets a ${grade}`, () => {
    for (const [name, [text, onFailure, onSuccess]] of Object.entries(cases)) {
      it(name, async () => {
        const [{ fix, suggestions }] = reportsOf(text);
        assert.equal(fix ? "fix" : suggestions ? "suggestion" : "nothing", grade);
        const after = applyEdits(text, [fix ?? suggestions[0].fix]);
        assert.deepEqual(reportsIn(after, RULES), [], after);
        assert.deepEqual(
          reportsOf(after).filter((next) => next.fix ?? next.suggestions),
          [],
        );
        assert.equal(await run(after, false), onSuccess ?? (await run(text, false)), after);
        assert.equal(await run(after, true), onFailure, after);
        if (!onSuccess) assert.notEqual(await run(text, true), onFailure);
      });
    }
  });
}

/** The site is reported and left as it is, for the reason that is named. */
function leaves(title, cases) {
  describe(`${title} is left alone`, () => {
    for (const [name, [text, reason, file]] of Object.entries(cases)) {
      it(name, () => {
        const settings = { strict: true, using: false, decorators: false };
        const outcome = migrated(text, { rules: RULES, settings, name: file });
        assert.equal(outcome.text, text);
        assert.match(outcome.left.map((site) => site.reason).join("\n"), reason);
      });
    }
  });
}

const fn = (body, head = "") => `${head}\nexport async function f(done) {\n${body}\n}`;
const busy = (body, head) => fn(`state.loading = true;\n${body}`, head);
const LOWERED = "loading=true work loading=false";

repairs("a reset that a failure skips", "fix", {
  "in the try that the raise opens": [
    fn(
      "try {\nstate.loading = true;\nawait fetch();\nstate.loading = false;\n} catch {\nlog(state.loading);\n}",
    ),
    "loading=true work true loading=false gave:undefined",
  ],
  "beside a second flag, in their order": [
    busy("state.saving = true;\nawait fetch();\nstate.loading = false;\nstate.saving = false;"),
    "loading=true saving=true work loading=false saving=false threw:failed",
  ],
  "ahead of a return that takes the result apart": [
    busy("const value = await fetch();\nstate.loading = false;\nreturn value.toFixed(1);"),
    `${LOWERED} threw:failed`,
  ],
  "at the end of a then": [
    busy("return fetch().then((value) => {\nlog(value);\nstate.loading = false;\n});"),
    `${LOWERED} threw:failed`,
  ],
  "at the top of a then, which it still precedes": [
    busy(
      "await fetch()\n.then((value) => {\nstate.loading = false;\nlog(value);\n})\n.catch(() => log('caught'));",
    ),
    `${LOWERED} caught gave:undefined`,
  ],
  "ahead of a catch, which it now follows": [
    busy(
      "fetch().then((value) => {\nlog(value);\nstate.loading = false;\n}).catch(() => log(state.loading));",
    ),
    "loading=true work true loading=false gave:undefined",
  ],
  "as all that a then does": [
    busy("await fetch().then(() => (state.loading = false));"),
    `${LOWERED} threw:failed`,
  ],
  "behind a callback's check of its error": [
    busy(
      "load((error, value) => {\nif (error) return done('error');\nstate.loading = false;\ndone(value);\n});",
    ),
    `${LOWERED} error gave:undefined`,
  ],
  "at the end of a callback": [
    busy(
      "load((error, value) => {\nif (error) return done('error');\nlog(value);\nstate.loading = false;\n});",
    ),
    `${LOWERED} error gave:undefined`,
  ],
});

describe("a reset that waits on its owner being there", () => {
  it("keeps that check in its suggestion", async () => {
    const text = (stays) =>
      busy(
        `let isMounted = true;\nfetch().then((value) => {\nif (isMounted) {\nlog(value);\nstate.loading = false;\n}\n}, () => log("error"));\nisMounted = ${stays};`,
      );
    const after = (stays) =>
      applyEdits(text(stays), [reportsOf(text(stays))[0].suggestions[0].fix]);
    assert.equal(await run(after(false), false), await run(text(false), false));
    assert.equal(
      await run(after(true), true),
      "loading=true work error loading=false gave:undefined",
    );
  });
});

const AJAX = 'import { ajax } from "rxjs/ajax";\nimport { map, repeat } from "rxjs";';
const OBSERVER =
  "{\nnext: (value) => {\nlog(value);\nstate.loading = false;\n},\nerror: () => log('error'),\n}";

repairs("a reset in the observer of a request", "fix", {
  "with no pipe": [
    busy(`ajax("/").subscribe(${OBSERVER});`, AJAX),
    "loading=true work error loading=false gave:undefined",
  ],
  "with a pipe": [
    busy(`ajax("/").pipe(map((value) => value + 1)).subscribe(${OBSERVER});`, AJAX),
    "loading=true work error loading=false gave:undefined",
  ],
});

repairs("a reset in the observer of a stream that goes on", "suggestion", {
  "which keeps it": [
    busy(`ajax("/").pipe(repeat(2)).subscribe(${OBSERVER});`, AJAX),
    "loading=true work error loading=false gave:undefined",
    "loading=true work 7 loading=false work 7 loading=false loading=false gave:undefined",
  ],
});

leaves("a reset in a handler", {
  "whose promise may have no finally": [
    fn(
      "state.loading = true;\ndone.get().then((value) => {\nlog(value);\nstate.loading = false;\n}, () => log(1));",
    ),
    /has `.finally\(\)`/,
  ],
  "that returns early": [
    busy(
      "fetch().then((value) => {\nif (!value) return;\nlog(value);\nstate.loading = false;\n});",
    ),
    /the return on line 5 may be meant/,
  ],
  "that wakes a caller whom the flag would still turn away": [
    fn(
      "if (state.loading) return;\nstate.loading = true;\nfetch().then(() => {\ndone();\nstate.loading = false;\n});",
    ),
    /a tick later/,
  ],
  "of a subscription that is kept": [
    busy(`done.subscription = ajax("/").subscribe(${OBSERVER});`, AJAX),
    /is cancelled/,
  ],
  "whose error path tries again": [
    busy("load((error) => {\nif (error) return f(done);\nstate.loading = false;\n});"),
    /may go on with the work/,
  ],
});

const FS = 'import fs, { openSync } from "node:fs";';

repairs("a descriptor that a failure leaves open", "fix", {
  "around a read": [
    fn(
      'const fd = fs.openSync("a");\nconst size = fs.readSync(fd);\nfs.closeSync(fd);\nreturn size.toString();',
      FS,
    ),
    "open work close:a threw:failed",
  ],
  "beside one that is closed after it": [
    fn(
      'const a = fs.openSync("a");\nconst b = fs.openSync("work");\nfs.readSync(a);\nfs.closeSync(a);\nfs.closeSync(b);',
      FS,
    ),
    "open work close:a threw:failed",
    "open work work close:work close:a gave:undefined",
  ],
});

const PG = 'import { Pool } from "pg";\nconst pool = new Pool();';
const connected = (body) => fn(`const client = await pool.connect();\n${body}`, PG);
const sql = (...steps) => steps.map((step) => `await client.query("${step}");\n`).join("");
const ROLLED_BACK = "BEGIN work ROLLBACK release threw:failed";

repairs("a transaction that a failure leaves open", "fix", {
  "with its connection, which is released last": [
    connected(
      `${sql("BEGIN")}const rows = await client.query("work");\n${sql("COMMIT")}client.release();\nreturn rows;`,
    ),
    ROLLED_BACK,
  ],
  "inside the finally of its connection": [
    connected(`try {\n${sql("BEGIN", "work", "COMMIT")}} finally {\nclient.release();\n}`),
    ROLLED_BACK,
  ],
  "under a catch that lacks the rollback": [
    connected(
      `try {\n${sql("BEGIN")}try {\n${sql("work", "COMMIT")}} catch (e) {\nthrow e;\n}\n} finally {\nclient.release();\n}`,
    ),
    ROLLED_BACK,
  ],
  "and that rolls back only once ahead of a throw": [
    connected(
      `${sql("BEGIN")}if (await client.query("work")) {\n${sql("ROLLBACK")}throw new Error("no");\n}\n${sql("COMMIT")}client.release();`,
    ),
    ROLLED_BACK,
    "BEGIN work ROLLBACK release threw:no",
  ],
  "and that is an object of its own": [
    fn(
      "const t = await sequelize.transaction();\nconst value = await fetch();\nawait t.commit();\nreturn value;",
      'import { Sequelize } from "sequelize";\nconst sequelize = new Sequelize();',
    ),
    "work rollback threw:failed",
  ],
});

repairs("a path that never had the stop", "suggestion", {
  "with a return inside a transaction": [
    connected(
      `try {\n${sql("BEGIN")}if (await client.query("work")) return 1;\n${sql("COMMIT")}} finally {\nclient.release();\n}`,
    ),
    ROLLED_BACK,
    "BEGIN work ROLLBACK release gave:1",
  ],
  "with a connection, after the query that is returned": [
    connected('return client.query("work");'),
    "work release threw:failed",
    "work release gave:7",
  ],
  "with a descriptor, whose stop is imported": [
    fn('const fd = openSync("a");\nreturn fs.readSync(fd);', FS),
    "open work close:a threw:failed",
    "open work close:a gave:7",
  ],
  "with a promise that is returned under a flag": [
    busy("if (done) return fetch().then(log);\nawait fetch();\nstate.loading = false;"),
    `${LOWERED} threw:failed`,
    "loading=true work 7 loading=false gave:undefined",
  ],
});

const gated = (body, head) => fn(`gate.enter();\n${body}\ngate.leave();`, head);

leaves("a stop", {
  "whose connection has a transaction of unknown kind open": [
    connected("await begin(client);\nawait fetch();\nawait commit(client);\nclient.release();"),
    /has to be rolled back first/,
  ],
  "whose connection has a lock on it": [
    connected(
      "await client.lockTable();\nawait fetch();\nawait client.unlockTable();\nclient.release();",
    ),
    /leave what line 5 starts open/,
  ],
  "that a helper may make ahead of a throw": [
    gated(
      "if (await fetch()) {\ngiveUp(gate);\nthrow new Error('no');\n}",
      'import { giveUp } from "./elsewhere";',
    ),
    /may release it too/,
  ],
  "under work that a failure leaves running": [
    gated("await Promise.all([fetch(), fetch()]);"),
    /may still be running/,
  ],
  "whose subject a caller's catch uses": [
    gated("await fetch();", "export const g = () => f().catch(() => gate.report());"),
    /runs after a failure/,
  ],
  "whose subject a caller handed in, and uses in its catch": [
    fn(
      "done.enter();\nawait fetch();\ndone.leave();",
      "export const g = (door) => f(door).catch(() => door.report());",
    ),
    /runs after a failure/,
  ],
  "among the globals of a classic script": [
    "gate.enter();\nconst size = JSON.parse(document.title);\nlog(size);\ngate.leave();",
    /hidden from the other scripts/,
    "page.js",
  ],
});

describe("a repair that the compiler has not checked", () => {
  const HEAD = `declare const gate: { enter(): void; leave(): void };
declare function get(): Promise<{ data: string; error: null } | { data: null; error: Error }>;
declare function use(text: string): void;`;
  for (const [name, [inside, after, isFixed]] of Object.entries({
    "a result": ["const r = await get();", "if (!r.error) use(r.data);", true],
    "parts that narrow each other": [
      "const { data, error } = await get();",
      "if (!error) use(data);",
    ],
    "a named condition": [
      "const r = await get(); const ok = r.error === null;",
      "if (ok) use(r.data);",
    ],
    "a named discriminant": [
      "const r = await get(); const error = r.error;",
      "if (!error) use(r.data);",
    ],
    "a result in a closure": ["const r = await get();", "[1].forEach(() => use(r.data ?? ''));"],
    "a literal": ["await get(); const kind = 'a';", "const same: 'a' = kind; use(same);"],
  })) {
    it(`compiles after ${name} has left the try`, () => {
      const text = `${HEAD}\nexport async function f() {\ngate.enter();\nawait get();\n${inside}\ngate.leave();\n${after}\n}`;
      assert.deepEqual(typeErrors(text), []);
      const outcome = migrated(text, { rules: RULES, settings: { strict: true } });
      assert.deepEqual(typeErrors(outcome.text), [], outcome.text);
      if (isFixed) assert.notEqual(outcome.text, text);
    });
  }
});

describe("a stop after a setter", () => {
  const HEAD = `const tracer = { startSpan: () => ({ setStatus(code) { log(code); return this; }, end: () => log("end") }) };`;
  const traced = (body) => fn(`const span = tracer.startSpan("a");\n${body}`, HEAD);

  it("keeps its setter when a finally becomes using", async () => {
    const text = traced("try {\nawait fetch();\n} finally {\nspan.setStatus('done').end();\n}");
    const after = migrated(text, { rules: { "prefer-using": ["error"] } }).text;
    assert.match(after, /\busing /);
    for (const [fails, ending] of [
      [false, "gave:undefined"],
      [true, "threw:failed"],
    ]) {
      assert.equal(await run(text, fails), `work done end ${ending}`);
      assert.equal(await run(after, fails), `work done end ${ending}`);
    }
  });

  leaves("on the path of success, it", {
    "would mark a failure as a success": [
      traced("await fetch();\nspan.setStatus('ok').end();"),
      /announces success/,
    ],
  });
});
