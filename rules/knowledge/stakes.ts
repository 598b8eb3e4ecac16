// Where a failure ends the run, and takes all that is open with it.

export const TEST_RUNNER = /^[fx]?(it|test|specify|describe|suite|(before|after)(Each|All)?)$/;

/** Paths are relative to their package. */
export const TEST_FILE =
  /(^|\/)((\w+-)?tests?|specs?|__tests__|__mocks__|__fixtures__|fixtures|([\w-]+-)?e2e|cypress|playwright|test-?utils?|benchmarks?)\/|[.-](test|spec|e2e|cy|bench(mark)?|stories)\.\w+$|(test[-.]?(setup|helpers?)|setup[-.]?tests?)\.\w+$/i;

/** The folder of a package in a workspace. */
export const TEST_PACKAGE =
  /^(([\w-]+-)?(tests|testing|e2e)|e2e-\w+|test-?(utils|helpers|containers))$/;
export const COMMAND_PACKAGE = /^(\w+-)?cli$|^scripts$/;

export const SCRIPT_FILE =
  /^(scripts?|bin|tools|examples?|\.github)\/|(^|\/)migrations\/|(^|\/)(gulpfile|gruntfile|(vite|webpack|rollup)\.config[\w.-]*|seed(-[\w-]+)?|migrate)\.\w+$/i;

/** Libraries that parse a command line. A failure in one of their commands ends the process. */
export const COMMAND_LINE =
  /^(commander|@commander-js\/.*|yargs|cac|citty|meow|sade|clipanion|@oclif\/.*|nest-commander)$/;

export const ENTRY_POINT = /^(main|run|bootstrap|start|startServer)$/;

export const ENDS_PROCESS = /\bprocess\.exit(Code)?\b|\bDeno\.exit\b/;

/** A condition that holds when the work was called off, or a newer call has taken over. */
export const CALLED_OFF = /cancel|abort|stale|supersed|latest|ignore/i;

/** A condition on whether the owner, or its view, is still there. */
export const OWNER_STATE = /mounted|alive|disposed|destroyed|stopped|closed|shut(ting)?down/i;

/** A call or an assignment after which a view is gone, and nobody sees its state. */
export const LEAVES_VIEW =
  /(^|\.)(on(Finished|Close|Done|Success|Complete|Dismiss)|close\w*|dismiss\w*|hide(Modal|Dialog)|navigate\w*|redirect\w*|goTo|goto|goBack|reload)$|(router|history|navigation|location)\.(push|replace|assign|back|go)$|(^|\.)location(\.href)?$/i;

/** A word in a call or an assignment that tells the user, or a log, that something went wrong. */
export const TELLS_OF_FAILURE = /error|warn|fail|toast|alert|notif|snackbar/i;

/** A prop through which a component calls its parent. */
export const HANDLER_PROP = /^on[A-Z]/;

/** A file that has both of these sees to the failure of every request. */
export const CATCHES_ALL_REQUESTS = {
  declares: ["HttpInterceptor", "HttpInterceptorFn"],
  handles: /\bcatchError\b/,
};
