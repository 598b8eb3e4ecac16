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
  /** Calls on the receiver that end it along with something larger. They are no sign of a pair. */
  endedBy?: readonly string[];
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
const MYSQL = /^(mysql2?(\/promise)?|mariadb)$/;
const SQL_CLIENT = /^(query|execute|release|beginTransaction)$/;
const BROWSER = /playwright|puppeteer/;
const handle = { shapes: ["result"], strict: true, scoped: true } as const;
const result = { shapes: ["result"] } as const;
const label = { shapes: ["label"], strict: true } as const;
const balanced = { shapes: ["receiver"], strict: true } as const;

/** Stops that only let go, and so are as right after a failure as after a success. */
const lettingGo = (...stops: string[]) => ({ stops, afterFailure: stops });

/** The methods that run SQL which is given as text. */
export const RUNS_SQL =
  /^(query|execute|exec|run|raw|unsafe|executeSql|(exec|run)(Async|Sync)|\$executeRawUnsafe)$/;

/** How PostgreSQL, MySQL, SQLite and SQL Server spell each step. A savepoint is none of them. */
export const SQL_STEPS: Readonly<Record<string, RegExp>> = {
  BEGIN:
    /^\s*(BEGIN|START(?=\s+TRANSACTION))([\s,]+(WORK|TRAN(SACTION)?|DEFERRED|IMMEDIATE|EXCLUSIVE|ISOLATION\s+LEVEL|SERIALIZABLE|REPEATABLE|READ|(UN)?COMMITTED|ONLY|WRITE|NOT|DEFERRABLE|WITH\s+CONSISTENT\s+SNAPSHOT))*\s*;?\s*$/i,
  COMMIT: /^\s*(COMMIT|END)(\s+(WORK|TRAN(SACTION)?))?(\s+AND\s+NO\s+CHAIN)?\s*;?\s*$/i,
  ROLLBACK: /^\s*(ROLLBACK|ABORT)(\s+(WORK|TRAN(SACTION)?))?(\s+AND\s+NO\s+CHAIN)?\s*;?\s*$/i,
};

