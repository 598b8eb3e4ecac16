import assert from "node:assert/strict";
import rule from "../../../rules/no-stuck-flag";
import { Folder } from "../../support/folders";
import { detects, reportsIn } from "../../support/rules";

const method = (body, members = "") => `class A { async m(x) { ${body} } ${members} }`;
const hook = (body) =>
  `function useIt(props) { const [loading, setLoading] = useState(false); const run = async () => { ${body} }; return { loading, run }; }`;
const MARK = "function showLoading() { view.busy = true; return () => { view.busy = false; }; }";

detects(rule, "tells setters from other calls", {
  "not a record whose fields change": method(
    "await update({ archived: true, at: 1 }); await work();",
  ),
  "not a key that is no flag": method("this.items.set(x, 1); await work(); this.items.delete(x);"),
  "not a step that nothing adds up":
    "function turn(by) { draw(by); } function f(work) { turn(1); work(); turn(-1); }",
  "not a mark of cancellation": method(
    "this.cancelled = true; await work(); this.cancelled = false;",
  ),
  "not surely a store's action by its name": method(
    "⇢this.saving = true; await this.$store.dispatch('save'); this.saving = false;",
  ),
  "not surely a call to the app's other process": method(
    "⇢this.saving = true; await ipcRenderer.invoke('save'); this.saving = false;",
  ),
  "an updater": method(
    "→setForm((old) => ({ ...old, saving: true })); await work(); setForm((old) => ({ ...old, saving: false }));",
  ),
  "an updater under a key": method(
    "→setSaving((old) => ({ ...old, [x]: true })); await work(); setSaving((old) => ({ ...old, [x]: false }));",
  ),
  "a draft": method(
    "→update((s) => { s.isLoading = true; }); await work(); update((s) => { s.isLoading = false; });",
  ),
  "a store's set": method(
    "→set({ loading: true }); const rows = await work(); set({ rows, loading: false });",
  ),
  "a signal": method("→this.loading.set(true); await work(); this.loading.set(false);"),
  "a subject": method("→this.loading$.next(true); await work(); this.loading$.next(false);"),
  "a mutation": method("→commit('setLoading', true); await work(); commit('setLoading', false);"),
  "any name that a view reads":
    "function Form() { const [dim, setDim] = useState(false); const go = async () => { →setDim(true); await work(); setDim(false); }; return <a hidden={dim} onClick={go} />; }",
  "an action": method(
    "→dispatch({ type: SYNC, syncing: true }); await work(); dispatch({ type: SYNC, syncing: false });",
  ),
  "an element's class": method(
    "→x.addClass('disabled').show(); await work(); x.removeClass('disabled');",
  ),
  "a class list": method(
    "→x.classList.add('is-loading'); await work(); x.classList.remove('is-loading');",
  ),
  "an element's attribute": method(
    "→x.prop('disabled', true); await work(); x.removeAttr('disabled');",
  ),
  "not a class that says nothing of work": method(
    "x.addClass('red'); await work(); x.removeClass('red');",
  ),
  "a status that a guard reads": method(
    "if (this.status === 'saving') return; →this.status = 'saving'; await work(); this.status = 'saved';",
  ),
  "a status": method("⇢this.status = 'saving'; await work(); this.status = 'saved';"),
  "not a status that a failure sets too": method(
    "setState(State.Loading); try { await work(); setState(State.Done); } catch { setState(State.Failed); }",
  ),
  "the id of what is being worked on": method(
    "→setDeletingId(x); await work(); setDeletingId(null);",
  ),
  "a signed step":
    "let muted = 0; function shift(by) { muted += by; } export function f(work) { →shift(-1); work(); shift(1); }",
  "a reset that the raise returns": `${MARK} export async function f() { const done = →showLoading(); await work(); done(); }`,
  "such a reset that is thrown away": `${MARK} export async function f() { →showLoading(); await work(); }`,
  "not such a reset in finally": `${MARK} export async function f() { const done = showLoading(); try { await work(); } finally { done(); } }`,
});

