// What is known of promises whose code cannot be read.

export interface Api {
  /** The package, as it is imported. Without one, the path counts wherever it comes from. */
  module?: RegExp;
  /** The names from the package's export to the call, joined by dots. Without them, all of it. */
  path?: RegExp;
}

/** These reject when the network, the disk or the input is bad. */
export const DOES_IO: readonly Api[] = [
  { path: /^((window|globalThis|self)\.)?\$?fetch$|\.(json|arrayBuffer|blob|formData)$/ },
  { path: /\.(unwrap|throwOnError|mutateAsync|fetchQuery)$/ },
  { module: /^(axios|ky|got|ofetch|superagent|undici|node-fetch|cross-fetch)$/ },
  { module: /^(fs|fs\/promises|fs-extra|stream\/promises)$/, path: /^(?!(pathE|e)xists$)/ },
];

/** These give a failure as a value, or have none. */
export const NEVER_REJECTS: readonly Api[] = [
  { module: /^(fp-ts|neverthrow|true-myth|ts-results(-es)?|await-to-js)(\/|$)/ },
  { module: /^(urql|@urql\/|@supabase\/|better-auth\/(react|vue|svelte|client))/ },
  // A dispatched thunk or mutation rejects only through `unwrap()`.
  { module: /^@reduxjs\/toolkit(\/|$)/ },
  {
    module: /^(react-query|@tanstack\/\w+-query|@tanstack\/query-core|@trpc\/.*query)$/,
    path: /\.(refetch|fetch(Next|Previous)Page|prefetch\w*|invalidate|reset|cancel|(invalidate|refetch|reset|cancel)Queries)$/,
  },
  { module: /^(timers\/promises|delay|sweetalert2|@ionic\/.*|async-mutex)$/, path: /^(?!.*run)/ },
  { module: /^(vue-router|next\/(router|navigation)|@angular\/router|\$app\/navigation)$/ },
  { module: /^(react-hook-form|vee-validate)$/, path: /\.(trigger|validate)$/ },
  { path: /(^|\.)(\$?nextTick|tick|use(Lazy)?(Fetch|AsyncData)|navigateTo|pathExists)$/ },
  { path: /(^|\.)(invalidateQueries|safeParseAsync|fonts\.ready)$/ },
  // A prompt or a dialog answers with nothing when it is dismissed.
  { path: /^(window\.)?(prompt|confirm|alert)$|(^|\.)(afterClosed|on(Did|Will)Dismiss)$/ },
  {
    path: /(^|\.)show((Information|Warning|Error)Message|QuickPick|InputBox|(Open|Save)Dialog|MessageBox)$/,
  },
  { path: /(^|\.)((sleep|delay)(Async)?|setImmediate|animationFrame)$|^(wait|setTimeout)$/ },
  { path: /(mutex|lock)\.(lock|acquire)$/i },
];

/** It runs a function that it is given, and passes on its result. An action is handed back. */
export const DISPATCH = /^dispatch$/;
/** A saga's effects that only write to and read its store. */
export const STORE_EFFECT = /^(put|select)$/;

/** A result that stands for either success or failure. */
export const RESULT = {
  type: /^(Either|TaskEither|Result|AsyncResult|ResultAsync|PromiseSettledResult)$/,
  /** A property or a variable that holds the failure. */
  error: /^(err|error|[a-z]\w*Error)$/,
  /** A property, a method or a function that tells which of the two it is. */
  test: /^(err|error|errors|success|left|is(Left|Right|Err|Ok|Error|Failure|Success))$/,
};
