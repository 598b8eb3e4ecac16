import assert from "node:assert/strict";
import rule from "../../rules/no-stuck-flag";
import { detects, reportsIn, weighsInProject, ruleTester, withholdsFix } from "../support/rules";

const method = (body, members = "") => `class A { async m(x) { ${body} } ${members} }`;

detects(rule, "stays quiet on", {
  "helpers that call each other": method(
    "this.busy = true; this.a(x);",
    "a(x) { if (x.more) { this.b(x); } else { this.busy = false; } } b(x) { if (x.again) { this.a(x); } else { this.busy = false; } }",
  ),
  "a wait for a component's own state": method(
    "this.busy = true; await this.setState({ x }); this.busy = false;",
  ),
  "the error of some work": method(
    "this.savingCardError = true; await work(); this.savingCardError = false;",
  ),
  "a key that its own stored chain deletes at last":
    "const pending = new Map(); function get(url) { if (pending.has(url)) return pending.get(url); pending.set(url, fetch(url).finally(() => pending.delete(url))); return pending.get(url); }",
  "the calls that set up a chain": method(
    "this.busy = true; prepare(); work().finally(() => { this.busy = false; });",
  ),
  "a result that is true, then perhaps false": method(
    "this.compatible = true; if (old(x)) this.compatible = false;",
  ),
  "a result that a search leaves true": method(
    "this.ok = true; for (const a of x) { if (test(a)) return; } this.ok = false;",
  ),
  "state that another method lowers": method(
    "this.running = true; await work();",
    "stop() { this.running = false; }",
  ),
  "state that is rolled back on failure": method(
    "this.starting = true; try { await work(); } catch (e) { this.starting = false; throw e; }",
  ),
  "a mark that should outlast a failure": method(
    "this.dirty = true; await save(); this.dirty = false;",
  ),
  "readiness that a failure should leave off": method(
    "this.ready = false; await load(); this.ready = true;",
  ),
  "two branches that set opposite values": method(
    "if (!x) { this.allowed = false; return this; } this.allowed = true;",
  ),
  "lazy initialisation": method(
    "if (this.index === null) this.index = x.at; await work(); this.index = null;",
  ),
  "a local variable": method("let busy = true; await work(); busy = false;"),
  "a local of the function around a forEach":
    "function f(xs) { let inside = false; xs.forEach((x) => { inside = true; work(x); inside = false; }); }",
  "an object made in the call": method(
    "const s = { busy: false }; s.busy = true; await work(); s.busy = false;",
  ),
  "a return once the owner is gone": method(
    "this.busy = true; try { await work(); } catch {} if (this.unmounted) return; this.busy = false;",
  ),
  "a promise that is kept before it is chained": method(
    "this.busy = true; const p = x ? work() : other(); return p.finally(() => { this.busy = false; });",
  ),
  "a call that hands back its error": method(
    "this.busy = true; const error = x.run(); this.busy = false; if (error) throw error;",
  ),
  "a precondition that the flag meets": method(
    "this.busy = true; this.step(); this.busy = false;",
    "step() { if (!this.busy) throw new Error(); }",
  ),
  "a constructor":
    "class A { constructor() { this.loading = true; work(); this.loading = false; } }",
  "a position that moves back and forth": method("this.pos++; work(); this.pos--;"),
  "the visited set of one walk":
    "function walk(n, seen) { if (seen.has(n)) return; seen.add(n); visit(n); seen.delete(n); }",
  "calls that do not throw": method(
    "this.busy = true; console.log(Math.max(1, 2)); this.logger.info(x); this.items.push(x); x.forEach((a) => this.seen.add(a)); isOdd(x); this.busy = false;",
  ),
  "a same-file function that does not throw": method(
    "this.busy = true; this.note(x); this.busy = false;",
    "note(x) { this.log.push(x); this.note(x); }",
  ),
  "awaits that do not reject": method(
    "this.busy = true; await sleep(5); await work().catch(() => {}); await Promise.allSettled(x); await new Promise((r) => setTimeout(r)); this.busy = false;",
  ),
  "an exit that ends the process": method(
    "this.busy = true; if (x) { process.exit(1); return; } this.busy = false;",
  ),
  "a function that ends the process": `declare function die(): never; ${method("this.busy = true; try { await work(); } catch { die(); return; } this.busy = false;")}`,
  "a conditional release in finally": method(
    "this.busy = true; try { await work(); } finally { tidy(); if (this.alive) this.busy = false; }",
  ),
  "a catch that releases": method(
    "this.busy = true; try { await work(); this.busy = false; } catch (e) { report(e); this.busy = false; }",
  ),
  "a release in a helper in finally": method(
    "this.busy = true; try { await work(); } finally { this.reset(); }",
    "reset() { this.busy = false; }",
  ),
  "a release by defer": method(
    "this.busy = true; using _ = defer(() => { this.busy = false; }); await work();",
  ),
  "a release by a timer": method(
    "this.busy = true; work(); setTimeout(() => { this.busy = false; });",
  ),
  "a chain with finally": method(
    "this.busy = true; work().then(use).finally(() => { this.busy = false; });",
  ),
  "a chain that swallows ahead of the release": method(
    "this.busy = true; work().catch(report).then(() => { this.busy = false; });",
  ),
  "two handlers on one promise": method(
    "const p = work(); this.busy = true; p.then(() => { this.busy = false; }); p.catch(() => { this.busy = false; });",
  ),
  "a conditional raise and its release": method(
    "if (x) this.busy = true; try { await work(); } catch {} if (x) this.busy = false;",
  ),
  "an owner that is disposed of on failure": method(
    "const pick = open(); try { pick.busy = true; await work(); pick.busy = false; } finally { pick.dispose(); }",
  ),
  "a serialiser's place, on its argument":
    "function item(state, node) { state.inList = true; state.render(node); state.inList = false; }",
  "a serialiser's place, on itself":
    "class MarkdownSerializer { list(node) { this.inList = true; this.render(node); this.inList = false; } }",
  "a flag that the function leaves raised at its end": method(
    "this.loading = true; await work(); this.loading = false; more(); this.loading = true;",
  ),
  "a prompt": method("this.busy = true; await vscode.window.showQuickPick(x); this.busy = false;"),
  "a harmless method of a class in the file":
    "class Q { reset() { this.i = 0; } } class A { private q?: Q; m() { const q = this.q!; this.busy = true; q.reset(); this.busy = false; } }",
  "a helper that hands its errors to a handler":
    "import { report } from './r'; function tell(f, o) { const on = o.onError || report; if (!on) return f(); try { f(); } catch (e) { on(e); } } function m(f, o) { o.busy = true; tell(f, o); o.busy = false; }",
  "a promise in flight that swallows its failure":
    "let v, loading; async function get() { if (loading) return loading; loading = load().catch(() => null); v = await loading; return v; }",
  "the path of an async walk":
    "async function check(root) { const path = new Set(); async function visit(n) { if (path.has(n)) return; path.add(n); await visit(await next(n)); path.delete(n); } await visit(root); }",
  "a flag on an object that is replaced": method(
    "this.item.enabled = false; this.item = make(); this.item.enabled = true;",
  ),
  "a mark that one event sets and another clears": method(
    "if (x.up && !this.didFetch) { await sleep(1); this.didFetch = true; } if (x.down) { show(); this.didFetch = false; }",
  ),
  "a flow whose catch covers its yield":
    "class A { *m() { this.busy = true; try { this.data = yield load(); } catch {} this.busy = false; } }",
  "a saga that only talks to its store":
    "function* saga(s) { s.busy = true; const user = yield select(getUser); yield put(greet(user)); s.busy = false; }",
  "an await that hands its error back":
    "async function f(s) { s.busy = true; const { data, error } = await db.from('a').select(); s.busy = false; }",
  "a pair of error and result":
    "async function f(s) { s.busy = true; const [err, data] = await to(load()); s.busy = false; }",
  "a confirmation":
    "async function f(s) { s.busy = true; const yes = await confirm({ title }); s.busy = false; }",
  "a promise that is dropped only when it fails":
    "class A { async m() { if (this.sets) return this.sets; try { this.sets = load(); return await this.sets; } catch { this.sets = null; return null; } } }",
  "a flag that goes with the only call that sees it":
    "function f() { let busy = false; const run = async () => { if (busy) return; busy = true; await work(); busy = false; }; return run(); }",
  "all of several pauses":
    "async function f(s) { s.busy = true; await Promise.all([sleep(1), sleep(2)]); s.busy = false; }",
  "an inherited method that cannot throw":
    "class B { tick() { this.n += 1; } } class A extends B { m() { this.busy = true; this.tick(); this.busy = false; } }",
  "a function that catches, after its set-up":
    "import { urlOf } from 'a'; async function send() { const url = urlOf(); try { await put(url); } catch {} } async function f(s) { s.busy = true; await send(); s.busy = false; }",
  "a record that is saved twice":
    "async function f(id) { const job = await load(id); job.enabled = false; await save(job); job.enabled = true; await save(job); }",
  "a line of output":
    "function f(s) { s.writing = true; process.stdout.write('a'); s.writing = false; }",
  "a condition that a failure takes back":
    "class A { async m() { if (!this.started) { this.started = true; try { return await work(); } catch (e) { this.started = false; throw e; } } } }",
  "a key with a time to live":
    "async function f() { if (locks.get('a')) return; locks.set('a', true, 500); await work(); locks.delete('a'); }",
  "a look for a path":
    "async function f(s) { s.busy = true; await fs.pathExists(s.path); s.busy = false; }",
});

