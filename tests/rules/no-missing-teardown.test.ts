import assert from "node:assert/strict";
import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import svelteParser from "svelte-eslint-parser";
import vueParser from "vue-eslint-parser";
import rule from "../../rules/no-missing-teardown";
import { detects, reportsIn, weighsInProject } from "../support/rules";

const widget = (setUp, teardown = "", more = "") =>
  `class Widget { constructor(private bus) { ${setUp} } ${more} dispose() { ${teardown} } }`;
const effect = (body, head = "") =>
  `function View({ socket, id }) { ${head} useEffect(() => { ${body} }, [id]); }`;
const angular = (body, more = "") =>
  `@Component({}) class View { constructor(private service: Service, private route: ActivatedRoute) {} ngOnInit() { ${body} } ${more} }`;
const ADD = "window.addEventListener('resize', this.fit);";
const REMOVE = "window.removeEventListener('resize', this.fit);";

detects(rule, "stays quiet on", {
  "a topic in a constant, which the teardown leaves": widget(
    "events.subscribe(Topic.Saved, this.show);",
    "events.unsubscribe(Topic.Saved, this.show);",
  ),
  "a map that is stored from the end of a chain":
    "import L from 'leaflet'; " + widget("this.map = L.map(el).setView(0);", "this.map.remove();"),
  "a stream that its field has bounded": angular(
    "this.news$.subscribe(show);",
    "news$ = this.store.all$.pipe(takeUntilDestroyed());",
  ),
  "a listener that replaces another":
    "function h() {} export function f() { document.removeEventListener('click', h); document.addEventListener('click', h, true); }",
  "a callback with the name of a hook":
    "export function f(ws, onCleanup) { ws.on('message', show); onCleanup(); }",
  "a listener on the component's own scope":
    "function Logs($scope) { $scope.$on('$destroy', () => clearInterval(id)); $scope.$on('a', f); }",
  "a listener that removes itself by its own name":
    "function once(bus) { bus.on('a', function heard() { bus.off('a', heard); }); }",
  "a subscription that a server keeps": widget(
    "(async () => { await push.subscribe({ key }); })();",
  ),
  "a plain function": "function install() { window.addEventListener('resize', () => fit()); }",
  "a static method": `class Widget { static init() { ${ADD} } dispose() {} }`,
  "a removal": widget(ADD, REMOVE),
  "a removal in a helper": widget(ADD, "this.detach();", `detach() { ${REMOVE} }`),
  "a removal under other names": widget(
    "const { fit } = this; bus.on('a', fit);",
    "this.bus.off('a', this.fit);",
  ),
  "a listener that is bound once": widget(`this.fit = this.fit.bind(this); ${ADD}`, REMOVE),
  "a listener that is stored as it is added": widget(
    "window.addEventListener('resize', (this.fit = () => {}));",
    REMOVE,
  ),
  "a listener that is copied to a field": widget(
    "const f = () => {}; this.fit = f; window.addEventListener('resize', f);",
    REMOVE,
  ),
  "removals in a loop": widget(
    ADD,
    "for (const [name, f] of this.added) window.removeEventListener(name, f);",
  ),
  "a removal of all listeners": widget("bus.on('a', () => {});", "this.bus.removeAllListeners();"),
  "a removal by namespace": widget(
    "$(window).on('resize.widget', () => {});",
    "$(window).off('.widget');",
  ),
  "a source that the teardown ends": widget("bus.on('a', () => {});", "this.bus.close();"),
  "a source of its own": widget(
    "this.el = document.createElement('a'); this.el.addEventListener('click', () => {});",
  ),
  "a listener that the owner keeps track of": widget("this.on(bus, 'a', () => {});"),
  "a signal": widget("window.addEventListener('resize', () => {}, { signal: this.signal });"),
  once: widget("const only = { once: true }; window.addEventListener('resize', () => {}, only);"),
  "a listener's own remover": widget("this.off = bus.on('a', () => {});", "this.off();"),
  "a clean-up that is collected": widget(`${ADD} this.register(() => { ${REMOVE} });`),
  "a clean-up that is stored": widget(`${ADD} this.undo = () => { ${REMOVE} };`, "this.undo?.();"),
  "a method that returns its clean-up": widget(
    "",
    "",
    `watch() { ${ADD} return () => { ${REMOVE} }; }`,
  ),
  "a disposable collection": widget(
    "this.store.add(bus.onDidChange(() => {})); bus.onDidSave(f, this, this.all);",
  ),
  "a list that is drained": widget(
    "this.all.push(bus.subscribe(f));",
    "this.all.forEach((one) => one());",
    "all = [];",
  ),
  "a cleared interval": widget(
    "const id = setInterval(f, 1); this.id = id;",
    "const { id } = this; clearInterval(id);",
  ),
  "a handle that goes to a helper": widget("this.id = setInterval(f, 1);", "stopAll([this.id]);"),
  "a field that the base class ends": `class Base { dispose() { clearInterval(this.id); } }
    class Widget extends Base { init() { this.id = setInterval(f, 1); } dispose() { super.dispose(); } }`,
  "a timer that nothing keeps": widget("setTimeout(() => this.fit(), 1);"),
  "a loop that sees the end": widget(
    "this.poll();",
    "this.ended = true;",
    "poll() { if (this.ended) return; this.id = setTimeout(() => this.poll(), 1); }",
  ),
  "a disconnected observer": widget(
    "this.o = new ResizeObserver(f); this.o.observe(document.body);",
    "this.o?.disconnect();",
  ),
  "a resource that is given": widget("this.socket = bus;"),
  "an effect with its clean-up": effect(
    "const f = () => {}; socket.on('a', f); return () => socket.off('a', f);",
  ),
  "an effect that returns the subscription": effect(
    "const off = socket.subscribe(f); if (id) return socket.subscribe(f); return off;",
  ),
  "a destructured subscription": effect(
    "const { data: { sub } } = socket.auth.onAuthStateChange(f); return () => sub.unsubscribe();",
  ),
  "a clean-up in another effect": effect(
    "t.current = setInterval(f, 1);",
    "const t = useRef(); useEffect(() => () => clearInterval(t.current), []);",
  ),
  "a clean-up in a ref": effect(
    "const undo = () => clearInterval(t); const t = setInterval(f, 1); r.current = undo;",
    "const r = useRef(); useEffect(() => () => r.current?.(), []);",
  ),
  "a script that the effect makes": effect(
    "const s = document.createElement('script'); s.addEventListener('error', f);",
  ),
  "an effect that runs once for each source":
    "function View() { const [editor] = useState(); useEffect(() => { editor.on('a', f); }, [editor]); }",
  "an effect that stops what it starts": effect(
    "const t = setInterval(f, 1); work(); clearInterval(t);",
  ),
  "a removal that is for another listener":
    "el.on('a', () => f()); el.one('a', g); function off() { el.off('a', g); el.off('a', this.h); }",
  "an object of handles": widget(
    "this.timers.a = setInterval(f, 1);",
    "Object.values(this.timers).forEach(clearInterval);",
  ),
  "a return for when nothing was started": effect(
    "const off = socket.subscribe(f); if (!off) return; return () => off();",
  ),
  "a renderer's listener on the component": angular(
    "this.renderer.listen(this.el, 'click', f);",
    "renderer = inject(Renderer2);",
  ),
  "listeners that remove each other": `function press() { const up = () => document.removeEventListener('move', f);
    document.addEventListener('move', f); document.addEventListener('up', up, { once: true }); }`,
  "a pair of functions and a third": `function show() { window.addEventListener('a', f); window.addEventListener('b', g); }
    function hide() { window.removeEventListener('a', f); } function quit() { window.removeEventListener('b', g); }`,
  "a handle on the object around a pair of functions": `function Page() { const self = this;
    view.on('show', () => { input.on('a', f); self.off = hub.subscribe(g); }); view.on('hide', () => { input.off('a', f); self.off(); }); }`,
  takeUntil: angular("this.service.changes.pipe(takeUntil(this.gone), map(f)).subscribe(f);"),
  "a request": angular("this.service.load().subscribe(f);"),
  "the component's own route and form": angular(
    "this.route.params.subscribe(f); this.form.valueChanges.subscribe(f);",
    "form = new FormGroup({});",
  ),
  "a DestroyRef": angular(
    "const id = setInterval(f, 1); this.ref.onDestroy(() => clearInterval(id));",
  ),
  "a decorator that unsubscribes": `@AutoUnsubscribe() ${angular("this.sub = this.service.changes.subscribe(f);")}`,
  "Vue's methods": `export default { mounted() { this.listen(); }, beforeUnmount() { ${REMOVE} }, methods: { listen() { ${ADD} } } };`,
  "Vue's hook event": `export default { mounted() { ${ADD} this.$once('hook:beforeDestroy', () => { ${REMOVE} }); } };`,
  "a route's leave guard": `export default { mounted() { ${ADD} }, beforeRouteLeave(to, from) { ${REMOVE} } };`,
  "a directive": `export default { mounted(el) { el.f = () => {}; document.addEventListener('click', el.f); }, unmounted(el) { document.removeEventListener('click', el.f); } };`,
  "an element that listens to itself":
    "class Tab extends HTMLElement { connectedCallback() { this.addEventListener('click', () => {}); } }",
});

