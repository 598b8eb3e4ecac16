// The words of hand-rolled caches.

/** A call of one of these gives a promise, and takes its receiver to be one. */
export const PROMISE_LINK = /^(then|catch|finally)$/;

/** Words in the name of a cache that say nothing of the value. */
export const CACHE_WORD = /^(cached?|memo|memoized|lazy|shared|by)$/;

/** These give an array or another object, whatever they are called on or with. */
export const MAKES_OBJECT =
  /\.(map|flatMap|filter|split|sort|reverse|toSorted|bind|createElement)$|^(Array\.from|Object\.(keys|values|entries|fromEntries|assign|create)|Promise\.\w+)$/;

/** Words that cannot name a variable. */
export const RESERVED_WORD =
  /^(arguments|await|case|class|const|default|delete|enum|eval|export|function|import|in|interface|let|new|package|private|protected|public|static|switch|var)$/;
