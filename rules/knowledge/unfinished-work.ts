/** These run a function after the one that calls them has ended. */
export const SCHEDULES =
  /^(setTimeout|setInterval|setImmediate|queueMicrotask|nextTick|requestAnimationFrame|requestIdleCallback)$|^_?(schedule|retry|enqueue|requeue|reconnect)/;

/** These reject while some of the promises that they were given still run. */
export const REJECTS_EARLY = /^Promise\.(all|race)$/;

/** A function's name, or the start of an SQL text. */
export const BEGINS_TRANSACTION = /^\s*(begin|start[ _]?(transaction|tx))/i;
export const COMMITS = /^\s*commit/i;
export const ROLLS_BACK = /^\s*(rollback|abort)/i;
