/** Functions that tell the compiler something about their argument. */
export const ASSERTS = /^(assert|invariant)/;

/** Methods that end the use of any value. */
export const DISPOSES =
  /^(dispose|close|release|destroy|unsubscribe|terminate|disconnect|cleanup|end|stop)$/;

/** Disposable, but commonly and harmlessly left to finish by themselves. */
export const SELF_ENDING =
  /Iterator|Generator|^(Timeout|Immediate|ChildProcess|Server|Socket)|Stream|Cursor|Interface|Worker|Mock|Spy/;

/** Anything else may be handing out an object that it still owns. */
export const CREATES = /^(create|open|make|acquire|connect|start|begin|new|build|lock)/i;

/** After one of these, a disposable value is taken care of. */
export const MAY_RELEASE =
  /dispose|close|end|release|destroy|stop|terminate|disconnect|abort|move|^on$|^once$/i;

export const PUBLISHES = /^(commit|succeed|publish|submit|(end|finish)Transaction)/i;
export const SUCCESS_WORDS = /succe|done|complet|finish|saved|ready|\bok\b/i;

/** On something that is being written, these say that it is whole. */
export const FINISHES = /^(end|finish|close)/i;
export const WRITES_OUT =
  /stream|writ|^res(ponse)?$|^req(uest)?$|output|^out$|upload|archive|zip|doc$/i;

/** A library's value whose `[Symbol.asyncDispose]` only awaits one of its methods. */
export interface KnownDisposable {
  module: RegExp;
  /** The function or class that makes it. */
  maker: RegExp;
  stop: string;
  /** The package that declares the disposer, where that is not the module, and its first version to do so, as major + minor / 100. */
  typesIn?: string;
  since: number;
}

export const KNOWN_DISPOSABLES: readonly KnownDisposable[] = [
  {
    module: /^fs(\/promises)?$/,
    maker: /^open$/,
    stop: "close",
    typesIn: "@types/node",
    since: 20.05,
  },
  {
    module: /^(playwright(-core)?|@playwright\/test)$/,
    maker: /^(launch|launchPersistentContext|newContext|newPage)$/,
    stop: "close",
    since: 1.4,
  },
];

/** Built-in methods that only make one value of another. */
export const CONVERTS =
  /^(toString|toFixed|trim|slice|subarray|at|split|join|includes|equals|parse|stringify|read(U?Int|Float|Double)\w*)$/;