detects(rule, "leaves to strict mode", {
  "a catch that resets unless the work was called off": method(
    "⇢this.busy = true; try { await work(); this.busy = false; } catch (e) { if (!isCancel(e)) this.busy = false; }",
  ),
  "a throw for which no case is left": method(
    "⇢this.busy = true; if (x.kind === 1) x.a = 1; else if (x.kind === 2) x.a = 2; else throw new Error(); this.busy = false;",
  ),
  "a catch whose helper resets it by another path": method(
    "⇢this.rows[x].loading = true; try { await work(); this.rows[x].loading = false; } catch { this.fail(x); }",
    "fail(key) { this.rows[key].loading = false; }",
  ),
  "a status that is named after its work": method(
    "⇢this.saving = 'loading'; await work(); this.saving = 'completed';",
  ),
  "a catch that resets while its view is there": method(
    "⇢this.busy = true; try { await work(); this.busy = false; } catch { if (x.shown) this.busy = false; }",
  ),
  "a return past a reset that the books decide on": method(
    "if (this.busy) return; ⇢this.busy = true; try { await work(); } catch { if (x.claimed) this.busy = false; return; } this.busy = false;",
  ),
  "a catch that leaves the view a moment later": method(
    "⇢this.busy = true; try { await work(); this.busy = false; } catch { setTimeout(() => this.close(), 200); }",
  ),
  "a finally that leaves the view": method(
    "try { ⇢this.busy = true; await work(); this.busy = false; } catch (e) { log(e); } finally { x.onClose(); }",
  ),
  "a failure that every caller resets after":
    "export let busy; async function send() { ⇢busy = true; await work(); busy = false; } export async function f() { try { await send(); } finally { busy = false; } }",
  "a setter that its form library resets":
    "export const submit = async (x, { setSubmitting }) => { ⇢setSubmitting(true); await work(); setSubmitting(false); };",
  "a variable of one async call":
    "export async function f(x) { let busy = false; await x.each(async () => { if (busy) return; ⇢busy = true; await work(); busy = false; }); }",
  "a check that only narrows a component's prop":
    "function Page({ id }) { const [busy, setBusy] = useState(); const go = () => { ⇢setBusy(true); if (!id) return; setBusy(false); }; return <a onClick={go}>{busy}</a>; }",
  "a helper whose only wait is for something untraced": method(
    "⇢this.busy = true; await this.step(); this.busy = false;",
    "async step() { await this.part.settle(); }",
  ),
  "an entry of a table whose entries all catch":
    "const all = [{ run: async () => { try { await work(); } catch {} } }]; export async function f(entry) { ⇢state.busy = true; await entry.run(); state.busy = false; }",
  "a catch that goes on to the reset, beside a branch that has none": method(
    "⇢this.testing = true; if (x.ask) this.ask(); else { try { await fetch(x); } catch (e) { log(e); } this.testing = false; }",
    "answer() { this.testing = false; }",
  ),
  "a handler that resets unless it was called off":
    "function load(signal) { ⇢setLoading(true); fetch(url).then(() => setLoading(false), () => { if (!signal.aborted) setLoading(false); }); }",
  "a return once the effect's clean-up has run":
    "useEffect(() => { let isOn = true; ⇢setLoading(true); load().catch(log).then(() => { if (!isOn) return; setLoading(false); }); return () => { isOn = false; }; });",
  "a helper's return, where a third function resets too":
    "class A { m() { ⇢this.loading = true; this.finish(); } finish() { if (!this.ready) return; this.loading = false; } onReady() { this.loading = false; } }",
  "a return after a constant state that has the flag down":
    "const IDLE = { loading: false }; function View() { const [state, setState] = useState(); return async (x) => { ⇢setState({ loading: true }); if (!x) { setState(IDLE); return; } setState({ loading: false }); }; }",
  "a throw after a helper that may reset it": method(
    "⇢this.loading = true; if (x.closed) { this.cancel(); throw new Error(); } this.loading = false;",
    "cancel() { if (this.job) this.loading = false; }",
  ),
  "an optional hook in a finally": method(
    "⇢this.loading = true; try { await fetch(x); } finally { await x.done?.(); this.loading = false; }",
  ),
  "a kept rejection that only its type shows to be a promise":
    "class A { link?: Promise<Link>; open() { if (!this.link) ⇢this.link = dial(); return this.link; } }",
  "a kept rejection that passes through a variable":
    "const rooms = {}; async function load() { await fetch(url); } function track(id) { let task = rooms[id]; if (!task) { task = load(); ⇢rooms[id] = task; } return task; }",
  "a kept rejection of a request":
    "let page; function open() { if (!page) ⇢page = fetch(url); return page; }",
  "a return that a handler picks among its failures": method(
    "⇢this.loading = true; try { await fetch(x); this.loading = false; } catch (e) { if (e.code === 7) return; this.loading = false; }",
  ),
  "a catch that names the flag in an update": method(
    "⇢this.setState({ loading: true }); try { await fetch(x); this.setState({ loading: false }); } catch { const next = { loading: false }; this.update(next); }",
  ),
  "a return whose condition may be the opposite of the raise's": method(
    "if (x.kind !== 'quiet') ⇢this.loading = true; if (x.isQuiet) return; this.loading = false;",
  ),
  "a start-up that calls itself":
    "let busy; async function work() { if (busy) return; ⇢busy = true; await fetch(url); busy = false; await work(); } work().catch(() => process.exit(1));",
  "a plain call in a try that is there for more": method(
    "try { prepare(); ⇢this.busy = true; x.click(); this.busy = false; } catch {}",
  ),
  "a return that only such a call leads to": method(
    "try { await load(); ⇢this.busy = true; x.click(); this.busy = false; return 1; } catch {} return 0;",
  ),
  "a plain call in a try that is there for an await": method(
    "try { await load(); ⇢this.busy = true; x.click(); this.busy = false; } catch (e) { throw e; }",
  ),
  "a view that closes": method(
    "⇢this.setState({ busy: true }); if (x) { this.props.onFinished(); return; } this.setState({ busy: false });",
  ),
  "the preparation of a view's async work": method(
    "⇢this.setState({ busy: true }); prepare(); try { await work(); } finally { this.setState({ busy: false }); }",
  ),
  "a test":
    "it('works', async () => { ⇢state.loading = true; await work(); state.loading = false; });",
  "a call that a newer one has superseded": method(
    "⇢this.loading = true; const r = await load(x).catch(show); if (this.current !== x) return; this.loading = false;",
  ),
  "a call that is superseded by way of a remembered value": method(
    "const id = this.id; ⇢this.loading = true; await sleep(1); if (x.signal.aborted || id !== this.id) return; this.loading = false;",
  ),
  "an owner that stopped meanwhile": method(
    "if (this.pinging) return; ⇢this.pinging = true; await sleep(1); if (this.stopped) return; this.pinging = false;",
  ),
  "a request that waits for its turn":
    "class A { ask() { ⇢this.pendingDraw = true; if (this.hidden) return; this.draw(); } draw() { this.pendingDraw = false; paint(); } }",
  "data that is filled in beside guarded async work": method(
    "⇢this.busy = true; this.title = label(x); const all = getItems(); try { await work(all); } finally { this.busy = false; }",
  ),
  "an action for a hook's dispatch":
    "function useIt() { const dispatch = useDispatch(); return () => { ⇢ref.busy = true; dispatch(reset()); ref.busy = false; }; }",
  "a promise that is the memory of its result":
    "let loading; async function get() { if (loading) return loading; ⇢loading = load(); return await loading; }",
  "a lone flag that only failure lowers": method(
    "if (this.sending) return; ⇢this.sending = true; try { await work(); } catch { this.sending = false; }",
  ),
  "the project's own calls ahead of a try":
    "import { newId } from './ids'; class A { m() { ⇢this.busy = true; const id = newId(); this.state.clearBatch(); try { work(id); } finally { this.busy = false; } } }",
  "a neutral name that a promise handler resets":
    "function f() { ⇢setMenuOpen(true); showMenu().then(() => setMenuOpen(false)); }",
  "a neutral name that is set in one branch and reset in another": method(
    "if (x) { ⇢x.isNewRecord = true; } await work(); if (x) { x.isNewRecord = false; }",
  ),
  "a return into another function that raises and lowers it": method(
    "⇢this.loading = true; if (x) return this.retry(); this.loading = false;",
    "async retry() { this.loading = true; try { await work(); } finally { this.loading = false; } }",
  ),
  "a page that is being left":
    "async function f() { ⇢setBusy(true); try { if (await login()) { window.location.href = next; return; } } catch {} setBusy(false); }",
  "a view that a prop takes over":
    "async function f() { ⇢setBusy(true); try { if (await login()) { onChallenge(() => done()); return; } } catch {} setBusy(false); }",
  "a call that knows it is stale":
    "function f(s) { ⇢s.loading = true; if (isStale()) return; s.loading = false; }",
  "an emitter's listeners": method("⇢this.busy = true; this.emit('change'); this.busy = false;"),
  "a yield": "class A { *m() { ⇢this.busy = true; try { yield 1; } catch {} this.busy = false; } }",
  "an optional call": method("⇢this.busy = true; this.onChange?.(); this.busy = false;"),
  "unknown code in a callback": method(
    "⇢this.busy = true; x.forEach((a) => a.run()); this.busy = false;",
  ),
  "parsing ahead of guarded async work": method(
    "⇢this.busy = true; this.data = JSON.parse(x); try { await work(); } finally { this.busy = false; }",
  ),
  "code from outside ahead of a try":
    "declare function prepare(): void; class A { m() { ⇢this.busy = true; prepare(); try { work(); } finally { this.busy = false; } } }",
  "an empty method that subclasses fill":
    "class B { tick() {} } class A extends B { m() { ⇢this.busy = true; this.tick(); this.busy = false; } }",
  "a private flag that nothing reads": method(
    "⇢this.#busy = true; await work(); this.#busy = false;",
    "#busy = false;",
  ),
  "a script that the failure ends":
    "#!/usr/bin/env node\nexport async function f(s) { ⇢s.busy = true; await work(); s.busy = false; }",
  "a start-up that the failure ends":
    "async function main() { ⇢state.loading = true; await work(); state.loading = false; } main().catch(() => process.exit(1));",
  "a catch that leaves the page": method(
    "⇢this.loading = true; try { await work(); this.loading = false; } catch { this.router.navigate(['/']); }",
  ),
});