detects(rule, "reports in a class", {
  "a listener on the window": widget(`→${ADD}`),
  "one listener of two": widget(`${ADD} →window.addEventListener('scroll', this.fit);`, REMOVE),
  "a listener on what it was given": widget("→bus.on('a', () => {});"),
  "a listener on a module's object": `import { hub } from "./hub"; ${widget("→hub.addListener('a', this.fit);")}`,
  "a listener that is added through a helper": widget("→Events.on(document, 'keydown', this.fit);"),
  "a removal that the teardown does not call": widget(`→${ADD}`, "", `pause() { ${REMOVE} }`),
  "an interval": widget("→setInterval(f, 1);"),
  "an interval that is only restarted": widget(
    "",
    "this.id = null;",
    "run() { clearInterval(this.id); this.id = →setInterval(f, 1); }",
  ),
  "a holder once": widget(
    "this.id = →setInterval(f, 1);",
    "",
    "slow() { this.id = setInterval(f, 2); }",
  ),
  "a loop of frames": widget(
    "this.draw();",
    "",
    "draw() { →requestAnimationFrame(() => this.draw()); }",
  ),
  "a timer that uses what has ended": widget(
    "this.id = →setTimeout(() => this.bus.send(), 1);",
    "this.bus.close();",
  ),
  "an observer": widget("this.o = new MutationObserver(f); →this.o.observe(bus);"),
  "an event's subscription": `import * as vscode from "vscode"; ${widget("→vscode.workspace.onDidSaveTextDocument(f);")}`,
  "a socket that it made": widget("this.socket = new →WebSocket(url);", "this.socket.send('bye');"),
  "a part with a teardown of its own": `class Clock { constructor() { this.id = setInterval(f, 1); } destroy() { clearInterval(this.id); } }
    ${widget("", "", "clock = new →Clock();")}`,
  "[Symbol.dispose]": `class Widget { constructor() { →${ADD} } [Symbol.dispose]() {} }`,
  "a source of which only a part is removed": widget(
    "→bus.on('a', f);",
    "this.bus.removeTrack(track);",
  ),
  "a task's own clean-up": `function ask(port) { return new Promise((done) => { const cleanup = () => clearTimeout(timer);
    const timer = setTimeout(cleanup, 1); →window.addEventListener('message', (event) => { cleanup(); done(event); }); }); }`,
  "a function that undoes the rest of another": `import { player } from "./player";
    view.on('show', () => { →Events.on(player, 'stop', f); input.on(window, g); }); view.on('hide', () => { input.off(window, g); });`,
  "a store's own kind of listener": `import { store } from "./store"; ${widget("→store.addChangeListener(this.fit);")}`,
  close: `class Widget { constructor() { →${ADD} } close() {} }`,
  "the stop of a phase":
    "class Poller { start() { this.id = →setInterval(f, 1); } stop() { this.running = false; } }",
  "a handler of its own end": `class Tech { emulate() { →this.tracks().on('add', () => {}); list.on('a', f);
    this.on('dispose', () => list.off('a', f)); } }`,
});

