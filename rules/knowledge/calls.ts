// What is known of plain calls by their names. It applies only where there is no body to read.

function words(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

/** These methods call their function arguments at once, and fail only if those do. */
export const RUNS_CALLBACK_AT_ONCE = words(`forEach map flatMap filter find findIndex findLast
  findLastIndex some every reduce sort toSorted from replace replaceAll`);
/** Of those, the ones whose first argument is no function. */
export const TAKES_DATA_FIRST = words("from replace replaceAll");

/** These put an argument where it outlives the call. */
export const KEEPS_ARGUMENT =
  /^_?(add|push|unshift|set|register|track|attach|adopt|use|defer|enqueue|resolve|emit|next|bind|assign)$/;

/** Globals that do not throw in working programs, and neither do their methods. */
export const SAFE_GLOBALS = words(`String Number Boolean Symbol Array Object Promise Math Date
  console performance parseInt parseFloat isNaN isFinite setTimeout setInterval setImmediate
  clearTimeout clearInterval clearImmediate queueMicrotask requestAnimationFrame
  cancelAnimationFrame alert confirm prompt Map Set WeakMap WeakSet WeakRef AbortController
  DisposableStack AsyncDisposableStack TextEncoder TextDecoder`);
export const SAFE_CONSTRUCTOR = /(Error|Event|\dArray)$/;

/** Methods of arrays, strings and numbers. They give no promise. */
export const VALUE_METHODS = words(`pop shift unshift slice splice concat join reverse includes
  indexOf lastIndexOf at flat fill trim trimStart trimEnd toLowerCase toUpperCase startsWith
  endsWith split substring substr charAt charCodeAt padStart padEnd toString toFixed getTime test
  match bind stringify replace replaceAll`);

/** Methods of collections, events, elements and spans. Awaited, the same names can be real work. */
export const SAFE_METHODS = words(`push first last peek get set add has delete clear keys values
  entries enqueue dequeue hrtime nextTick preventDefault stopPropagation addEventListener
  removeEventListener on once off addListener removeListener appendChild removeChild unref abort
  cancel dispose querySelector querySelectorAll closest createElement show hide focus blur
  setState setAttribute setAttributes addEvent setStatus recordException`);

export const CANVAS_METHODS = words(`setTransform resetTransform beginPath closePath moveTo lineTo
  arc arcTo ellipse rect roundRect bezierCurveTo quadraticCurveTo stroke clip fillRect strokeRect
  clearRect fillText strokeText measureText drawImage putImageData setLineDash
  createLinearGradient createRadialGradient createPattern addColorStop`);
/** On anything but a canvas, these can be real work. */
export const CANVAS_STATE_METHODS = words("save restore translate rotate scale transform");
export const CANVAS = /ctx|context|canvas/i;

/** By the whole path: predicates, getters, the clock, translation, class lists and output. */
export const SAFE_PATH =
  /(^|\.)(_?(is|has|can|should)[A-Z]\w*|now|_?t|\$t|gettext|formatMessage)$|\.get[A-Z]\w*$|classList\.\w+$|std(out|err)\.write$/;
export const STATE_SETTER = /^set[A-Z]/;

export const PARSES = {
  path: /^(JSON\.parse|decodeURI(Component)?|atob|URL|RegExp|BigInt)$/,
  /** The packages whose `parse()` throws on a value that does not fit. */
  schemas: /^(zod|valibot)(\/|$)/,
  /** The properties that hold text as a user, a file or a socket gave it. */
  rawText: /^(value|data|result|body|stdout|\w*([Tt]ext|[Cc]ontent|[Ii]nput|[Jj]son|[Uu]rl))$/,
};
export const SAYS_IT_THROWS = /Or(Throw|Fail)$|^throw[A-Z]/;
/** What a function throws that only holds the place of the real one. */
export const NOT_IMPLEMENTED = /(not |un)implemented|NotImplemented|abstract|overrid|subclass/i;
/** Node's blocking I/O. */
export const BLOCKING = {
  module: /^(fs|fs-extra|child_process|zlib)$|^$/,
  name: /^(?!exists)\w+Sync$/,
};

/** The method by which a job that was taken from a queue is run. */
export const RUNS_JOB =
  /^(call|apply|run|exec|execute|perform|invoke|callback|cb|fn|func|handler|listener)$/;

export const LOGGING = {
  /** A function or an own method. */
  alone:
    /^[_#]?(log|debug|trace|warn)$|^log(Error|Warn(ing)?|Info|Debug|Verbose|Message|Progress|Success)$/,
  /** Any method of such an object. */
  logger: /^[_#]?(console|log|debug|trace|warn|.*logger)$|Log$/i,
  /** An object of which only the methods named after a level log. */
  likeLogger: /log/i,
  level: /^(log|trace|debug|info|warn|warning|error|verbose)$/,
};

export const ENDS_PROCESS = {
  path: /^(process\.(exit|abort)|Deno\.exit)$/,
  module: /^(node:)?process$/,
  /** Among the functions that never return, the ones that do not throw either. */
  name: /exit|die|fatal|quit|terminate/i,
};

/** These search a collection, and may find nothing. */
export const LOOKS_UP = /^(get|has|find\w*|indexOf)$/;
