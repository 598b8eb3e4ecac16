/** These serialise a function, and run it in a page, a worker or a database. */
export const SENDS_FUNCTION =
  /^(evaluate(Handle|All|OnNewDocument|Async)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?(Script)?|executeObsidian|ClientFunction|mapReduce|runOnUI|useWebWorkerFn|useWorker|workerize|greenlet|serialize)$/;

/** A directive that has a bundler cut the function out of its file. */
export const EXTRACTING_DIRECTIVE = /^(worklet|use dom|use gpu)$/;