detects(rule, "reports a removal that removes nothing", {
  "of the method, where a field that wraps it was added":
    "class A { constructor() { this.slowFit = throttle(this.fit, 9); } show() { →window.addEventListener('resize', this.slowFit); } hide() { window.removeEventListener('resize', this.fit); } }",
  "for another bound function": widget(
    "→window.addEventListener('a', this.fit.bind(this));",
    "window.removeEventListener('a', this.fit.bind(this));",
  ),
  "for the unbound function": widget(
    "→bus.on('a', this.fit.bind(this));",
    "this.bus.off('a', this.fit);",
  ),
  "for a new arrow, with no owner":
    "function on() { →el.addEventListener('a', () => f()); } function off() { el.removeEventListener('a', () => f()); }",
  "for a function of the same name": widget(
    "const f = () => {}; →window.addEventListener('a', f);",
    "const f = () => {}; window.removeEventListener('a', f);",
  ),
  "without its capture": widget(
    "→window.addEventListener('resize', this.fit, { capture: true });",
    REMOVE,
  ),
  "on another object": widget("→document.addEventListener('resize', this.fit);", REMOVE),
  "for another event": widget("→window.addEventListener('scroll', this.fit);", REMOVE),
  "because it adds": widget(
    "→this.on(this.bus, 'a', this.fit);",
    "this.on(this.bus, 'a', this.fit);",
  ),
});