detects(rule, "follows callbacks", {
  "not a stream with finalize": method(
    "this.loading = true; this.api.get().pipe(finalize(() => { this.loading = false; })).subscribe(show);",
  ),
  "not a stream of events": method(
    "⇢this.loading = true; this.route.params.subscribe(() => { this.loading = false; });",
  ),
  "not a request that is told of both outcomes": method(
    "this.loading = true; ajax({ success: () => { this.loading = false; }, error: () => { this.loading = false; } });",
  ),
  "not a request that resets when it settles": method(
    "this.loading = true; send(x, { onSuccess: show, onSettled: () => { this.loading = false; } });",
  ),
  "not a pipeline whose request is caught": method(
    "this.query.pipe(tap(() => { this.loading = true; }), switchMap((q) => this.api.find(q).pipe(catchError(() => of([])))), tap(() => { this.loading = false; })).subscribe();",
  ),
  "a pipeline that raises for each value": method(
    "this.query.pipe(tap(() => { →this.loading = true; }), switchMap((q) => this.api.find(q)), tap(() => { this.loading = false; })).subscribe();",
  ),
  "a chain that raises in one link": method(
    "ask().then(() => { →this.saving = true; return save(); }).then(() => { this.saving = false; });",
  ),
  "a jQuery chain": method("→this.loading = true; $.get(x).done(() => { this.loading = false; });"),
  "not a jQuery chain that always resets": method(
    "this.loading = true; $.get(x).done(() => show()).always(() => { this.loading = false; });",
  ),
  "an early return in any reply": method(
    "→this.saving = true; socket.emit('save', (reply) => { if (!reply.ok) return; this.saving = false; });",
  ),
  "a value that an executor stores": method(
    "if (this.wake) return; const woken = new Promise((resolve) => { →this.wake = resolve; }); await work(); await woken; this.wake = null;",
  ),
  "not surely a request that waits for its turn": method(
    "⇢this.redrawPending = true; this.draw();",
    "draw() { if (this.hidden) return; this.redrawPending = false; }",
  ),
  "a stream's next": method(
    "→this.loading = true; this.api.get().subscribe(() => { this.loading = false; });",
  ),
  "a stream's tap": method(
    "→this.loading = true; return this.api.get().pipe(tap(() => { this.loading = false; }));",
  ),
  "a stream in a helper": method(
    "→this.searching = true; this.load();",
    "load() { this.api.get().subscribe(() => { this.searching = false; }); }",
  ),
  "a request's success handler": method(
    "→this.loading = true; ajax({ success: () => { this.loading = false; } });",
  ),
  "an early return in a Node callback": method(
    "→this.reading = true; fs.readFile(x, (error) => { if (error) return; this.reading = false; });",
  ),
  "a callee that returns ahead of the reset": method(
    "if (this.busy) return; →this.busy = true; this.finish(x);",
    "finish(x) { if (!x) return; this.busy = false; }",
  ),
  "a key that an executor adds": method(
    "const wait = new Promise((_, no) => { →this.pending.set(x, no); }); await Promise.race([work(), wait]); this.pending.delete(x);",
  ),
});

detects(rule, "judges stored promises", {
  "not one that clears itself either way": method(
    "this.task ??= work().finally(() => { this.task = undefined; }); return this.task;",
  ),
  "not one that a failure clears": method(
    "this.task ??= work().catch((e) => { this.task = undefined; throw e; }); return this.task;",
  ),
  "one that clears itself only on success": method(
    "→this.task ??= work().then(() => { this.task = undefined; }); return this.task;",
  ),
  "one that its own async work clears": method(
    "if (this.task) return this.task; →this.task = (async () => { await work(); this.task = null; })();",
  ),
  "one in a table that is read into a local": method(
    "const known = this.jobs[x]; if (known) { await known; } else { →this.jobs[x] = work(); await this.jobs[x]; delete this.jobs[x]; }",
  ),
  "one that a caller asks for": method(
    "→this.task = work(); await this.task; this.task = undefined;",
    "go() { if (this.task) return; this.m(); }",
  ),
  "one that shuts out every later call": method(
    "if (this.drawing) return; →this.drawing = work(); await this.drawing;",
  ),
});

detects(rule, "finds a flag that nothing lowers", {
  "not one that another function lowers": method(
    "this.loading = true; await work();",
    "done() { this.loading = false; }",
  ),
  "not a switch that allows work": method(
    "this.#loadingEnabled = true; await work();",
    "#loadingEnabled = false;",
  ),
  "not an activity that may last": method("this.listening = true; await work();"),
  "not surely one whose view goes away": hook(
    "⇢setLoading(true); await work(); navigate('/done');",
  ),
  "not surely one whose setter is handed on": hook("⇢setLoading(true); await work(setLoading);"),
  "not surely one that other files can reach": method("⇢this.loading = true; await work();"),
  "not surely a run-once flag that outlasts a failure": method(
    "if (this.ready) return; ⇢this.ready = true; await work();",
  ),
  "a hook's own state": hook("→setLoading(true); await work();"),
  "a private field": method(
    "if (this.#saving) return; →this.#saving = true; await work();",
    "#saving = false;",
  ),
});

detects(rule, "judges a reset under a condition", {
  "not surely one that only the current call makes": method(
    "⇢this.loading = true; await sleep(1); if (this.id === x) { show(); this.loading = false; }",
  ),
  "not surely one whose other branch leaves the page": method(
    "⇢this.saving = true; const r = await save().catch(show); if (r.again) { show(); this.saving = false; } else navigate('/');",
  ),
  "not surely one in a branch of a helper": method(
    "⇢this.loading = true; this.done(x);",
    "done(x) { if (x) this.loading = false; }",
  ),
  "not one that only a cancelled run skips": method(
    "let cancelled = false; x.then(() => { cancelled = true; }); this.loading = true; await sleep(1); if (!cancelled) this.loading = false;",
  ),
  "one that only success makes": method(
    "→this.loading = true; const r = await load().catch(show); if (r.ok) { show(r); this.loading = false; }",
  ),
  "a rejection that never gets to the condition": method(
    "→this.loading = true; load().then((r) => { if (r.id === this.id) this.loading = false; });",
  ),
});

describe("no-stuck-flag on a request with no error handler", () => {
  const text = method(
    "this.loading = true; this.api.get().subscribe(() => { this.loading = false; });",
  );
  const reportsBeside = (interceptor) => {
    const folder = new Folder({ "package.json": {}, "view.ts": text, "errors.ts": interceptor });
    return reportsIn(text, { "no-stuck-flag": ["error"] }, { name: folder.path("view.ts") }).length;
  };

  it("leaves it to strict mode where an interceptor catches for all", () => {
    assert.equal(reportsBeside("class Auth implements HttpInterceptor {}"), 1);
    assert.equal(
      reportsBeside("class Errors implements HttpInterceptor { x = catchError(show); }"),
      0,
    );
  });
});
