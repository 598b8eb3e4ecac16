// What reaches an object's fields, or a signature's classes, without naming them.

/** Calls that read, copy or fix all the fields of an object that they are given. */
export const TAKES_ALL_FIELDS =
  /^(Object\.(?!(is|getPrototypeOf|setPrototypeOf|definePropert(y|ies))$)\w+|Reflect\.ownKeys|JSON\.stringify|console\.\w+)$|(^|\.)(\w*[cC]lone\w*|(deep|shallow)?[cC]opy|assign\w*|extend|merge\w*|omit\w*|serialize|inspect|\w*[eE]quals?|make(Auto)?Observable|\w+ToPlain)$/;

/** The methods of a collection that put an object in, and those that give its objects back. */
export const STORES_ARGUMENT = /^(push|unshift|set|add)$/;
export const LISTS_ITEMS = /^(values|entries|get|at|find|filter|slice)$/;

/** A copy of `this`, in the text of a file that has not been parsed. */
export const COPIES_THIS =
  /\.\.\.this\b(?![.[])|\bin this\s*\)|(Object\.\w+|stringify|[cC]lone\w*|assign\w*|merge\w*)\([^;]*\bthis\s*[,)]/;

/** The text ahead of an object whose fields are all read. */
export const TAKES_NEXT_WHOLE =
  /\.\.\.|\b(Object\.(keys|entries|values|assign|freeze|create)|stringify|\w*[cC]lone\w*|\w*[eE]qual|console\.\w+)\((?:[^;]*,\s*)?/;

/** Calls that reach a member by a name in a string or an object. */
export const REACHES_BY_NAME =
  /\b(Reflect\.\w+|Object\.(assign|definePropert\w+)|spyOn|replaceProperty|stub|toHaveProperty|toMatchObject|__[gs]et__)\b/;

/** Types that every engine has as a value, or that are no values at all. Metadata can name them. */
export const SAFE_IN_METADATA =
  /^(Promise(Like)?|(Readonly)?(Array|Map|Set)|Weak(Map|Set)|Date|RegExp|Error|Function|Object|Uint8Array|ArrayBuffer|Record|Partial|Required|Readonly|Pick|Omit|NonNullable|Awaited|ReturnType|(Async)?Iterable|ArrayLike)$/;

/** Files that can mention a member, besides scripts. */
export const TEMPLATE_EXTENSIONS = ["html", "vue", "svelte", "astro", "hbs", "ejs", "pug", "mdx"];

/** Folders of what is installed or generated. */
export const UNSEARCHED_FOLDERS = ["node_modules", "dist", "coverage"];

/** Unlike a test of `constructor.name`, this tells a wrapper from the async function in it. */
export const DETECTS_NATIVE_ASYNC = {
  word: "isAsyncFunction",
  use: /\btypes\.isAsyncFunction\b|util\/types["']/,
};
