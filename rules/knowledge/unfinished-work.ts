/** These run a function after the one that calls them has ended. */
export const SCHEDULES =
  /^(setTimeout|setInterval|setImmediate|queueMicrotask|nextTick|requestAnimationFrame|requestIdleCallback)$|^_?(schedule|retry|enqueue|requeue|reconnect)/;

/** These reject while some of the promises that they were given still run. */
export const REJECTS_EARLY = /^Promise\.(all|race)$/;

/** A function's name, or the start of an SQL text. */
export const BEGINS_TRANSACTION = /^\s*(begin|start)[ _]?(transaction|tx\b)/i;
/** Without a commit, these may begin anything. */
export const MAY_BEGIN_TRANSACTION = /^\s*begin/i;
export const COMMITS = /^\s*commit/i;
export const ROLLS_BACK = /^\s*(rollback|abort)/i;

/** These end a handle, and with it all that was started on it. To put it back in a pool does not. */
export const ENDS_DEPENDENTS = /^(close|end|destroy|terminate|kill|disconnect|dispose)(Sync)?$/;

/** These let other code go on, which may then find that a flag is still up. */
export const WAKES_OTHERS =
  /^_?(resolve|reject|emit|fire|trigger|notify\w*|publish|dispatch\w*|next|queueMicrotask|nextTick)$/;

/** Of those, these are sure to run other code within a tick. */
export const WAKES_NEXT_TICK = /^_?(resolve|reject|queueMicrotask|nextTick)$/;

/** The listeners of these events run after a failure that nothing has caught. */
export const FAILURE_EVENT = /^(uncaughtException(Monitor)?|unhandled[Rr]ejection|exit)$/;

export const ONE_SHOT_TIMER = /^setTimeout$/;
/** A timer that does no more than this has nothing left to do once its work has failed. */
export const GIVES_UP = /^_?(abort|cancel|reject)/;

/** These make pending work reject. */
export const CANCELS = /^(abort|cancel)$/;
