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

/** A comment that tells a step of the cache, rather than a reason for it. */
export const TELLS_STEP =
  /^\W*(check|return|store|cache|save|clear|clean|create|reset|remove|delete|set|add|put|look|try|use|reuse|get|if|already|otherwise|not|no|first|only|wait)\b/i;

/** A comment that says that the statement below it keeps a result. */
export const TELLS_OF_KEEPING =
  /\b(cach(e|ed|ing)|stor(e|ing)|memoi[sz]e|in-?flight|new .*promise)\b/i;

/** A decorator with which a project keeps results in its own way. */
export const CACHING_DECORATOR = /cache|memo|lazy/i;

/** A tag that puts a declaration in a library's reviewed API. */
export const RELEASE_TAG = /@(public|beta|alpha)\b/;

export const PARSES_TEXT = /^JSON\.parse$/;

/** These give neither `null` nor `undefined`. */
export const GIVES_PRIMITIVE =
  /^(String|Number|Boolean|BigInt|parse(Int|Float)|Math\.\w+|Date\.now)$/;
