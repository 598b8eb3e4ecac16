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
  /** The result holds nothing until this method of it has succeeded. */
  opensBy?: string;
  /** The result is a task, and this property of it gives a second handle to the same thing. */
  yieldedBy?: string;
  /** What a missed stop leaves behind, as a clause. */
  leaves?: string;
  /** When that costs little. */
  minor?: "always" | "after a failure";
}

/** A row with neither `module` nor `receiver` goes by the name of its start alone. */
export interface KnownPair extends PairSpec {
  /** The names of the calls. `new` stands for any class of the module. */
  starts: readonly string[];
  /** The callee is traced to a module that matches. */
  module?: RegExp;
  /** On the way there, it passes a name that matches. */
  through?: RegExp;
  /** Where the library cannot be traced, the receiver's name matches. */
  receiver?: RegExp;
  /** The start returns its receiver, so the name that the result gets counts too. */
  returnsReceiver?: boolean;
  /** A match by the receiver's name counts only if the result is used for such a method. */
  usedFor?: RegExp;
}

const FS = /^(fs(\/promises)?|fs-extra|graceful-fs)$/;
const MYSQL = /^(mysql2?(\/promise)?|mariadb)$/;
const SQL_CLIENT = /^(query|execute|release|beginTransaction)$/;
const BROWSER = /playwright|puppeteer/;
const CHECKED_OUT = "the connection stays checked out of its pool";
const CONNECTED = "the connection stays open";
const handle = { shapes: ["result"], strict: true, scoped: true } as const;
const result = { shapes: ["result"] } as const;
const label = { shapes: ["label"], strict: true } as const;
const balanced = { shapes: ["receiver"], strict: true } as const;

const client = { ...handle, leaves: CONNECTED } as const;
const span = { ...handle, leaves: "the span is never sent" } as const;
const transaction = { ...balanced, leaves: "the transaction stays open" } as const;
const timing = { leaves: "only a console's output is lost", minor: "always" } as const;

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
  // A pool's `release()` sends no ROLLBACK, so an open transaction needs its own.
  {
    ...handle,
    starts: ["connect"],
    ...lettingGo("release"),
    leaves: CHECKED_OUT,
    module: /^pg(-pool)?$/,
    through: /pool$/i,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  {
    ...handle,
    starts: ["getConnection"],
    ...lettingGo("release", "destroy", "releaseConnection", "end", "close"),
    leaves: CHECKED_OUT,
    module: MYSQL,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  {
    ...client,
    starts: ["createConnection"],
    ...lettingGo("end", "destroy", "close"),
    module: MYSQL,
  },
  {
    ...client,
    starts: ["new"],
    ...lettingGo("end"),
    opensBy: "connect",
    module: /^pg$/,
    through: /^Client$/,
  },
  {
    ...result,
    starts: ["new"],
    ...lettingGo("close"),
    leaves: "the database stays open",
    module: /^better-sqlite3$/,
  },
  { ...client, starts: ["PrismaClient"], ...lettingGo("$disconnect") },
  // Redis
  {
    ...client,
    starts: ["createClient"],
    ...lettingGo("close", "destroy", "quit", "disconnect"),
    opensBy: "connect",
    module: /^(redis|@redis\/client)$/,
  },
  {
    ...client,
    starts: ["new"],
    ...lettingGo("quit", "disconnect"),
    module: /^ioredis$/,
    through: /^(ioredis|Redis|Cluster)$/,
  },
  // Transactions in SQL
  {
    ...transaction,
    starts: ["BEGIN"],
    stops: ["COMMIT", "ROLLBACK"],
    publishing: ["COMMIT"],
    afterFailure: ["ROLLBACK"],
    rollbacks: { COMMIT: "ROLLBACK" },
    endedBy: ["end"],
  },
  // MongoDB
  {
    ...client,
    starts: ["MongoClient"],
    ...lettingGo("close"),
    opensBy: "connect",
    module: /^mongodb$/,
  },
  {
    ...handle,
    starts: ["startSession"],
    ...lettingGo("endSession"),
    leaves: "the session stays open",
    module: /^(mongodb|mongoose)$/,
    receiver: /client|mongo/i,
  },
  // It refuses `abortTransaction()` after a commit that failed, so `endSession()` is the way back.
  {
    ...transaction,
    starts: ["startTransaction"],
    stops: ["commitTransaction", "abortTransaction"],
    publishing: ["commitTransaction"],
    afterFailure: ["abortTransaction"],
    endedBy: ["endSession"],
    module: /^(mongodb|mongoose)$/,
    receiver: /session$/i,
  },
  // TypeORM
  { ...handle, starts: ["createQueryRunner"], ...lettingGo("release"), leaves: CHECKED_OUT },
  {
    ...transaction,
    starts: ["startTransaction"],
    stops: ["commitTransaction", "rollbackTransaction"],
    publishing: ["commitTransaction"],
    afterFailure: ["rollbackTransaction"],
    rollbacks: { commitTransaction: "rollbackTransaction" },
    module: /^typeorm$/,
    receiver: /runner$/i,
  },
  // mysql2
  {
    ...transaction,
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
    leaves: transaction.leaves,
  },
  // Sequelize and Knex
  {
    ...handle,
    starts: ["transaction"],
    stops: ["commit", "rollback"],
    publishing: ["commit"],
    afterFailure: ["rollback"],
    rollbacks: { commit: "rollback" },
    leaves: transaction.leaves,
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
    leaves: "the lock stays held",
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
