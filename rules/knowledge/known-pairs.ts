/**
 * Where the stop finds what it stops:
 * - `receiver`: `t.start()` and `t.stop()`, or two free functions.
 * - `label`: the same, and both are given the same first argument.
 * - `result`: `x.end()`, `close(x)` or `x()`, for the `x` that the start returned.
 */
export type PairShape = "receiver" | "label" | "result";

export interface PairSpec {
  stops: readonly string[];
  shapes: readonly PairShape[];
  /** Stops that publish work or announce success, and so never move onto a failed path. */
  publishing?: readonly string[];
  /** The stops that the library documents as right after a failure. Only these are moved by a fix. */
  afterFailure?: readonly string[];
  /** For a stop that publishes, the stop that takes its place after a failure. */
  rollbacks?: Readonly<Record<string, string>>;
  /** The result may be a function that releases. */
  releaser?: boolean;
  /** The two balance on every path, so even a branch that skips the stop is a leak. */
  strict?: boolean;
  /** A start with no stop at all is a leak, unless its handle is handed on. */
  scoped?: boolean;
  /** The handle is the first parameter of the last argument. */
  lendsToCallback?: boolean;
  /** The receiver is a drawing context, and the calls in between draw on it. */
  draws?: boolean;
}

export interface KnownPair extends PairSpec {
  starts: readonly string[];
  /** The file imports a module that matches, or else the receiver's name does. */
  module?: RegExp;
  receiver?: RegExp;
  /** The start returns its receiver, so the name that the result gets counts too. */
  returnsReceiver?: boolean;
  /** A match by the receiver's name counts only if the result is used for such a method. */
  usedFor?: RegExp;
  /** The callee itself comes from a module that matches. */
  from?: RegExp;
}

const FS = /^((node:)?fs(\/promises)?|fs-extra|graceful-fs)$/;
const SQL_CLIENT = /^(query|execute|release|beginTransaction)$/;
const BROWSER = /playwright|puppeteer/;
const handle = { shapes: ["result"], strict: true, scoped: true } as const;
const label = { shapes: ["label"], strict: true } as const;
const balanced = { shapes: ["receiver"], strict: true } as const;

export const KNOWN_PAIRS: readonly KnownPair[] = [
  // Node
  {
    ...handle,
    starts: ["open", "openSync"],
    stops: ["close", "closeSync"],
    afterFailure: ["close", "closeSync"],
    from: FS,
  },
  { starts: ["opendir", "opendirSync"], stops: ["close", "closeSync"], shapes: ["result"] },
  { starts: ["setInterval"], stops: ["clearInterval"], shapes: ["result"] },
  { starts: ["setTimeout"], stops: ["clearTimeout"], shapes: ["result"] },
  { ...label, starts: ["time"], stops: ["timeEnd"] },
  { ...label, starts: ["profile"], stops: ["profileEnd"] },
  { ...balanced, starts: ["group", "groupCollapsed"], stops: ["groupEnd"] },
  // OpenTelemetry
  { ...handle, starts: ["startSpan"], stops: ["end", "finish"], receiver: /tracer/i },
  {
    ...handle,
    starts: ["startActiveSpan"],
    stops: ["end"],
    lendsToCallback: true,
    module: /^@opentelemetry\//,
  },
  // pg and mysql2
  {
    ...handle,
    starts: ["connect"],
    stops: ["release"],
    afterFailure: ["release"],
    module: /^pg(-pool)?$/,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  {
    ...handle,
    starts: ["getConnection"],
    stops: ["release", "destroy", "releaseConnection", "end", "close"],
    module: /^mysql2?(\/promise)?$/,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  {
    ...balanced,
    starts: ["BEGIN"],
    stops: ["COMMIT", "ROLLBACK"],
    publishing: ["COMMIT"],
    afterFailure: ["ROLLBACK"],
    rollbacks: { COMMIT: "ROLLBACK" },
  },
  // MongoDB
  {
    ...handle,
    starts: ["startSession"],
    stops: ["endSession"],
    module: /^(mongodb|mongoose)$/,
    receiver: /client|mongo/i,
  },
  // TypeORM
  { ...handle, starts: ["createQueryRunner"], stops: ["release"] },
  // Transactions in mysql2, MongoDB and TypeORM
  {
    starts: ["startTransaction", "beginTransaction"],
    stops: [
      ...["commit", "commitTransaction", "endTransaction"],
      ...["rollback", "rollbackTransaction", "abortTransaction"],
    ],
    shapes: ["receiver", "result"],
    publishing: ["commit", "commitTransaction", "endTransaction"],
  },
  // Sequelize and Knex
  {
    ...handle,
    starts: ["transaction"],
    stops: ["commit", "rollback"],
    publishing: ["commit"],
    module: /^(sequelize|knex)/,
    receiver: /sequelize|knex/i,
  },
  // async-mutex
  {
    ...handle,
    starts: ["acquire"],
    stops: ["release"],
    shapes: ["result", "receiver"],
    releaser: true,
    module: /^async-mutex$/,
    receiver: /mutex$/i,
  },
  // Playwright and Puppeteer
  { ...handle, starts: ["launch", "launchPersistentContext"], stops: ["close"], from: BROWSER },
  {
    starts: ["newPage", "newContext", "createBrowserContext"],
    stops: ["close"],
    shapes: ["result"],
    module: BROWSER,
    receiver: /browser/i,
  },
  // Web streams and canvas
  { starts: ["getReader", "getWriter"], stops: ["releaseLock"], shapes: ["result"] },
  { ...balanced, starts: ["save"], stops: ["restore"], draws: true },
  // ora, nanospinner and @clack/prompts
  {
    starts: ["start"],
    stops: [
      ...["stop", "succeed", "success", "fail", "error"],
      ...["warn", "info", "cancel", "stopAndPersist"],
    ],
    shapes: ["receiver", "result"],
    publishing: ["succeed", "success", "info", "stopAndPersist"],
    module: /^(ora|nanospinner|@clack\/prompts)$/,
    receiver: /spinner/i,
    returnsReceiver: true,
  },
];
