// What is known of calls by their names. It applies only where there is no body to read.

function words(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

/** These methods call their function arguments at once, and fail only if those do. */
export const RUNS_CALLBACK_AT_ONCE = words(`forEach map flatMap filter find findIndex findLast
  findLastIndex some every reduce sort toSorted from replace replaceAll`);

/** These put an argument where it outlives the call. */
export const KEEPS_ARGUMENT =
  /^_?(add|push|unshift|set|register|track|attach|adopt|use|defer|enqueue|resolve|emit|next|bind|assign)$/;