detects(rule, "reports in a component", {
  "an effect with no clean-up": effect("→window.addEventListener('resize', () => {});"),
  "an effect's other listener": effect(
    "socket.on('a', f); →socket.on('b', f); return () => { socket.off('a', f); };",
  ),
  "an effect's other listener on its element": effect(
    "const el = r.current; el.addEventListener('a', f); →el.addEventListener('b', g); return () => el.removeEventListener('a', f);",
    "const r = useRef();",
  ),
  "an effect that runs again on the same element": effect(
    "→r.current.addEventListener('a', () => use(id));",
    "const r = useRef();",
  ),
  "a listener that is only renewed": `function useKeys(keys) { onUnmounted(() => {});
    watch(keys, () => { document.removeEventListener('a', f); →document.addEventListener('a', f); }); }`,
  "a component that is also used below the root": `function Page() { useEffect(() => { →setInterval(f, 1); }, []); }
    const Tabs = () => <Page />; render(<Page />, root);`,
  "one subscription of two": angular(
    "this.a = this.service.a().subscribe(f); this.b = →this.service.b().subscribe(f);",
    "ngOnDestroy() { this.a.unsubscribe(); }",
  ),
  "a return ahead of the clean-up": effect(
    "const t = →setInterval(f, 1); if (!id) return; return () => clearInterval(t);",
  ),
  "a wrapped listener that is removed bare": effect(
    "const slow = debounce(f); →window.addEventListener('a', slow); return () => window.removeEventListener('a', f);",
  ),
  "a setup with no hooks": "defineComponent({ setup() { →window.addEventListener('a', f); } });",
  "a renderer's listener on the window": angular(
    "→this.renderer.listen('window', 'resize', () => {});",
    "renderer = inject(Renderer2);",
  ),
  "an effect's observer": effect("const o = new IntersectionObserver(f); →o.observe(r.current);"),
  "an effect's socket": effect("const ws = new →WebSocket(id); ws.onmessage = f;"),
  "an effect's subscription": `import { store } from "./store"; ${effect("const off = →store.subscribe(f);")}`,
  "a clean-up that an async effect returns":
    "function View() { useEffect(async () => { const t = →setInterval(f, 1); return () => clearInterval(t); }); }",
  "an interval that only a button stops":
    "function View() { const t = useRef(); const go = () => { t.current = →setInterval(f, 1); }; const halt = () => clearInterval(t.current); }",
  "React's class": `class View extends React.Component { componentDidMount() { →${ADD} } }`,
  "Vue's options":
    "export default { created() { →this.$bus.$on('a', this.fit); }, beforeDestroy() {} };",
  "a composable":
    "export function useClock() { let id; onMounted(() => { id = →setInterval(f, 1); }); onUnmounted(() => {}); }",
  "a clean-up that Vue throws away":
    "function useSize() { onMounted(() => { →window.addEventListener('a', f); return () => window.removeEventListener('a', f); }); }",
  "a service's stream": angular("→this.service.changes.pipe(distinctUntilChanged()).subscribe(f);"),
  "a service's subject behind a method": `class Service { s = new Subject(); changes() { return this.s.asObservable(); } } ${angular("→this.service.changes().subscribe(f);")}`,
  "a list that is never drained": angular(
    "this.all.push(→interval(1).subscribe(f));",
    "all = []; ngOnDestroy() {}",
  ),
  "a custom element": `class Tab extends HTMLElement { connectedCallback() { →${ADD} } disconnectedCallback() {} }`,
  "an action":
    "export function outside(node) { →document.addEventListener('click', f); return { destroy() {} }; }",
});

