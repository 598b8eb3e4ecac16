import { type KnownPair, balanced, handle, lettingGo, result } from "./pair-rows";

const MYSQL = /^(mysql2?(\/promise)?|mariadb)$/;
const SQL_CLIENT = /^(query|execute|release|beginTransaction)$/;
const checkedOut = {
  leaves: "the connection stays checked out of its pool",
  blocks: true,
} as const;
const CONNECTED = "the connection stays open";
const client = { ...handle, leaves: CONNECTED } as const;
const uncommitted = { leaves: "the transaction stays open", blocks: true } as const;
const transaction = { ...balanced, ...uncommitted } as const;

/** The methods that run SQL which is given as text. */
export const RUNS_SQL = /query|exec|sql|^run|^raw$|unsafe/i;

/** How PostgreSQL, MySQL, SQLite and SQL Server spell each step. A savepoint is none of them. */
export const SQL_STEPS: Readonly<Record<string, RegExp>> = {
  BEGIN:
    /^\s*(BEGIN|START(?=\s+TRANSACTION))([\s,]+(WORK|TRAN(SACTION)?|DEFERRED|IMMEDIATE|EXCLUSIVE|ISOLATION\s+LEVEL|SERIALIZABLE|REPEATABLE|READ|(UN)?COMMITTED|ONLY|WRITE|NOT|DEFERRABLE|WITH\s+CONSISTENT\s+SNAPSHOT))*\s*;?\s*$/i,
  COMMIT: /^\s*(COMMIT|END)(\s+(WORK|TRAN(SACTION)?))?(\s+AND\s+NO\s+CHAIN)?\s*;?\s*$/i,
  ROLLBACK: /^\s*(ROLLBACK|ABORT)(\s+(WORK|TRAN(SACTION)?))?(\s+AND\s+NO\s+CHAIN)?\s*;?\s*$/i,
};

export const DATABASE_PAIRS: readonly KnownPair[] = [
  // A pool's `release()` sends no ROLLBACK, so an open transaction needs its own.
  {
    ...handle,
    starts: ["connect"],
    ...lettingGo("release"),
    ...checkedOut,
    module: /^pg(-pool)?$/,
    through: /pool\.connect$/i,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  {
    ...handle,
    starts: ["getConnection"],
    ...lettingGo("release", "destroy", "releaseConnection", "end", "close"),
    ...checkedOut,
    module: MYSQL,
    receiver: /pool$/i,
    usedFor: SQL_CLIENT,
  },
  {
    ...client,
    starts: ["createConnection", "createPool"],
    ...lettingGo("end", "destroy", "close"),
    module: MYSQL,
  },
  {
    ...client,
    starts: ["new"],
    ...lettingGo("end"),
    opensBy: "connect",
    module: /^pg$/,
    through: /\.Client$/,
  },
  {
    ...result,
    starts: ["new"],
    ...lettingGo("close"),
    leaves: "the database stays open",
    expectsStop: true,
    module: /^better-sqlite3$/,
  },
  { ...client, starts: ["PrismaClient"], ...lettingGo("$disconnect") },
  { ...client, starts: ["new"], ...lettingGo("end"), module: /^pg$/, through: /\.Pool$/ },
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
    through: /^ioredis$|\.(Redis|Cluster)$/,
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
  {
    ...client,
    starts: ["DataSource"],
    ...lettingGo("destroy"),
    opensBy: "initialize",
    module: /^typeorm$/,
  },
  { ...handle, starts: ["createQueryRunner"], ...lettingGo("release"), ...checkedOut },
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
    ...uncommitted,
  },
  // Sequelize and Knex
  {
    ...handle,
    starts: ["transaction"],
    stops: ["commit", "rollback"],
    publishing: ["commit"],
    afterFailure: ["rollback"],
    rollbacks: { commit: "rollback" },
    ...uncommitted,
    module: /^(sequelize|knex)/,
    // A Knex transaction is itself a function, which builds a query.
    through: /\.transaction$/,
    receiver: /sequelize|knex/i,
  },
];
