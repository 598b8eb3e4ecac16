/** These give a promise that has `finally`. Those of jQuery, VS Code and many query builders have not. */
export const GIVES_PROMISE = {
  global: /^(fetch|Promise|navigator|caches|crypto)$/,
  module:
    /^(axios|ky|got|ofetch|node-fetch|cross-fetch|undici|bluebird|(fs|dns|timers|stream)\/promises)$/,
};

export const RXJS = {
  module: /^rxjs($|\/)/,
  /** The packages whose streams are those of RxJS. */
  builtOn: /^(rxjs($|\/)|@angular\/|@ngrx\/|@nestjs\/)/,
  finalize: "finalize",
  operators: "rxjs/operators",
  root: "rxjs",
  /** From this version on, the root exports the operators too. */
  rootHasOperators: 7.02,
  /** Their streams give one value and complete at once. */
  answersOnce: /^(@angular\/common\/http|@nestjs\/axios|rxjs\/(ajax|fetch))$/,
  joins: /^forkJoin$/,
  /** After these there is one value at most, whatever came before. `take` has to be given 1. */
  keepsOne: /^(first|last|take|toArray|reduce)$/,
  /** These end the stream when something else happens. */
  cancels: /^(takeUntil|takeWhile|until)/,
  /** These pass on each value, add none, and do not end the stream early. */
  keepsCount: /^(map|tap|retry|timeout|finalize)$/,
};