detects(rule, "reports", {
  "a key that holds the name of its work": method(
    "if (this.inProgress[x]) return; →this.inProgress[x] = 'user.delete'; await work(); delete this.inProgress[x];",
  ),
  "a failure that only one of its callers resets after":
    "export let busy; async function send() { →busy = true; await work(); busy = false; } export async function f() { try { await send(); } finally { busy = false; } } export const g = () => send();",
  "a form's setter in a handler that returns nothing":
    "export const submit = (x, { setSubmitting }) => { →setSubmitting(true); work().then(() => setSubmitting(false)); };",
  "a return on a missing argument of a component's handler":
    "function Page() { const [busy, setBusy] = useState(); const go = (id) => { →setBusy(true); if (!id) return; setBusy(false); }; return <a onClick={go}>{busy}</a>; }",
  "a wait for something untraced": method(
    "→this.busy = true; await this.part.settle(); this.busy = false;",
  ),
  "a factory's key that a chain deletes on success only":
    "function make() { const pending = new Set(); return function get(url) { if (pending.has(url)) return; →pending.add(url); fetch(url).then(() => pending.delete(url)); }; }",
  "a key that its own stored chain deletes on success only":
    "const pending = new Map(); function get(url) { if (pending.has(url)) return pending.get(url); →pending.set(url, fetch(url).then((r) => { pending.delete(url); return r; })); return pending.get(url); }",
  "a catch that resets for one failure only": method(
    "→this.loading = true; try { await fetch(x); this.loading = false; } catch (e) { if (e.status === 403) this.loading = false; }",
  ),
  "a call at start-up whose failure is handled":
    "async function load() { →state.loading = true; await work(); state.loading = false; } load().catch(report); serve();",
  "a return that no await comes ahead of": method(
    "⇢this.busy = true; if (x) { await sleep(1); } else if (!this.item) { return; } this.busy = false;",
  ),
  "an early return": method("→this.busy = true; if (x) return; this.busy = false;"),
  "a #private field": method(
    "→this.#busy = true; await work(); this.#busy = false;",
    "#busy = false; get busy() { return this.#busy; }",
  ),
  "a static field":
    "class A { static busy = false; static async m() { →A.busy = true; await work(); A.busy = false; } }",
  "a module variable":
    "export let busy = false; async function f() { →busy = true; await work(); busy = false; }",
  "a closure variable":
    "function make() { let busy; return (work) => { if (busy) return; →busy = true; work(); busy = false; }; }",
  "an alias of this":
    "function A() { const self = this; self.m = async () => { →self.busy = true; await work(); self.busy = false; }; }",
  "a ref":
    "function useX() { const busyRef = useRef(false); return async () => { if (busyRef.current) return; →busyRef.current = true; await work(); busyRef.current = false; }; }",
  "a property of a parameter":
    "async function f(button) { →button.disabled = true; await work(); button.disabled = false; }",
  setState: method(
    "→this.setState({ loading: true }); await work(); this.setState({ loading: false });",
  ),
  "a depth counter": method("→this.depth++; await work(); this.depth -= 1;"),
  "a Set of keys in flight": method(
    "if (this.keys.has(x)) return; →this.keys.add(x); await work(); this.keys.delete(x);",
  ),
  "an object of keys in flight": method(
    "if (this.jobs[x]) return; →this.jobs[x] = true; await work(); delete this.jobs[x];",
  ),
  "a pending promise": method(
    "if (this.pending) return this.pending; →this.pending = work(); await this.pending; this.pending = undefined;",
  ),
  "the other polarity": method(
    "if (!this.idle) return; →this.idle = false; await work(); this.idle = true;",
  ),
  "the other polarity under any name that a guard reads": method(
    "if (!this.ready) return; →this.ready = false; await work(); this.ready = true;",
  ),
  "a saved and restored value": method(
    "const was = this.muted; →this.muted = true; await work(); this.muted = was;",
  ),
  "a reset in one branch only": method(
    "if (this.busy) return; →this.busy = true; if (x.length > 0) { console.log(x); this.busy = false; }",
  ),
  "for await": method(
    "→this.busy = true; for await (const a of x) console.log(a); this.busy = false;",
  ),
  "a continue": method(
    "for (const a of x) { →this.busy = true; if (a) continue; this.busy = false; }",
  ),
  "a labelled break": method("out: { →this.busy = true; if (x) break out; this.busy = false; }"),
  "an await in finally": method(
    "→this.busy = true; try { work(); } finally { await tidy(); this.busy = false; }",
  ),
  "a catch that rethrows": method(
    "→this.busy = true; try { await work(); } catch (e) { throw e; } this.busy = false;",
  ),
  "a catch that returns": method(
    "→this.busy = true; try { await work(); } catch { return; } this.busy = false;",
  ),
  "a release in a helper": method(
    "→this.busy = true; await work(); this.reset();",
    "reset() { this.busy = false; }",
  ),
  "a release in the success handler alone": method(
    "→this.busy = true; work().then(() => { this.busy = false; }).catch(report);",
  ),
  "a rejection ahead of a conditional release": method(
    "→this.loading = true; await work(); if (x.id === this.id) this.loading = false;",
  ),
  "a return that depends on the result": method(
    "→this.loading = true; const r = await load(x).catch(show); if (r !== this.wanted) return; this.loading = false;",
  ),
  "a superseded call that locks the next one out": method(
    "if (this.loading) return; →this.loading = true; await sleep(1); if (this.current !== x) return; this.loading = false;",
  ),
  "an activity that is named after a result": method(
    "→this.savingChanges = true; await work(); this.savingChanges = false;",
  ),
  "a flag that mutes a kind of event":
    "class A { m(work) { →this.ignoreChangedEvent = true; work(); this.ignoreChangedEvent = false; } }",
  "the end of a stream": method("→this.busy = true; await x.stream.finished; this.busy = false;"),
  "a method of a class in the file that throws":
    "class Q { reset() { throw new Error(); } } function m(q: Q) { →q.busy = true; q.reset(); q.busy = false; }",
  "a helper that rethrows":
    "function tell(f) { try { f(); } catch (e) { throw e; } } function m(f, o) { →o.busy = true; tell(f); o.busy = false; }",
  "a promise in flight that is never cleared": method(
    "if (this.socket) return this.socket; if (this.opening) return this.opening; →this.opening = dial(x); this.socket = await this.opening; return this.socket;",
  ),
  "one of two flags that success forgets": method(
    "if (this.sending || this.busy) return; →this.sending = true; this.busy = true; try { await work(); this.busy = false; } catch { this.busy = false; this.sending = false; }",
  ),
  "a neutral name that mutes another function":
    "class A { m(x) { →this.fromModel = true; if (!x) return; this.fromModel = false; } onEdit() { if (this.fromModel) return; save(); } }",
  "a button that a success handler enables":
    "function f(button) { →button.disabled = true; send().then(() => { button.disabled = false; }); }",
  "a return into another function that it shuts out": method(
    "⇢this.loading = true; if (x) return this.retry(); this.loading = false;",
    "async retry() { if (this.loading) return; this.loading = true; try { await work(); } finally { this.loading = false; } }",
  ),
  "a flow": "class A { *m() { →this.busy = true; this.data = yield load(); this.busy = false; } }",
  "a reply that is parsed":
    "async function f(s, r) { →s.busy = true; const { error } = await r.json(); s.busy = false; }",
  "a saga": "function* saga(s) { →s.busy = true; yield call(load); s.busy = false; }",
  "a closure that is handed out":
    "function f() { let busy = false; const run = async () => { if (busy) return; →busy = true; await work(); busy = false; }; return run; }",
  "a view that only reports an error":
    "async function f() { →setBusy(true); try { await login(); } catch (e) { onError(e); return; } setBusy(false); }",
  "a pause beside real work":
    "async function f(s) { →s.busy = true; await Promise.all([sleep(1), work()]); s.busy = false; }",
});

