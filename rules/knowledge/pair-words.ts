// The English that pairs are recognised by.

/** Verbs that nest, and so have to balance. */
export const STRICT_VERBS: Readonly<Record<string, string[] | undefined>> = {
  begin: ["end", "finish", "commit", "rollback"],
  acquire: ["release"],
  lock: ["unlock"],
  enter: ["exit", "leave"],
  push: ["pop"],
};

/** Verbs that just as often begin a lifecycle. */
export const LOOSE_VERBS: Readonly<Record<string, string[] | undefined>> = {
  start: ["stop", "end", "finish", "succeed", "fail", "done"],
  open: ["close"],
  show: ["hide"],
  suspend: ["resume"],
  pause: ["resume", "unpause"],
  connect: ["disconnect", "close", "end", "release"],
  disable: ["enable"],
  mute: ["unmute"],
  freeze: ["unfreeze", "thaw"],
  block: ["unblock"],
  cork: ["uncork"],
  retain: ["release"],
  take: ["release"],
  reserve: ["release"],
  claim: ["release"],
  wait: ["signal"],
  present: ["dismiss"],
  increment: ["decrement"],
  subscribe: ["unsubscribe"],
};

/** `batchStart`, unlike the event handler `onDragStart`. */
export const TRAILING_VERB =
  /^(?![_#$]*(?:on|handle|evt|ensure))(.*[a-z])(Start|Begin|Lock|Enter)()$/;
/** In `startOfMonth` and `endOfMonth`, the first word is no verb. */
export const MAKES_NOUN = /^Of[A-Z]/;
/** It stands ahead of the verb and changes nothing, as in `handleStartLoading`. A bare `handleStart` is an event's. */
export const FILLER_WORD = "(?:handle|do)";
export const NEEDS_SUFFIX = /^push$/;
export const RETURNS_RELEASER = /^(acquire|lock|subscribe|start|begin)$/;
export const PUBLISHES = /^(commit|succe|publish|submit)/i;
export const TAKES_MESSAGE = /start|begin|show|enter|group/i;
export const HOLDS_BACK = /pause|suspend|disable|freeze/i;
export const LOCKS = /^_?(try)?(lock|acquire)|Lock$/i;
export const HOLDS_RESOURCE = /lock|acquire|open|connect/i;

/** `cancelEdit()` settles `beginEdit()`. Each captures what is begun. */
export const BEGINS = /^_?(?:begin|start)(.*)$/i;
export const CALLS_OFF = /^_?(?:rollback|abort|cancel|revert|discard)(.*)$/i;

/** A word in the name of a function that begins something which lasts. */
export const LIFECYCLE =
  /^(constructor|init|initialize|initialise|setup|start|begin|open|connect|connected|mount|mounted|attach|activate|enable|show|acquire|lock|enter|push|suspend|pause|disable|subscribe|listen|launch|before|resume|restart|reconnect)$/;

/** A method whose failure leaves its object unusable. */
export const SETS_UP_OWNER = /^_?((after|do)?[cC]onnect|init|initiali[sz]e)$/;

/** Methods that return their object, where a further call is made on the result. */
export const CHAINS = /^(set|add)[A-Z]/;

/** Methods that are the end of their object. */
export const CLOSERS: readonly string[] = [
  ...["close", "closeSync", "end", "stop", "disconnect", "$disconnect", "quit", "shutdown"],
  ...["release", "releaseLock", "unlock", "unsubscribe", "terminate", "kill"],
  ...["dispose", "destroy", "free", "cleanup"],
];

/** These end an object too, but are no sign that it has to be ended. */
export const CALLS_OFF_HANDLE: readonly string[] = ["abort", "cancel", "dismiss", "finish", "fail"];

/** These end all that was started on their object. */
export const ENDS_RECEIVER: readonly string[] = ["abort", "terminate", "kill"];

/** These end all that their object has handed out. A pool's `end()` waits for it instead. */
export const ENDS_LENDER: readonly string[] = ["close", "destroy", "dispose"];

/** These are the end of some objects, and routine work on others. */
export const MAY_CLOSE: readonly string[] = [
  ...CALLS_OFF_HANDLE,
  "clear",
  "delete",
  "remove",
  "restore",
  "done",
];

/** A value that has both called on it is a transaction. */
export const TRANSACTION = { commit: "commit", rollback: "rollback" };

/** Given an argument, these end that, and not their receiver. */
export const CLOSES_ARGUMENT =
  /^_?(?:release|unlock|unsubscribe|free|dismiss|(?:close|destroy|dispose|release|unlock|free)([A-Z]\w*))$/;

/** What was borrowed goes back on every path. It never ends by itself, as a stream may. */
export const GIVES_BACK = /^_?(release|unlock)/;

/** Most objects that have one of these hold only memory. */
export const FREES_MEMORY = /^_?(dispose|destroy|free|end$)/;
/** In the name of a start or of its result: something that lives outside the program's memory. */
export const HOLDS_HANDLE =
  /connect|client|pool|socket|browser|window|worker|session|span|segment/i;

/** A dialog that stays open after a failure lets the user try again, or close it. */
export const DIALOG = /modal|dialog|popover|popup|pick|prompt|sheet/i;
export const BLOCKS_USER = /load|progress|wait|busy|spinner|overlay/i;

/** A variable that holds the function which undoes the call that it came from. */
export const RELEASER =
  /^(release|unlock|unsubscribe|unlisten|unregister|dispose|clean[uU]p|close|stop|restore|teardown|hide|dismiss)([A-Z]\w*)?$/;

/** Calls that find or wrap something which is already there. */
export const OPENS_NOTHING =
  /^_?(get|find\w*|lookup\w*|peek|at|pop|shift|first|last|next|deref|current\w*|query\w*|closest|inject|require|resolve|use[A-Z]\w*|ref|bind|once|debounce|throttle|memoize|promisify|fn|filter|map|assign|race|all|\$)$/;

/** Calls that may open something, or hand out what is shared. */
export const MAY_LOOK_UP = /^_?(get|ensure|load|fetch|resolve|wait|from|by)(?![a-z])/;

/** Each stop that takes a key, and the starts that it is the inverse of. `$1` is the rest of its name. */
export const INVERSES: readonly (readonly [stop: RegExp, starts: readonly string[]])[] = [
  [/^(?:off|removeListener)$/, ["on", "once", "addListener", "prependListener"]],
  [/^del$/, ["set", "setnx", "setNX", "setex", "setEx"]],
  [/^removeChild$/, ["appendChild", "append", "insertBefore"]],
  [/^(?:delete|remove)((?:[A-Z]\w*)?)$/, ["add$1", "set$1", "register$1"]],
  [/^(?:delete|remove|drop)([A-Z]\w*)$/, ["create$1"]],
  [/^(?:un|de)(register\w*)$/, ["$1"]],
  [/^un((?:mount|track|watch|observe|install|mark|pin|reserve|hold)(?:[A-Z]\w*)?)$/, ["$1"]],
  [/^detach((?:[A-Z]\w*)?)$/, ["attach$1"]],
];

/** These undo every key at once. */
export const CLEARS_ALL: readonly string[] = ["clear", "removeAllListeners"];

export const DELETES_FILE = /^(unlink|rm|rmdir|rimraf|remove|deleteFile|removeFile)(Sync|Async)?$/;
/** A path that is built from one of these is of use only for a while. */
export const TEMPORARY = /te?mp(?!l)|scratch/i;
/** These make the file that their first argument names. */
export const WRITES_FILE =
  /^(write(Text|Binary)?File|writeJson|output(File|Json)|mkdirp?|ensureDir|createWriteStream|toFile|saveAs)(Sync|Async)?$/;
/** These make the file that a later argument names. */
export const WRITES_FILE_TO = /^(copy|copyFile|cp|symlink|download\w*)(Sync|Async)?$/;

/** Properties of a result that say whether the start succeeded. */
export const OUTCOME = /^(ok|success|acquired|granted|locked|held|valid|err(or)?|failed|status)$/;
export const SAYS_STARTED =
  /^(is\w*(Spinning|Running|Open|Active|Locked|Started|Connected)|(is)?[iI]nTransaction)$/;
export const SAYS_ENDED =
  /closed|destroyed|disposed|released|(^|is|has|able)ended|finished|exited|killed|exitCode|readyState/i;

export const MEASURES =
  /stopwatch|benchmark|perf|profil|measure|timing|\.(startT|t)imer$|metric|histogram|instrument|\bstats\b|Time$|telemetry/i;
/** Objects whose start and finish are the steps of a calculation. */
export const COMPUTES = /cipher|hash|hmac|digest|[cd]oder|builder/i;

/** Functions that become the owner of what they are given. */
export const TAKES_OWNERSHIP =
  /^_?(add|push|unshift|set(?!Span$)|register|track|attach|adopt|use$|defer|own|keep|enqueue|resolve|callback|cb$|done$|emit|next$|wrap|create\w*Stream|hand|transfer|manage|dispose|close|release|cleanup|finish|end)/i;

/** Methods whose result closes the handle when it is done, or stands in for it. */
export const CONSUMES_HANDLE =
  /^(create(Read|Write)Stream|readLines|readableWebStream|unref|promise)$/;

/** Methods after which an object lives on to deliver events, unless the event is `FAILURE_EVENT`. */
export const LISTENS = /^(on|once|add(Event)?Listener|p?[sS]ubscribe|listen|watch|pipe)$/;
export const FAILURE_EVENT = "error";

/** A method that opens what was only made so far. */
export const OPENS =
  /^\$?(connect|open|join|start|init|initialize|listen|launch|(start|begin)Transaction)$/;

/** A start that goes on holding something outside the process. */
export const CONNECTS = /^(connect|open|acquire|lock)/;

export const RACE_TIMER = { race: "Promise.race", start: "setTimeout", stop: "clearTimeout" };

export const ABORT_LISTENER = {
  add: "addEventListener",
  remove: "removeEventListener",
  event: "abort",
};

/** Folders whose code says nothing of the project's own habits. */
export const NOT_OWN_SOURCE =
  /(^|\/)(node_modules|dist|out|coverage|vendor|third[-_]party|generated)\/$|^build\/$/;

/** The first word of a start or a flag, where it says nothing of what is bracketed. */
export const STARTS_BRACKET =
  /^(is|set|begin|start|show|open|enter|push|acquire|suspend|pause|disable|take)$/;

/** Calls whose name says that their result holds a connection or a file. */
export const OPENS_RESOURCE =
  /^(connect|open|(connect|open)(To)?(D[bB]|Database|Connection|File|Store|Stream|Socket|Session|Client)\w*|(create|new|make|open|acquire)\w*(Connection|Pool|Channel))$/;
export const CONNECTS_OBJECT = /^(connect|open)$/;

/** Functions of a project that may be a known API under another name. */
export const MAY_WRAP_RESOURCE =
  /client|connect|db$|database|dataSource|browser|session|runner|redis|lock|transaction|pool|span|^open/i;

/** `releaseCachedLink()` undoes an earlier call that is about the same thing. */
export const ENDS_THING =
  /^[_#]?(release|unlock|close|restore|dispose|destroy|stop|remove|hide|clear)[A-Z]/;

/** The parameter through which a function reports that it is over. */
export const FINAL_CALLBACK = /^_?(callback|cb|done)$/;

/** Calls and classes whose result goes on by itself, also after the caller has given up on it. */
export const RUNS_ON: ReadonlyMap<string, string> = new Map([
  ...[
    "connect",
    "createConnection",
    "Socket",
    "request",
    "createReadStream",
    "createWriteStream",
  ].map((name) => [name, "destroy"] as const),
  ...["spawn", "fork"].map((name) => [name, "kill"] as const),
  ["WebSocket", "close"],
  ["Worker", "terminate"],
]);

/** The one event of a socket or a request that reports a failure, and leaves it open. */
export const TIMEOUT_EVENT = "timeout";

/** Senders of events that last as long as the program. */
export const LASTING_SENDER = /^(process|window|document|globalThis|self)$/;
export const ADDS_LISTENER = /^(on|addListener|addEventListener)$/;
export const REMOVES_LISTENER = /^(off|removeListener|removeEventListener|removeAllListeners)$/;

/** Among the options of a key that is set: its time to live. */
export const EXPIRES = /\b(ex|px|ttl|expir\w*)\b/i;

export const STYLES_ELEMENT = /\.(classList\.add|addClass)$/;

export const SPINNER = /spinner|progress/i;

/** What belongs to one request, and goes with it. */
export const ONE_EXCHANGE = /^(req|request|res|response|reply|signal)$/;

/** A write that fails puts such a stream in its error state, in which it cannot be closed. */
export const ENDS_WITH_FAILURE = /^createWritable$/;
