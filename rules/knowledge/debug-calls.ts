// Calls that exist for the developer, and the checks that switch them off. Names are dotted paths.

/** Minifiers and build presets remove these with their arguments. */
export const STRIPPED_CALL = /(^|\.)console\.(assert|debug)$/;

/** Only builds that drop all of `console` remove these. */
export const SOMETIMES_STRIPPED_CALL = /(^|\.)console\.(log|info|trace|table|dir)$/;

/** The last name of a call that only tells or asserts something. */
export const LOG_CALL =
  /^_?(log|debug|trace|verbose|info|warn|warning|error|table|dir|assert|invariant|(debug|trace|dev)Log|log(Debug|Trace|Verbose))_?$/;

/** A switch that is on in development. */
export const DEVELOPMENT_SWITCH =
  /(^|\.)[_#]*(is_?)?(dev|development|debug|debugging|verbose|trace)(_?(mode|env|build|enabled|logging))?_*$/i;

export const PRODUCTION_SWITCH = /(^|\.)[_#]*(is_?)?prod(uction)?(_?(mode|env|build))?_*$/i;

/** What the name of the build's mode is compared with. */
export const PRODUCTION_MODE = /^prod(uction)?$/;
export const DEVELOPMENT_MODE = /^(dev|development|debug)$/;

/** Methods that take something out of their receiver, or move it on. */
export const TAKING_METHOD = /^(shift|pop|splice|delete|clear|next|dequeue)$/;

export const ADDING_METHOD = /^(push|unshift|enqueue)$/;

/** These change a `Map` or a `Set`. On a date, a vector or an immutable collection they make a new one. */
export const COLLECTION_METHOD = /^(add|set)$/;

/** These change an array, though a log seldom means them to. */
export const ORDERING_METHOD = /^(sort|reverse)$/;