detects(rule, "leaves to strict mode", {
  "a source that a hook makes for its component":
    "function useSlides() { const [ref, api] = useEmblaCarousel(); useEffect(() => { ⇢api.on('reInit', show); api.on('select', show); return () => api.off('select', show); }, [api]); }",
  "a given source, in a component with no teardown at all":
    "function useNews() { const bus = inject('bus'); onMounted(() => { ⇢bus.on('news', show); }); }",
  "the signal of one request":
    "export function GET(request) { const cleanup = () => { clearInterval(t); }; ⇢request.signal.addEventListener('abort', cleanup); }",
  "an effect that only a service could run again":
    "function useNews() { const client = useClient(); const [socket] = useAtom(a); useEffect(() => { ⇢socket.on('news', show); }, [socket, client]); }",
  "a listener of what only the program's end stops":
    "class Tray { constructor() { ⇢window.addEventListener('a', f); } shutdown() { this.icon.hide(); } }",
  "an effect that only a kept function would run again":
    "function View() { const [api] = useSlides(); const pick = useCallback(() => {}, []); useEffect(() => { ⇢api.on('a', pick); }, [api, pick]); }",
  "all but the first of the removals that fail alike": widget(
    "→window.addEventListener('a', this.a.bind(this)); ⇢window.addEventListener('b', this.b.bind(this));",
    "window.removeEventListener('a', this.a.bind(this)); window.removeEventListener('b', this.b.bind(this));",
  ),
  "a failed removal from the component's own element": effect(
    "⇢box.current.addEventListener('a', (e) => f(e)); return () => box.current.removeEventListener('a', (e) => f(e));",
    "const box = useRef();",
  ),
  "a timer that fires once": widget("this.id = ⇢setTimeout(f, 1);"),
  "an interval that ends itself": widget(
    "const id = ⇢setInterval(() => { if (done()) clearInterval(id); }, 1);",
  ),
  "a drag that is under way": widget(
    "",
    "",
    "press() { ⇢document.addEventListener('move', this.move); } release() { document.removeEventListener('move', this.move); }",
  ),
  "a source of unknown life": widget("⇢connect().on('a', f);"),
  "an event that comes once": widget("⇢window.addEventListener('load', f);"),
  "the root component": "function App() { useEffect(() => { ⇢setInterval(f, 1); }, []); }",
  "a teardown that it inherits": `class Base { dispose() {} } class Widget extends Base { init() { ⇢${ADD} } }`,
  "a class that never ends": `class Widget { constructor() { ⇢${ADD} ⇢setInterval(tick, 1); } }`,
  "an object that never ends":
    "const clock = { run() { this.id = ⇢setInterval(f, 1); }, read() {} };",
  "a teardown of one item": `class Pool { constructor() { ⇢${ADD} } close(id) { this.items.delete(id); } }`,
  "a stop that belongs to another phase": `class Player { constructor() { ⇢${ADD} } start() {} stop() {} }`,
  "a gesture that waits for one event":
    "class View extends Component { press() { ⇢document.addEventListener('up', this.up, { once: true }); } render() {} }",
  "an effect's delay": effect("⇢setTimeout(f, 500); setTimeout(f, 0);"),
  "an effect's own element":
    "function View() { const r = useRef(); useEffect(() => { ⇢r.current.addEventListener('a', f); }, []); }",
  "a function that undoes little of another": `function init() { ⇢window.addEventListener('a', f); ⇢window.addEventListener('b', g); window.addEventListener('c', h); }
    function mute() { window.removeEventListener('c', h); }`,
  "a resource for one task": widget(
    "",
    "",
    "play() { this.ws = new ⇢WebSocket(url); } halt() { this.ws.close(); }",
  ),
  "a singleton": `${widget(`⇢${ADD}`)} export const widget = new Widget();`,
  "a start that is made once for all": `let isOn = false; ${effect("if (isOn) return; isOn = true; ⇢setInterval(f, 1);")}`,
  "a switch that may be on at the end": `function useKeys(isOpen) { onUnmounted(() => {});
    watch(isOpen, (on) => { if (on) ⇢document.addEventListener('a', f); else document.removeEventListener('a', f); }); }`,
  "a component that the file mounts as the root":
    "function Popout() { useEffect(() => { ⇢setInterval(f, 1); }, []); } createRoot(el).render(<Strict><Popout /></Strict>);",
  "the root's selector":
    "@Component({ selector: 'my-root' }) class Shell { ngOnInit() { ⇢setInterval(f, 1); } }",
  "a service of the root injector": `@Injectable({ providedIn: 'root' }) ${widget(`⇢${ADD}`)}`,
  "a handler of last resort": widget("⇢process.on('unhandledRejection', f);"),
  "a stream that only tells of its end": widget("⇢bus.willDestroy$.subscribe(f);"),
  "a start that a mark on a global allows once":
    "export default { mounted() { if (this.$root.hub) return; this.$root.hub = hub(); ⇢this.$root.hub.on('a', f); } };",
  "the element that it is put in":
    "class Pane { constructor(host, area: HTMLDivElement) { ⇢host.on('a', f); ⇢area.addEventListener('b', f); } dispose() {} }",
  "an observer of an element that may be its own":
    "export default { mounted() { ⇢new ResizeObserver(f).observe(document.getElementById('form')); } };",
  "a failed removal from a source that is ended anyway": widget(
    "⇢this.player.on('a', this.fit.bind(this));",
    "this.player.off('a', this.fit.bind(this)); this.player.destroy();",
  ),
  "all but the first listener on one source": effect(
    "→socket.on('a', f); ⇢socket.on('b', g); →window.addEventListener('a', f);",
  ),
  "a test": `it("a", () => { ${widget(`⇢${ADD}`)} });`,
});

