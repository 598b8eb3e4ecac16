// How libraries run the functions that they are given.

/** The first parameter of a callback that Node's convention calls once, with an error or a result. */
export const ERROR_PARAMETER =
  /^_?(e|er|err|error|ex|fault|failure|[a-z]\w*(Err|Error)|err(or)?\d)$/;

/** These call a function again and again, so one run that releases nothing is no miss. */
export const REPEATS_CALLBACK =
  /^(on|once|add\w*Listener|prependListener|subscribe|listen|observe|watch|each\w*|forEach|map|flatMap|filter|find\w*|some|every|reduce|sort)$|^on[A-Z]/;

/** These keep a function for later, or make another of it. */
export const KEEPS_CALLBACK =
  /^\$?(use|register|create|define|debounce|throttle|bind|add|set|watch|on)(?![a-z])/;

/** These run a function once, at once, inside some scope, and pass on its result. */
export const RUNS_IN_SCOPE =
  /^(with|with[A-Z]\w*|run|runIn[A-Z]\w*|runOutsideAngular|batch|untracked)$/;

/** The options by which a request reports how it went: `ajax({ success, error, complete })`. */
export const OUTCOME = {
  success: /^(success|onSuccess|onCompleted)$/,
  failure: /^(error|fail(ure)?|on(Error|Fail(ure|ed)?))$/,
  either: /^(complete|always|finally|on(Settled|Finish|Finally))$/,
};

/** These only declare a request. Its handlers run for the calls that are made later. */
export const DECLARES_REQUEST = /^(use|create|define)[A-Z]/;

/** The links of a chain, by what each amounts to. jQuery's have names of their own. */
export const CHAIN_LINKS: ReadonlyMap<string, "then" | "catch" | "finally"> = new Map([
  ["then", "then"],
  ["catch", "catch"],
  ["finally", "finally"],
  ["done", "then"],
  ["fail", "catch"],
  ["always", "finally"],
]);

/** Observables, as RxJS has them. */
export const STREAM = {
  subscribe: "subscribe",
  pipe: "pipe",
  /** Runs however the stream ends. */
  finalize: /^finali[sz]e$/,
  /** Takes an observer, or its three functions, as `subscribe` does. */
  observes: /^tap$/,
  /** Its function gets each value. */
  transforms: /^(map|switchMap|mergeMap|concatMap|exhaustMap)$/,
  /** Its function gives a stream, whose error becomes that of the whole. */
  flattens: /^(switchMap|mergeMap|concatMap|exhaustMap)$/,
  /** Its function gets the error, and gives a stream to go on with. */
  recovers: /^catchError$/,
  rethrows: /^throwError$/,
  /** Streams of events or state, which have no error to deliver. */
  neverFails:
    /^(of|timer|interval|fromEvent|select|observe|afterClosed|afterOpened|beforeClosed|afterDismissed|onAction|backdropClick|asObservable|toObservable|instant|stream)$|^translat|dialog|modal|confirm/i,
};