export const KNOWN_PAIRS: readonly KnownPair[] = [
  // Node
  { ...handle, starts: ["open", "openSync"], ...lettingGo("close", "closeSync"), from: FS },
  { ...result, starts: ["opendir", "opendirSync"], ...lettingGo("close", "closeSync") },
  {
    ...result,
    starts: ["mkdtemp", "mkdtempSync"],
    ...lettingGo("rm", "rmSync", "rmdir", "rmdirSync", "remove", "removeSync", "rimraf"),
  },
  { ...result, starts: ["spawn", "fork"], ...lettingGo("kill"), from: /^(node:)?child_process$/ },
  {
    starts: ["listen"],
    ...lettingGo("close"),
    shapes: ["result", "receiver"],
    receiver: /server$|^app$/i,
  },
  { ...result, starts: ["setInterval"], ...lettingGo("clearInterval", "clearTimeout", "close") },
  { ...result, starts: ["setTimeout"], ...lettingGo("clearTimeout", "clearInterval", "close") },
  { ...label, starts: ["time"], ...lettingGo("timeEnd") },
  { ...label, starts: ["profile"], ...lettingGo("profileEnd") },
  { ...balanced, starts: ["group", "groupCollapsed"], ...lettingGo("groupEnd") },
  // OpenTelemetry and Sentry
  { ...handle, starts: ["startSpan"], ...lettingGo("end", "finish"), receiver: /tracer/i },
  {
    ...handle,
    starts: ["startActiveSpan"],
    ...lettingGo("end"),
    lendsToCallback: true,
    module: /^@opentelemetry\//,
  },
  { ...handle, starts: ["startInactiveSpan"], ...lettingGo("end"), from: /^@sentry\// },
  // A pool's `release()` sends no ROLLBACK, so an open transaction needs its own.
  {
    ...handle,
    starts: ["connect"],
    ...lettingGo("release"),
    module: /^pg(-pool)?$/,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  {
    ...handle,
    starts: ["getConnection"],
    ...lettingGo("release", "destroy", "releaseConnection", "end", "close"),
    module: MYSQL,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  { ...handle, starts: ["createConnection"], ...lettingGo("end", "destroy", "close"), from: MYSQL },
  {
    ...balanced,
    starts: ["BEGIN"],
    stops: ["COMMIT", "ROLLBACK"],
    publishing: ["COMMIT"],
    afterFailure: ["ROLLBACK"],
    rollbacks: { COMMIT: "ROLLBACK" },
    endedBy: ["end"],
  },
  // MongoDB
  {
    ...handle,
    starts: ["startSession"],
    ...lettingGo("endSession"),
    module: /^(mongodb|mongoose)$/,
    receiver: /client|mongo/i,
  },
  // It refuses `abortTransaction()` after a commit that failed, so `endSession()` is the way back.
  {
    ...balanced,
    starts: ["startTransaction"],
    stops: ["commitTransaction", "abortTransaction"],
    publishing: ["commitTransaction"],
    afterFailure: ["abortTransaction"],
    endedBy: ["endSession"],
    receiver: /session$/i,
  },
  // TypeORM
  { ...handle, starts: ["createQueryRunner"], ...lettingGo("release") },
  {
    ...balanced,
    starts: ["startTransaction"],
    stops: ["commitTransaction", "rollbackTransaction"],
    publishing: ["commitTransaction"],
    afterFailure: ["rollbackTransaction"],
    rollbacks: { commitTransaction: "rollbackTransaction" },
    receiver: /runner$/i,
  },
  // mysql2
  {
    ...balanced,
    starts: ["beginTransaction"],
    stops: ["commit", "rollback"],
    publishing: ["commit"],
    afterFailure: ["rollback"],
    rollbacks: { commit: "rollback" },
    endedBy: ["end"],
    module: MYSQL,
  },
  // The same names in any other library. Which of them undoes which is not known.
  {
    starts: ["startTransaction", "beginTransaction"],
    stops: [
      ...["commit", "commitTransaction", "endTransaction"],
      ...["rollback", "rollbackTransaction", "abortTransaction"],
    ],
    shapes: ["receiver", "result"],
    publishing: ["commit", "commitTransaction", "endTransaction"],
    afterFailure: ["rollback", "rollbackTransaction", "abortTransaction"],
    endedBy: ["endSession"],
  },
  // Sequelize and Knex
  {
    ...handle,
    starts: ["transaction"],
    stops: ["commit", "rollback"],
    publishing: ["commit"],
    afterFailure: ["rollback"],
    rollbacks: { commit: "rollback" },
    module: /^(sequelize|knex)/,
    receiver: /sequelize|knex/i,
  },
  // async-mutex
  {
    ...handle,
    starts: ["acquire"],
    ...lettingGo("release"),
    shapes: ["result", "receiver"],
    releaser: true,
    module: /^async-mutex$/,
    receiver: /mutex$/i,
  },
  // Playwright and Puppeteer
  {
    ...handle,
    starts: ["launch", "launchPersistentContext"],
    ...lettingGo("close"),
    from: BROWSER,
  },
  {
    ...result,
    starts: ["newPage", "newContext", "createBrowserContext"],
    ...lettingGo("close"),
    module: BROWSER,
    receiver: /browser/i,
  },
  // The web platform
  { ...result, starts: ["getReader", "getWriter"], ...lettingGo("releaseLock") },
  { ...result, starts: ["createObjectURL"], ...lettingGo("revokeObjectURL") },
  { ...balanced, starts: ["save"], ...lettingGo("restore"), draws: true },
  // @clack/prompts: its `stop()` prints the mark of success, and its `clear()` stops it.
  {
    starts: ["start"],
    stops: ["stop", "cancel", "error", "clear"],
    shapes: ["receiver"],
    publishing: ["stop"],
    afterFailure: ["cancel", "error", "clear"],
    module: /^@clack\/prompts$/,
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
