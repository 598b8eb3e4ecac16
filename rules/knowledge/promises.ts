// What is known of promises whose code cannot be read.

export interface Api {
  /** The package, as it is imported. Without one, the path counts wherever it comes from. */
  module?: RegExp;
  /** The names from the package's export to the call, joined by dots. Without them, all of it. */
  path?: RegExp;
  /** The text of the callee, for a chain of calls that has no plain path. */
  text?: RegExp;
  /** With more, the name means something else, or the call takes work or a signal. */
  maxArguments?: number;
}

/** These reject when the network or the input is bad. */
export const DOES_IO: readonly Api[] = [
  { path: /^((window|globalThis|self)\.)?\$?fetch$/ },
  { path: /\.(json|arrayBuffer|blob|formData)$/, maxArguments: 0 },
  { path: /\.(unwrap|throwOnError|mutateAsync|fetchQuery)$/ },
  {
    module:
      /^(axios|ky|got|ofetch|superagent|undici|node-fetch|cross-fetch|@angular\/common\/http)$/,
  },
];

/** These reject when a file is missing or the disk is bad. */
export const USES_DISK: readonly Api[] = [
  { module: /^(fs|fs\/promises|fs-extra|stream\/promises)$/, path: /^(?!(pathE|e)xists$)/ },
];

/** A word in the path of a call that leaves the process, whatever the project has of that name. */
export const GOES_OUT =
  /^(api|client|http|axios|apollo|ajax|rpc|sdk|db|conn|connection|pool|cursor|fs|query|request|upload|download)$/;

/** What comes from these only passes through them: props, state and context. */
export const VIEW_LIBRARY = /^(p?react|vue|svelte|solid-js)$/;

export const DECLARES_PROPS = /^(defineProps|withDefaults|\$props)$/;
export const CHILD_BY_REF = /(^|\.)\$refs\./;

/** These give a failure as a value, or have none. */
export const NEVER_REJECTS: readonly Api[] = [
  { module: /^(fs|fs\/promises|fs-extra)$/, path: /\.is[A-Z]\w*$|Stream\.\w+$/ },
  { module: /^(fp-ts|neverthrow|true-myth|ts-results(-es)?|await-to-js)(\/|$)/ },
  { module: /^(urql|@urql\/|@supabase\/|better-auth\/(react|vue|svelte|client))/ },
  { module: /^rxjs$/, path: /^(of|timer|interval|fromEvent|(Behavior|Replay)?Subject)(\.|$)/ },
  { module: /^(path|url|os|lodash(-es)?|date-fns|dayjs|uuid|sonner)(\/|$)/ },
  { module: /^swr$/, path: /(^|\.)mutate$/, maxArguments: 1 },
  { module: /^swr\/infinite$/, path: /(^|\.)(mutate|setSize)$/, maxArguments: 1 },
  // A dispatched thunk or mutation rejects only through `unwrap()`.
  { module: /^@reduxjs\/toolkit(\/|$)/ },
  {
    module: /^(react-query|@tanstack\/\w+-query|@tanstack\/query-core|@trpc\/(.*query|next))$/,
    path: /(^|\.)(useMutation\.mutate|refetch|fetch(Next|Previous)Page|prefetch\w*|invalidate|reset|cancel|(invalidate|refetch|reset|cancel)Queries)$/,
  },
  { module: /^(timers\/promises|delay|sweetalert2|@ionic\/.*|async-mutex)$/, path: /^(?!.*run)/ },
  { module: /^(vue-router|next\/(router|navigation)|@angular\/router|\$app\/navigation)$/ },
  { module: /^(react-hook-form|vee-validate)$/, path: /\.(trigger|validate)$/ },
  {
    path: /^(tick|this\.setState)$|(^|\.)(\$?nextTick|use(Lazy)?(Fetch|AsyncData)|navigateTo|pathExists)$/,
  },
  {
    path: /(^|\.)(invalidateQueries|prefetchQuery|safeParseAsync|fonts\.ready|cacheEntryRemoved)$/,
  },
  // The end of a jQuery animation.
  { path: /\.promise$/, text: /^(this\.)?\$(?!\.|http)/, maxArguments: 0 },
  // A prompt or a dialog answers with nothing when it is dismissed.
  { path: /^(window\.)?(prompt|confirm|alert)$|(^|\.)(afterClosed|on(Did|Will)Dismiss)$/ },
  {
    path: /(^|\.)show((Information|Warning|Error)Message|QuickPick|InputBox|(Open|Save)Dialog|MessageBox)$/,
  },
  {
    path: /(^|\.)((sleep|delay)(Async)?|setImmediate|animationFrame)$|^(wait|setTimeout)$/,
    maxArguments: 1,
  },
  { path: /(mutex|lock)\.(lock|acquire)$/i, maxArguments: 0 },
];

/** These fail too seldom for their callers to plan for it: they work on the device, or catch on the server. */
export const SELDOM_REJECTS: readonly Api[] = [
  { path: /(^|\.)ipcRenderer\.invoke$/ },
  { module: /^(next-safe-action|next-auth\/react|(react-)?i18next|@ngx-translate\/core)$/ },
  { module: /^(dexie|idb|idb-keyval|localforage)$/ },
  { module: /(^|\/)(async-storage|expo-(secure-store|haptics|clipboard)|next\/headers)$/ },
  { path: /(^|\.)(storage\.(local|sync|session)|(global|workspace)State)\.\w+$|subtle\.digest$/ },
];

/** The directive of a module whose functions React runs on the server. */
export const SERVER_ACTIONS = "use server";

/** What a preload script calls to put its IPC functions on `window`. */
export const EXPOSES_BRIDGE = "exposeInMainWorld";

/** The class, or the test, that takes in every failure of a request. */
export const REQUEST_ERROR =
  /(Client|Http|HTTP|Api|API|Axios|Request|Fetch|Response)(Error|Exception)(Response)?$/;

/** These turn a stream into a promise. */
export const AWAITS_STREAM = /^(firstValueFrom|lastValueFrom|toPromise)$/;

/** It runs a function that it is given, and passes on its result. An action is handed back. */
export const DISPATCH = /^dispatch$/;
/** What a thunk is given. */
export const THUNK_ARGUMENTS = ["dispatch", "getState"];
/** A saga's effects that only write to and read its store. */
export const STORE_EFFECT = /^(put|select)$/;

/** A result that stands for either success or failure. */
export const RESULT = {
  type: /^(Either|TaskEither|Result|AsyncResult|ResultAsync|PromiseSettledResult)$/,
  /** A property or a variable that holds the failure. */
  error: /^(err|error|[a-z]\w*Error)$/,
  /** What a field of it is compared with. */
  outcome: /^(success|ok|error|failed|failure)$/,
  /** A property, a method or a function that tells which of the two it is. */
  test: /^(err|error|errors|success|left|is(Left|Right|Err|Ok|Error|Failure|Success))$/,
};
