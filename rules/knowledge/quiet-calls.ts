// Calls that settle no promise and run no code of the program's, but for a callback written in them.

export const QUIET_GLOBAL =
  /^(console|JSON|Math|Date|Object|Array|String|Number|Boolean|performance|localStorage|sessionStorage|parse(Int|Float)|(set|clear)(Timeout|Interval)|\w*Error|Map|Set|URL)$/;

export const QUIET_METHOD =
  /^(push|pop|shift|unshift|splice|slice|concat|join|includes|indexOf|at|get|set|has|add|delete|clear|keys|values|entries|trim|split|replace|startsWith|endsWith|to(String|Fixed|ISOString|LowerCase|UpperCase)|getTime)$/;

/** These run what they are given. */
export const ITERATES = /^(forEach|map|flatMap|filter|find|findIndex|some|every|reduce|sort)$/;

/** A write to one of these properties notifies those who watch a ref or a signal. */
export const NOTIFYING_PROPERTY = /^value$/;