const WATCHES =
  "function watchSize(f) { addEventListener('resize', f); return () => removeEventListener('resize', f); }";

detects(rule, "follows a function that returns its clean-up", {
  "into an effect that drops it": WATCHES + effect("→watchSize(() => {});"),
  "into a constructor that drops it": WATCHES + widget("→watchSize(() => {});"),
  "into an effect that returns it": WATCHES + effect("return watchSize(() => {});"),
  "into a teardown that calls it":
    WATCHES + widget("this.stop = watchSize(() => {});", "this.stop();"),
  "but not one that returns other work":
    "function later(f) { return () => f(); }" + effect("later(() => {});"),
  "with a handler from outside": WATCHES + effect("→watchSize(props.onSize);"),
  "for each of two calls":
    WATCHES + widget("this.unsubscribe = watchSize(onA); →watchSize(onB);", "this.unsubscribe();"),
  "but not one that is async": `async ${WATCHES}${effect("watchSize(onSize);")}`,
  "nor one that may return nothing":
    WATCHES.replace("{", "{ if (!f) return;") + effect("watchSize(onSize);"),
  "nor one that also registers it":
    "function watch(f) { addEventListener('a', f); const stop = () => removeEventListener('a', f); all.push(stop); return stop; }" +
    effect("watch(onSize);"),
  "nor one that starts nothing itself":
    "function later(f) { let t; return () => { clearTimeout(t); t = setTimeout(f); }; }" +
    effect("later(onSize);"),
  "nor one that is given a signal": WATCHES + effect("watchSize(onSize, control.signal);"),
  "nor one on an element of the owner's":
    "function on(el, f) { el.addEventListener('a', f); return () => el.removeEventListener('a', f); }" +
    widget("this.el = new EventTarget(); on(this.el, onSize);"),
  "and not where nothing ends": `${WATCHES} function main() { watchSize(() => {}); }`,
});

