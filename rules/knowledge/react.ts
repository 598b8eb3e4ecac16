export const COMPONENT_WRAPPER = /^(memo|forwardRef|observer)$/;
export const COMPONENT_OR_HOOK_NAME = /^(use[A-Z0-9]|[A-Z])/;
export const HOOK_CALL = /^use[A-Z]/;

/** The files in which React Compiler can be switched on. */
export const COMPILER_HOST_CONFIG =
  /^((vite|next|babel|webpack|rsbuild|rspack|astro|app|electron\.vite)\.config\.|\.babelrc|app\.json$)/;
export const COMPILER_PACKAGE = "babel-plugin-react-compiler";
export const COMPILER_ON =
  /(babel-plugin-|["'])react-compiler|reactCompiler(?!\W+false)|\breact\(\{[^}]*\bcompiler\W+(true|\{)/;
export const COMPILER_OFF = /reactCompiler\W+false/;

/** The directive that keeps the compiler out of a function or a file. */
export const COMPILER_OPT_OUT = "use no memo";
