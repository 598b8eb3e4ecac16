// How errors arrive, leave, and are made.

export const BUILT_IN_ERROR = /^(Eval|Range|Reference|Syntax|Type|URI|Aggregate)?Error$/;

/** Platform classes that take no `cause`, and have no use for one. */
export const PLAIN_PLATFORM_ERROR = /^DOMException$/;

export const ERROR_PARAMETER = /^(e|er|err|error|ex|[a-z]\w*(Err|Error)|err(or)?\d)$/;
export const EVENT_PARAMETER = /^(ev|evt|event)$/;
export const CALLBACK = /^(callback|cb|next|done|\w+Callback)$/;

export const ADDS_LISTENER = /^(on|once|addListener|prependListener)$/;

/** Axios takes a handler of failures as the second argument of this call. */
export const INTERCEPTOR = { method: "use", path: /interceptors\.(request|response)\.use$/ };

/** These hand a callback values, whatever its first parameter is called. */
export const ITERATES =
  /^(then|map|flatMap|forEach|filter|find\w*|some|every|reduce|sort|on|once|subscribe|add\w*Listener)$|^on[A-Z]/;

/** Properties that hold the stack, or another error that has one. */
export const HOLDS_STACK =
  /stack|cause|error$|errors$|^err$|^original|^inner|^reason$|^exception$/i;
export const GIVES_STACK = /stack|inspect|trace|serializ/i;
export const PRINTS_STACK = /^(util\.)?format$/;

export const TEXT_PROPERTY =
  /^(message|msg|name|code|status|statusText|statusCode|stderr|description)$/;

/** Tried on a name's words, joined by spaces: `get error message`, `error from status`. */
export const GIVES_TEXT =
  /^to json( string)?$|^describe\b|\b(string|stringify|t|message|msg|text|reason|description|code|status|name)( of| from)?$/;
export const WRAPS_ERROR = /^(create|make|new|wrap|with)|(error|exception) (from|for|with)/;
export const STRING_FUNCTION = /^(String|toString|stringify|join|format|trim)$/;

export const NAMES_ERROR = /err|exception|fail|fault/i;
export const NAMES_OPTIONS = /opt(ion)?s$/i;
export const TESTS_FOR_ERROR = /^is(Native)?Error(Like|Object)?$|^isObject(Like)?$/;

/** What frameworks throw to steer a request, and programs to leave a loop. */
export const CONTROL_FLOW =
  /redirect|^(notFound|forbidden|unauthorized|json|data|Response|NextResponse)$|(Signal|Interrupt)$|^(Break|Continue|StopIteration)|^exit$/i;

/** These give back an error that was made earlier. */
export const RECALLS_ERROR =
  /^(get)?(last|first|pending)|^(deserialize|revive)|^(pop|shift|at|get)$/i;

/** A condition that says why the work failed, without a look at the error. */
export const KNOWN_OUTCOME = /abort|cancel|timed?_?out/i;

/** Calls that are made to ask a question, and whose failure says no more than "no". */
export const PROBE =
  /^(URL|RegExp|BigInt|atob|decodeURI(Component)?|(l?stat|access|realpath)(Sync)?|DateTimeFormat|\w*([uU]r[il]Parse|[pP]arseU[rR][ilIL])|(jwt)?[vV]erify\w*)$/;

/** These fail on a bad body, but also on a connection that breaks. */
export const READS_BODY = /^(json|text)$/;

/** Their errors say where the text is wrong. */
export const PARSES_TEXT = /^(JSON5?|YAML|yaml)\.(parse|load)$/;

/** These check a value against a schema, and wait for nothing else. */
export const CHECKS_SCHEMA = /^(parse|validate)Async$/;

/** A text that says why something failed, and not only that it did. */
export const GIVES_REASON =
  /invalid|malformed|unparsable|unsupported|unsafe|\b(not|be) (an? )?(valid|json|configured|authenticated|authori[sz]ed|accessible|supported)\b|\b(to|not)( be)? (parse|decode|decrypt|resolve)d?\b|\bpars(e error|ing)\b|\bexpected\b|\bresolution\b|\bdenied\b|\bbad (param|format)|\bnot formatted|not[ _](be )?serializ/i;
/** So does this, where only a library or the platform was asked. The project's code fails in other ways too. */
export const SAYS_MISSING = /\bnot (installed|found)\b/i;
export const READS_FILE = /^read(File|dir)/;
/** A text that tells its reader what to do was written for a failure that its author knew. */
export const GIVES_ADVICE = /\b(please|must|ensure|make sure|did you)\b/i;
/** With no more than this, a reader does not learn which input it was. */
export const ONLY_REASON = /^\w+ (json|xml|yaml|input|data|format)\.?$/i;

/** An answer that blames the client: by its class or factory, its code, or its status. */
export const CLIENT_FAULT =
  /bad_?(request|user_?input)|invalid_?(request|body|input|argument)|unauthori[sz]ed|unauthenticated|forbidden|not_?found_?exception|^not_found$|conflict_?exception|unprocessable|too_?many_?requests|rate_?limit|precondition_?failed|^(error)?4\d\d$/i;

/** A thrown string that callers compare, and nobody reads: `invalidFile`, `not-in-cache`. */
export const SIGNAL_TEXT = /^[a-z]+([A-Z][a-z]+)+$|^[a-z]+([-_][a-z]+)+$|^[A-Z]+(_[A-Z]+)+$/;

/** Calls that put a message before the user. */
export const SHOWS_MESSAGE =
  /toast|snackbar|notif(y|ication)|^(window\.)?alert$|show\w*(Error|Message)/i;

/** A text that is translated is written for the user. */
export const TRANSLATES = /(^|\.)(\$?t|\$l|_{1,2}|translate|localize|formatMessage|gettext)$/;

/** `saveFailed` or `errors.save`: no sentence, but the key of one. */
export const TEXT_KEY = /^[a-z]+([A-Z.]\w+)+$/;

/** Of an error that these handlers throw, only the message reaches the other process. */
export const SENDS_MESSAGE_ONLY = /(^|\.)ipcMain\.handle(Once)?$/;

/** Global functions, and conversions such as `String()`, that run none of the program's code. */
export const PLATFORM_FUNCTION =
  /^([A-Z]\w*|\$?fetch|atob|btoa|(de|en)codeURI(Component)?|structuredClone|createImageBitmap|require|isNaN|isFinite|parse(Int|Float)|(set|clear)(Timeout|Interval|Immediate))$/;

/**
 * Calls whose errors keep the reason outside the message. Without a module, it is a global.
 * `fetch` says "fetch failed" and has a `cause`. A command's error has its status, signal and output.
 */
export const TERSE_FAILURES: readonly { name: RegExp; module?: RegExp }[] = [
  { name: /^fetch$/ },
  { name: /^exec(File)?Sync$/, module: /^(node:)?child_process$/ },
];
/** In the text of a file that runs on a server. A browser's `fetch` has no more to say than its message. */
export const USES_NODE = /\bprocess\.env\b|\bBuffer\.|["'](use server|server-only)["']/;
/** Where those errors keep it. */
export const HOLDS_REASON = /^(cause|stderr|stdout)$/;