const clock = (mark, list = "[]") =>
  `export function Clock({ id }) { useEffect(() => { ${mark}setInterval(tick, 1); }, ${list}); }`;
const ENTRY = "createRoot(page).render(<Clock />);";

weighsInProject(rule, "looks at who uses a component", {
  "a part of a part of the root": {
    "Clock.tsx": clock("⇢"),
    "Bar.tsx": "export const Bar = () => <p><Clock /></p>;",
    "main.tsx": "createRoot(page).render(<Bar />);",
  },
  "a part that its parent shows at times": {
    "Clock.tsx": clock("→"),
    "Bar.tsx": "export const Bar = (p) => <p>{p.on && <Clock />}</p>;",
    "main.tsx": "createRoot(page).render(<Bar />);",
  },
  "a part of a page": {
    "Clock.tsx": clock("→"),
    "Bar.tsx": "export const Bar = () => <p><Clock /></p>;",
    "App.tsx": "export const App = () => <Route element={<Bar />} />;",
  },
  "the entry alone": { "Clock.tsx": clock("⇢"), "main.tsx": ENTRY },
  "the entry, where the effect runs again": { "Clock.tsx": clock("→", "[id]"), "main.tsx": ENTRY },
  "the entry and a panel": {
    "Clock.tsx": clock("→"),
    "main.tsx": ENTRY,
    "panel.tsx": "export default () => <Clock />;",
  },
  "one of the entry's routes": {
    "Clock.tsx": clock("→"),
    "main.tsx": "createRoot(page).render(<Route path='/clock' element={<Clock />} />);",
  },
});

