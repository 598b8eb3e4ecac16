// Where several rows have the same start, the first that applies is taken.
import { DATABASE_PAIRS } from "./database-pairs";
import { type KnownPair, balanced, handle, lettingGo, result } from "./pair-rows";

const FS = /^(fs(\/promises)?|fs-extra|graceful-fs)$/;
const BROWSER = /playwright|puppeteer/;
const label = { shapes: ["label"], strict: true } as const;
const span = { ...handle, leaves: "the span is never sent" } as const;
const timing = { leaves: "only a console's output is lost", minor: "always" } as const;

export const KNOWN_PAIRS: readonly KnownPair[] = [
  // Node
  {
    ...handle,
    starts: ["open", "openSync"],
    ...lettingGo("close", "closeSync"),
    module: FS,
    leaves: "the file stays open",
  },
  { ...result, starts: ["opendir", "opendirSync"], ...lettingGo("close", "closeSync") },
  {
    ...result,
    starts: ["mkdtemp", "mkdtempSync"],
    ...lettingGo("rm", "rmSync", "rmdir", "rmdirSync", "remove", "removeSync", "rimraf"),
    leaves: "the folder stays on disk",
    expectsStop: true,
  },
  {
    ...result,
    starts: ["spawn", "fork"],
    ...lettingGo("kill"),
    module: /^child_process$/,
    leaves: "the process goes on running",
  },
  {
    starts: ["listen"],
    ...lettingGo("close"),
    shapes: ["result", "receiver"],
    module: /^(https?|http2|net|tls|express|fastify|koa)$/,
    receiver: /server$|^app$/i,
    leaves: "the port stays taken",
  },
  {
    ...result,
    starts: ["setInterval"],
    ...lettingGo("clearInterval", "clearTimeout", "close"),
    leaves: "the timer goes on firing",
  },
  {
    ...result,
    starts: ["setTimeout"],
    ...lettingGo("clearTimeout", "clearInterval", "close"),
    leaves: "the timer fires once, and is gone",
    minor: "always",
  },
  { ...label, ...timing, starts: ["time"], ...lettingGo("timeEnd") },
  { ...label, ...timing, starts: ["profile"], ...lettingGo("profileEnd") },
  { ...balanced, ...timing, starts: ["group", "groupCollapsed"], ...lettingGo("groupEnd") },
  {
    ...result,
    starts: ["createInterface"],
    ...lettingGo("close"),
    module: /^readline/,
    leaves: "only a prompt stays open",
    minor: "after a failure",
  },
  // OpenTelemetry and Sentry
  {
    ...span,
    starts: ["startSpan"],
    ...lettingGo("end", "finish"),
    module: /^@opentelemetry\//,
    receiver: /tracer/i,
  },
  {
    ...span,
    starts: ["startActiveSpan"],
    ...lettingGo("end"),
    lendsToCallback: true,
  },
  { ...span, starts: ["startInactiveSpan"], ...lettingGo("end"), module: /^@sentry\// },
  {
    ...span,
    starts: ["startSpanManual"],
    ...lettingGo("end"),
    lendsToCallback: true,
    module: /^@sentry\//,
  },
  ...DATABASE_PAIRS,
  // async-mutex
  {
    ...handle,
    starts: ["acquire"],
    ...lettingGo("release"),
    shapes: ["result", "receiver"],
    releaser: true,
    leaves: "the lock stays held",
    blocks: true,
    module: /^async-mutex$/,
    receiver: /mutex$/i,
  },
  // Playwright and Puppeteer
  {
    ...handle,
    starts: ["launch", "launchPersistentContext"],
    ...lettingGo("close"),
    leaves: "the browser goes on running",
    module: BROWSER,
  },
  {
    ...result,
    starts: ["newPage", "newContext", "createBrowserContext"],
    ...lettingGo("close"),
    module: BROWSER,
    receiver: /browser/i,
    leaves: "it stays open in the browser",
    expectsStop: true,
  },
  // PDF.js
  {
    ...handle,
    starts: ["getDocument"],
    ...lettingGo("destroy"),
    yieldedBy: "promise",
    leaves: "its worker keeps the document",
    module: /^pdfjs-dist/,
    receiver: /^pdfjs/i,
  },
  // The web platform
  {
    ...result,
    starts: ["getReader", "getWriter"],
    ...lettingGo("releaseLock"),
    leaves: "only that stream stays locked",
    minor: "after a failure",
  },
  {
    ...result,
    starts: ["createObjectURL"],
    ...lettingGo("revokeObjectURL"),
    leaves: "the blob stays in memory",
    minor: "after a failure",
    expectsStop: true,
  },
  {
    ...balanced,
    starts: ["save"],
    ...lettingGo("restore"),
    leaves: "later drawing inherits the state",
    minor: "after a failure",
  },
  // @clack/prompts: its `stop()` prints the mark of success, and its `clear()` stops it.
  {
    starts: ["start"],
    stops: ["stop", "cancel", "error", "clear"],
    shapes: ["receiver"],
    publishing: ["stop"],
    afterFailure: ["cancel", "error", "clear"],
    module: /^@clack\/prompts$/,
  },
  // oclif
  {
    starts: ["start"],
    ...lettingGo("stop"),
    shapes: ["receiver"],
    receiver: /^action$/,
    leaves: "oclif stops its action when a command fails",
    minor: "after a failure",
  },
  // ora and nanospinner
  {
    starts: ["start"],
    stops: [
      ...["stop", "succeed", "success", "fail", "error"],
      ...["warn", "info", "cancel", "stopAndPersist"],
    ],
    shapes: ["receiver", "result"],
    publishing: ["succeed", "success", "info", "stopAndPersist"],
    afterFailure: ["stop", "fail", "error"],
    module: /^(ora|nanospinner)$/,
    receiver: /spinner/i,
    returnsReceiver: true,
  },
];