detects(
  rule,
  "with trustedCalls",
  {
    "trusts names and patterns": method(
      "this.busy = true; this.metrics.count(); await audit(); this.busy = false;",
    ),
    "trusts nothing else": method("→this.busy = true; await metricsCount(); this.busy = false;"),
  },
  { trustedCalls: ["metrics.*", "audit"] },
);

describe("the message on a kept rejection", () => {
  it("names no second source where the call is its own", () => {
    const text = "let page; function open() { return (page ??= fetch(url)); }";
    const [{ message }] = reportsIn(
      text,
      { [rule.name]: ["error"] },
      { settings: { strict: true } },
    );
    assert.match(message, /^'page' keeps the rejected promise if the work on line 1 fails\. Clear/);
  });
});

withholdsFix(rule, {
  "a helper that does more": method(
    "this.busy = true; await work(); this.finish();",
    "finish() { this.busy = false; publish(); }",
  ),
  "a promise handler": method("this.busy = true; work().then(() => { this.busy = false; });"),
  "a function that is used afterwards": method(
    "this.busy = true; function g() {} work(); this.busy = false; g();",
  ),
  "a return that may leave the reset to others": method(
    "this.busy = true; await work(); if (x) { this.retry(); return; } this.busy = false;",
    "retry() { later(() => this.end()); } end() { done(); } cancel() { this.busy = false; }",
  ),
  "a superseded call, which must leave the newer call's flag up": method(
    "const id = ++this.run; this.loading = true; await work(); if (id !== this.run) return; this.loading = false;",
  ),
  "a return into another function that lowers it later": method(
    "this.loading = true; await work(); if (x) return this.retry(); this.loading = false;",
    "async retry() { this.loading = true; try { await work(); } finally { this.loading = false; } }",
  ),
});

