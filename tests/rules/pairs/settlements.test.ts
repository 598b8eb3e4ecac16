import rule from "../../../rules/no-unpaired-call";
import { detects } from "../../support/rules";

const executor = (body) =>
  `function f(x) { return new Promise((resolve, reject) => { ${body} }); }`;

detects(rule, "finds each outcome stopped", {
  "where the other branch starts nothing":
    "function after(el, callback) { if (moves(el)) { const end = () => { el.removeEventListener('end', end); callback(); }; el.addEventListener('end', end); } else { callback(); } }",
  "the failure of the start itself":
    "import fs from 'fs'; export function touch(path, done) { fs.open(path, 'r+', (error, fd) => { if (error) return done(error); fs.close(fd, (late) => done(late)); }); }",
  "by a shared helper": executor(
    "const s = dial(); const fail = (e) => { s.close(); reject(e); }; x.on('error', fail); x.on('end', () => { s.close(); resolve(); });",
  ),
  "where the handle itself fails": executor(
    "const s = dial(); s.on('data', log).on('error', reject); x.on('end', () => { s.close(); resolve(); });",
  ),
  "where success hands it on": executor(
    "const s = dial(); x.on('error', (e) => { s.close(); reject(e); }); x.on('ready', () => resolve(s));",
  ),
  "where the timer has fired": executor(
    "const t = setTimeout(() => reject(), 9); x.on('end', () => { clearTimeout(t); resolve(); });",
  ),
  "where a request is aborted": executor(
    "const r = request(x, resolve); r.on('error', reject); r.on('timeout', () => { r.abort(); reject(); });",
  ),
  "where the listener is the sender's own": executor(
    "x.on('end', resolve); this.link = dial(); this.link.on('end', resolve);",
  ),
  "after the promise":
    "async function f(x) { const s = dial(); try { await new Promise((resolve, reject) => { x.on('error', reject); x.on('end', () => { s.close(); resolve(); }); }); } finally { s.close(); } }",
  "where the start has not happened": executor(
    "if (!x) return reject(); const s = dial(); x.on('end', () => { s.close(); resolve(); });",
  ),
});

detects(rule, "finds the outcome that forgets", {
  "an outcome that may follow the end, in strict mode": executor(
    "const w = ⇢window.open(x); x.poll(() => { w.close(); resolve(); }, () => { if (w.closed) reject(); });",
  ),
  "in a timer that was set ahead of the start":
    "const f = () => new Promise((resolve, reject) => { const id = setTimeout(() => reject(new Error()), 9); const hear = (e) => { clearTimeout(id); window.removeEventListener('message', hear); resolve(e); }; →window.addEventListener('message', hear); });",
  "in a catch that the start is sure to precede":
    "const f = () => new Promise((resolve, reject) => { let id; const up = () => { clearTimeout(id); resolve(); }; try { id = ⇢setTimeout(late, 9); dial(up); } catch (e) { reject(e); } });",
  "a handle": executor(
    "const s = →dial(); x.on('error', (e) => reject(e)); x.on('end', () => { s.close(); resolve(); });",
  ),
  "a handle, where reject is the listener": executor(
    "const s = →dial(); x.on('error', reject); x.on('end', () => s.close(() => resolve()));",
  ),
  "a connection, in a catch": executor(
    "const c = new Client(); →c.connect(() => { try { c.query(x, () => { c.end(); resolve(); }); } catch (e) { reject(e); } });",
  ),
  "a listener": executor(
    "const seen = () => { x.off('a', seen); resolve(); }; →x.on('a', seen); x.link.once('error', reject);",
  ),
  "a request that times out, in strict mode": executor(
    "const r = ⇢request(x, resolve); r.on('error', reject); r.on('timeout', () => reject());",
  ),
  "a time limit that is never cleared, in strict mode": executor(
    "⇢setTimeout(() => reject(), 9); x.once('end', resolve);",
  ),
  "a listener on a lasting sender, in strict mode": executor(
    "⇢window.addEventListener('message', (e) => resolve(e));",
  ),
  "a timer, in strict mode": executor(
    "const t = ⇢setTimeout(late, 9); x.on('error', reject); x.on('end', () => { clearTimeout(t); resolve(); });",
  ),
  "a handle, through a final callback":
    "function f(x, done) { const s = →dial(); x.on('error', (err) => done(err)); x.on('end', () => { s.close(); done(); }); }",
});