describe("no-missing-teardown", () => {
  const linesIn = (file, text) => {
    const config = {
      files: ["**/*.{vue,svelte}"],
      plugins: { crosscut: { rules: { [rule.name]: rule } } },
      languageOptions: {
        parser: file.endsWith(".vue") ? vueParser : svelteParser,
        parserOptions: { parser },
      },
      rules: { "crosscut/no-missing-teardown": "error" },
    };
    return new Linter().verify(text, config, file).map(({ line, fatal }) => fatal ?? line);
  };

  it("takes a Vue file's setup script for the component, and its other script for a module", () => {
    const text =
      "<script>\nsetInterval(f, 1);\n</script>\n<script setup>\nsetInterval(g, 1);\n</script>";
    assert.deepEqual(linesIn("Clock.vue", text), [5]);
  });

  it("knows each of Svelte's clean-ups", () => {
    const text = `<script>
      import { count } from "./stores";
      const off = count.subscribe(f);
      count.subscribe(g);
      onDestroy(off);
      onMount(() => { const id = setInterval(f, 1); return () => clearInterval(id); });
      onMount(async () => { const id = setInterval(f, 1); return () => clearInterval(id); });
      $effect(() => { window.addEventListener("resize", f); });
    </script>`;
    assert.deepEqual(linesIn("Clock.svelte", text), [4, 7, 8]);
  });

  it("takes the default layout for the root", () => {
    const text = "<script setup>\nsetInterval(g, 1);\n</script>";
    assert.deepEqual(linesIn("layouts/default.vue", text), []);
    assert.deepEqual(linesIn("layouts/admin.vue", text), [2]);
  });

  it("counts the listeners that a report stands for", () => {
    const text = widget("bus.on('a', f); bus.on('b', f); bus.on('c', f);");
    const [{ message }] = reportsIn(text, { [rule.name]: ["error"] });
    assert.match(message, /^This 'a' listener is left behind, with 2 more on the same source: /);
  });

  it("cites its evidence", () => {
    assert.deepEqual(
      reportsIn(widget(ADD), { [rule.name]: ["error"] }).map(({ message }) => message),
      [
        "This 'resize' listener is left behind: dispose() does not stop it, and 'window' outlives it. Stop it when its owner ends.",
      ],
    );
  });
});

const vueClock = (mark) =>
  `<script>export default { mounted() { ${mark}window.addEventListener("resize", this.fit); } };</script>`;
const showing = (markup) => `<template>${markup}</template>`;
const APP = showing("<TopBar />");

weighsInProject(rule, "looks at the templates that show a component", {
  "always, by way of a parent": {
    "WallClock.vue": vueClock("⇢"),
    "TopBar.vue": showing('<p><b v-if="a > 1">a</b><wall-clock /></p>'),
    "App.vue": APP,
  },
  "inside a condition": {
    "WallClock.vue": vueClock("→"),
    "TopBar.vue": showing('<p v-if="a"><b>a</b><WallClock /></p>'),
    "App.vue": APP,
  },
  "in a parent that is in a list": {
    "WallClock.vue": vueClock("→"),
    "TopBar.vue": showing("<WallClock />"),
    "App.vue": showing('<TopBar v-for="a in b" />'),
  },
  "in a page of the router": {
    "WallClock.vue": vueClock("→"),
    "TopBar.vue": showing("<WallClock />"),
    "routes.ts": 'export default [{ path: "/", component: () => import("./TopBar.vue") }];',
  },
  "in a Svelte block": {
    "WallClock.svelte":
      '<script>onMount(() => { →window.addEventListener("resize", fit); });</script>',
    "TopBar.svelte": "{#if a}<WallClock />{/if}",
    "App.svelte": "<TopBar />",
  },
  "after a Svelte block": {
    "WallClock.svelte":
      '<script>onMount(() => { ⇢window.addEventListener("resize", fit); });</script>',
    "TopBar.svelte": "{#if a}a{/if}<WallClock />",
    "App.svelte": "<TopBar />",
  },
});

const ruler = (mark) =>
  `export class Ruler { constructor() { ${mark}window.addEventListener("resize", this.fit); } destroy() { log(); } }`;

weighsInProject(rule, "looks at who makes an object", {
  "one constructor": {
    "ruler.ts": ruler("⇢"),
    "app.ts": "class App { constructor() { this.ruler = new Ruler(); } }",
  },
  "a function": {
    "ruler.ts": ruler("→"),
    "app.ts": "export function open() { return new Ruler(); }",
  },
});

detects(rule, "stays quiet on", {
  "a chain of timers that ends with its list": `useEffect(() => {
    function next() { if (rows.length > 0) { send(rows.pop()).then(() => { setTimeout(next, 500); }); } }
    next(); }, []);`,
});

detects(rule, "knows the ends of a view", {
  "the options of the root":
    'new Vue({ mounted() { ⇢window.addEventListener("resize", this.fit); } });',
  "the listener that is the teardown":
    'function link(scope) { scope.$on("$destroy", () => { log(); }); }',
});