ruleTester.run(rule.name, rule, {
  valid: [],
  invalid: [
    {
      code: "async function f(s) {\n  s.busy = true;\n  await work();\n  s.busy = false;\n}",
      output:
        "async function f(s) {\n  s.busy = true;\n  try {\n    await work();\n  } finally {\n    s.busy = false;\n  }\n}",
      errors: [
        {
          messageId: "stuck",
          line: 2,
          column: 3,
          endColumn: 16,
          data: {
            flag: "s.busy",
            state: "stays true",
            exit: "if work() on line 3 rejects",
            advice: "in a finally block",
          },
        },
      ],
    },
  ],
});

const button = (mark) =>
  `export function Button({ onPress }) { const [busy, setBusy] = useState(); return <a onClick={async () => { ${mark}setBusy(true); await onPress(); setBusy(false); }}>{busy}</a>; }`;
const vueButton = (mark, work) =>
  `<script>export default { props: { save: Function }, methods: { async go() { ${mark}this.busy = true; await ${work}; this.busy = false; } } };</script>`;
const svelteButton = (mark) =>
  `<script>export let save; let busy; async function go() { ${mark}busy = true; await save(); busy = false; }</script>{busy}`;

weighsInProject(rule, "weighs a wait for another component", {
  "a prop that nothing passes yet": { "Button.tsx": button("→") },
  "a prop whose parent cannot be followed": {
    "Button.tsx": button("⇢"),
    "Page.tsx": "const Button = lazy(load); <Button onPress={go} />;",
  },
  "a Vue prop that nothing passes yet": { "SaveButton.vue": vueButton("⇢", "this.save()") },
  "a Vue prop that a template passes": {
    "SaveButton.vue": vueButton("⇢", "this.save()"),
    "Page.vue": '<template><SaveButton :save="go" /></template>',
  },
  "a Svelte prop that a template passes": {
    "SaveButton.svelte": svelteButton("⇢"),
    "Page.svelte": "<SaveButton save={go} />",
  },
  "a method of a child": { "SaveButton.vue": vueButton("⇢", "this.$refs.form.submit()") },
  "a namesake that no other file can call": {
    "list.ts":
      "export async function f(x) { →x.busy = true; await x.loadItems(); x.busy = false; }",
    "other.ts": "async function loadItems() { return []; } loadItems();",
  },
});
