// How objects and components begin and end, and what they start in between.

/** Methods that end an object for good. */
export const TEARDOWN =
  /^[_#]?(dispose|destroy|tear[dD]own|clean[uU]p|onunload|onDestroy|onDispose|willDestroy(Element)?|onModuleDestroy|(on|before)ApplicationShutdown)_?$/;

/** What a teardown may be told. With any other parameter, it ends one of the things that its object keeps. */
export const TEARDOWN_PARAMETER =
  /^_|^(cb|callback|done|e|err|error|code|reason|signal|force|opt(ion)?s|map)$/;

export const SET_UP =
  /^[_#]?(constructor|init|setup|setUp|mount|onload|onModuleInit|onApplicationBootstrap)/;

/** Methods that undo one phase. Where `isFinal`, one whose object has no such phase ends it for good. */
export const PHASES: readonly { begin: RegExp; end: RegExp; isFinal?: true }[] = [
  {
    begin: /^(open|show)$/,
    end: /^(close|shut[dD]own|terminate)$/,
    isFinal: true,
  },
  { begin: /^mount$/, end: /^unmount$/, isFinal: true },
  { begin: /^start$/, end: /^stop$/ },
  { begin: /^connect$/, end: /^disconnect$/ },
  { begin: /^attach$/, end: /^detach$/ },
  { begin: /^enable$/, end: /^disable$/ },
  { begin: /^activate$/, end: /^deactivate$/ },
  { begin: /^bind$/, end: /^unbind$/ },
  { begin: /^onOpen$/, end: /^onClose$/ },
  { begin: /^onShow$/, end: /^onHide$/ },
  { begin: /^onLoad$/, end: /^onUnload$/ },
  { begin: /^onEnable$/, end: /^onDisable$/ },
  { begin: /^onAdd$/, end: /^onRemove$/ },
];

/** Components whose framework ends them, with or without a method for it. */
export const COMPONENTS: readonly {
  begin: RegExp;
  end: RegExp;
  /** The method to add where there is none, and the base classes that are known to lack it. */
  missing?: { name: string; bases: RegExp };
  decorator?: RegExp;
  /** With one of those bases, this method shows a component too. */
  renders?: RegExp;
}[] = [
  {
    begin: /^(UNSAFE_)?component(Did|Will)Mount$/,
    end: /^componentWillUnmount$/,
    missing: { name: "componentWillUnmount", bases: /^(Pure)?Component$/ },
    renders: /^render$/,
  },
  {
    begin: /^(mounted|beforeMount|created|activated|inserted)$/,
    end: /^(unmounted|beforeUnmount|destroyed|beforeDestroy|deactivated|unbind|beforeRouteLeave)$/,
  },
  {
    begin: /^ng(OnInit|After(View|Content)Init)$/,
    end: /^(ngOnDestroy|ionView(Will|Did)Leave)$/,
    missing: { name: "ngOnDestroy", bases: /^$/ },
    decorator: /^(Component|Directive)$/,
  },
  {
    begin: /^(connectedCallback|firstUpdated|hostConnected|componentDidLoad)$/,
    end: /^(disconnectedCallback|hostDisconnected)$/,
    missing: { name: "disconnectedCallback", bases: /^HTML\w*Element$/ },
  },
  // Blaze, Ember, AngularJS, Polymer and Mithril.
  { begin: /^on(Created|Rendered)$/, end: /^onDestroyed$/ },
  { begin: /^didInsertElement$/, end: /^willDestroy(Element)?$/ },
  { begin: /^\$(onInit|postLink)$/, end: /^\$onDestroy$/ },
  { begin: /^attached$/, end: /^detached$/ },
  { begin: /^oncreate$/, end: /^on(before)?remove$/ },
];

/** Hooks whose callback returns its clean-up, unless it is async. */
export const EFFECT =
  /(^|\.)(use(Isomorphic)?(Layout|Insertion|Focus)?Effect|onMount|\$effect(\.pre)?)$/;
/** Hooks that make nothing of what their callback returns. */
export const MOUNT_HOOK = /^(onMounted|onBeforeMount|onActivated|tryOnMounted|useMount)$/;
/** It may return a clean-up, as other effects do, but never runs again. */
export const SINGLE_EFFECT = "onMount";
export const UNMOUNT_HOOK =
  /^(onUnmounted|onBeforeUnmount|onDeactivated|onBeforeRouteLeave|onScopeDispose|onDestroy|on(Watcher)?Cleanup|onInvalidate|tryOn(Unmounted|BeforeUnmount|ScopeDispose)|useUnmount)$/;
/** Only a component, or a hook, calls these. */
export const STATE_HOOK = /^use(Ref|State|Callback)$/;
export const DEFINES_COMPONENT = /^define(Nuxt)?Component$/;
/** `this.on("dispose", ...)` */
export const END_EVENT = /^(\$?destroy|dispose|hook:(beforeDestroy|destroyed))$/;

/** What is there for as long as the page or the process is: by its name, its file, or its selector. */
export const ROOT_COMPONENT =
  /^_?((My|Main)?App|Application|(App)?Root|Server)(Component|Layout)?$/i;
export const ROOT_FILE =
  /(^|\/)(_?(app|root)\.(vue|svelte)|layouts\/default\.vue|routes\/\+layout\.svelte)$/i;
export const ROOT_SELECTOR = /\bselector:\s*["'`]\w+-root["'`]/;
/** In a decorator: the tag of its component. */
export const SELECTOR = /(?:\bselector:\s*|^@customElement\()["'`]([\w-]+)["'`]/;
export const MOUNTS_ROOT = /^(render|hydrate(Root)?)$/;
/** In the text of the file that puts the whole view on the page. */
export const MOUNTS_APP = /\b(createRoot|hydrateRoot|createApp|ReactDOM\.render|new Vue)\(/;
/** Components that decide whether their children are there. */
export const SHOWS_AT_TIMES = /Route$|Routes$|Switch|Show|Modal|Dialog|Drawer|Popover|Menu|Tab/;
/** Among the attributes of a tag: it is there only at times, or made anew. */
export const TEMPLATE_BRANCH = /\s(v-(if|else|for|slot)\b|\*ng(If|For|Switch)|:key=)/;
export const DEFINES_ROUTES = /\bpath\s*[:=]\s*["'`{]/;
/** A teardown that runs only as the whole program ends. */
export const ENDS_PROGRAM = /shutdown/i;
/** What a framework gives each component, and takes away with all its listeners. */
export const OWN_SCOPE = /^(this\.)?\$scope$/;
/** Decorators of a class whose container makes one object of it. */
export const SINGLETON_DECORATOR = /^@[sS]ingleton\b|\bprovidedIn:\s*["'`](root|platform)\b/;
export const SINGLETON_GETTER = /^(get)?instance$|^shared$/i;
/** Class decorators that end the subscriptions which the fields hold. */
export const ENDS_FIELDS = /unsubscribe|destroy/i;

/** The methods that add a listener, each with the one that removes it. */
export const LISTENERS: Readonly<Record<string, string>> = {
  prependListener: "removeListener",
  on: "off",
  $on: "$off",
};
/** These are undone by their `remove` twin. */
export const ADDS_LISTENER = /^add(\w*Listener)$/;
/** Libraries whose listeners are removed by a method of what adding them returns. */
export const REMOVED_BY_HANDLE = { module: /^(react-native|expo)\b/, stop: "remove" };
export const LISTENS_ONCE = /^(\$?once|one|prependOnceListener)$/;
export const REMOVES_LISTENER =
  /^(remove\w*Listeners?|\$?off(All|Any)?|un|unbind(All)?|unsubscribe|unlisten|stopListening)$/;

/** Events that come once in the life of their target. */
export const SINGLE_EVENT =
  /^(load|DOMContentLoaded|unload|exit|beforeExit|SIG[A-Z]+|ready|close[d]?|end|finish|dispose|destroy(ed)?|(will-|before-)?quit)$/;

/** The same for streams: `destroyed$`, `willClose$`. */
export const SINGLE_STREAM = /^(will|did|on|after|before)?(destroy(ed)?|disposed?|closed?)\$$/i;
/** Handlers of these are meant to stay until the process ends. */
export const LAST_RESORT_EVENT = /^(uncaughtException(Monitor)?|unhandledRejection)$/;

/** Each call of these gives another function. */
export const MAKES_FUNCTION = /^(bind|debounce|throttle)$/;

export const TIMERS: Readonly<Record<string, { stop: string; repeats?: true }>> = {
  setInterval: { stop: "clearInterval", repeats: true },
  setTimeout: { stop: "clearTimeout" },
  requestAnimationFrame: { stop: "cancelAnimationFrame" },
};
export const CLEARS_TIMER = /^(clear(Interval|Timeout)|cancelAnimationFrame)$/;

export const OBSERVER = /^(Resize|Mutation|Intersection|Performance)Observer$/;

/** Calls that take a callback and give a way to end it. The stop "" calls the result itself. */
export const SUBSCRIPTIONS: readonly {
  name: RegExp;
  receiver?: RegExp;
  module?: RegExp;
  stop?: string;
  /** Its first argument is what it listens to. */
  targetsFirst?: true;
}[] = [
  { name: /^subscribe$/ },
  { name: /^on(Did|Will)[A-Z]/, stop: "dispose" },
  {
    name: /^(onSnapshot|onValue|onAuthStateChanged|onIdTokenChanged)$/,
    module: /firebase/,
    stop: "",
  },
  { name: /^(autorun|reaction)$/, module: /^mobx$/, stop: "" },
  { name: /^listen$/, module: /^@tauri-apps\//, stop: "" },
  { name: /^listen$/, receiver: /history$/i, stop: "" },
  { name: /^listen$/, receiver: /renderer2?$/i, stop: "", targetsFirst: true },
  { name: /^(before|after)Each$/, receiver: /router$/i, stop: "" },
  { name: /^onAuthStateChange$/, receiver: /auth$/ },
];
export const STREAM_LIBRARY = /^(rxjs|@angular\/)/;
export const STORE_LIBRARY = /^(svelte|redux|zustand|vuex|nanostores)\b/;
export const NAMES_LISTENER = /^(on|handle|set)[A-Z]|^cb$|([cC]allback|[lL]istener|[hH]andler)$/;
export const NAMES_STOP_FUNCTION = /^_?(un[a-z]|off|stop|dispose|cancel|remove|clean)/;

/** Operators after which a stream ends by itself, or with its owner. */
export const ENDS_STREAM =
  /^(take|takeWhile|first|single|find|elementAt)$|until(?!Changed|KeyChanged)|destroy|dispose/i;
/** Calls that give a view of their receiver's stream, and those that join or wrap their arguments. */
export const DERIVES_STREAM = /^(pipe|asObservable|select|observe)$/;
export const WRAPS_ARGUMENTS =
  /^(\$|jQuery|fromEvent|merge|combineLatest|toObservable|unref|toValue)$/;
export const ENDLESS_STREAM = /^(interval|animationFrames)$/;
export const SUBJECT = /^(Behavior|Replay)?Subject$|^EventEmitter$/;
/** What Angular makes for one component, and ends with it. */
export const PER_COMPONENT =
  /^(ActivatedRoute|ElementRef|NgControl|\w*(Dialog|Modal|Overlay)Ref|\w*ActiveModal)$/;

/** Things that stay open, by their constructor or factory. Without a module, it is a global. */
export const RESOURCES: readonly { name: RegExp; module?: RegExp; stop: string }[] = [
  {
    name: /^(WebSocket|EventSource|BroadcastChannel|AudioContext|RTCPeerConnection)$/,
    stop: "close",
  },
  { name: /^Worker$/, stop: "terminate" },
  { name: /^Worker$/, module: /^worker_threads$/, stop: "terminate" },
  { name: /^WebSocket(Server)?$/, module: /^ws$/, stop: "close" },
  { name: /^watch$/, module: /^(fs|chokidar)$/, stop: "close" },
  { name: /^createServer$/, module: /^(net|https?)$/, stop: "close" },
  { name: /^io$/, module: /^socket\.io-client$/, stop: "disconnect" },
  { name: /^(Pool|createPool)$/, module: /^(pg|mysql2?)\b/, stop: "end" },
  { name: /^Redis$/, module: /^ioredis$/, stop: "disconnect" },
  { name: /^Chart$/, module: /^chart\.js\b/, stop: "destroy" },
  { name: /^Hls$/, module: /^hls\.js$/, stop: "destroy" },
  {
    name: /^EditorView$/,
    module: /^(@codemirror\/view|codemirror|prosemirror-view)$/,
    stop: "destroy",
  },
  { name: /^init$/, module: /^echarts\b/, stop: "dispose" },
  { name: /^create$/, module: /^monaco-editor\b/, stop: "dispose" },
  { name: /^WebGLRenderer$/, module: /^three$/, stop: "dispose" },
  { name: /^[mM]ap$/, module: /^(leaflet|mapbox-gl|maplibre-gl)$/, stop: "remove" },
  {
    name: /^create(FileSystemWatcher|StatusBarItem|OutputChannel)$/,
    module: /^vscode$/,
    stop: "dispose",
  },
];

/** Any method by which a value may be ended. */
export const STOPS =
  /^[_#$]?(un[a-z]|dis(pose|connect|able|card)|de(stroy|tach|activate|lete)|close|stop|end|clear|clean|cancel|abort|remove|release|reset|terminate|kill|quit|shut|tear|complete|free|off|empty|exit|finish|leave|pause)/i;

/** Those of them that end the whole object, and not one of its parts. */
export const ENDS_OBJECT =
  /^[_#$]?((dispose|destroy|close|disconnect|stop|shut[dD]own|tear[dD]own|clean[uU]p|terminate|complete|unmount)\w*|end|abort|cancel|remove|release|kill|quit|leave|detach|unload)$/;

export const ADDS_TO_COLLECTION = /^(push|add|set|unshift)$/;
export const PLAIN_COLLECTION =
  /^(Array|Set|Map|Subscription|(Composite)?Disposable(Store|Stack)?)$/;

/** Objects that are there for as long as the program is, and the ways to them from others. */
export const GLOBAL_OBJECT =
  /^(window|document|globalThis|global|self|process|navigator|screen|visualViewport)$/;
export const GLOBAL_TARGET = /^(window|document|body)$/;
export const LEADS_TO_GLOBAL =
  /^(ownerDocument|defaultView|matchMedia|\$root|\$\w*(bus|hub|emitter|events|store|router|socket))$/i;
/** Properties that hold an element of the component, or whatever a ref was last given. */
export const VIEW_PART = /^(current|\$el|\$refs|nativeElement|shadowRoot|renderRoot)$/;
/** What an object is given to live in, by the name or the type of the parameter. */
export const HOST =
  /^_?(host|parent|container|root|el|elem|element|node|canvas)(El|Element|Node)?$/;
export const HOST_TYPE = /^(HTML|SVG)?\w*Element$/;
export const MAKES_OWN_VALUE =
  /^(create[A-Z]\w*|use(Ref|TemplateRef|State|Memo|EmblaCarousel)|(shallowR|r)ef|reactive|writable|\$state)$/;
export const GIVES_DEPENDENCY =
  /^(inject|getContext|defineProps|\$props|use(Router|NuxtApp|Map|Navigation|\w*(Context|Store|Socket|Client|Bus|Emitter|Service)))$/;
export const PROPS = /^(props|context)$/;
export const INJECTS = /^Inject$/;

/** These call a callback later, once or many times, and make nothing of what it returns. */
export const CALLS_BACK =
  /^(then|catch|finally|on|once|addEventListener|setTimeout|onMounted|forEach|runOutsideAngular)$/;
export const DRAINS_COLLECTION = /^(forEach|values|unsubscribe|dispose|clear)$/;

/** Calls that give the same selection each time, so a teardown can repeat them. */
export const SELECTS = /^(\$|jQuery)$/;
/** Calls that keep a callback for an event. */
export const KEEPS_LISTENER = /^(\$?on|\$?once|one|subscribe|(add|prepend)\w*Listener)$/;
/** With one argument, these are given an event and not a listener. */
export const TAKES_EVENT_ALONE = /^\$?off$/;
/** A stream of an object's events, and one that repeats if it is given a period. */
export const STREAM_OF = { events: "fromEvent", time: "timer" };
