// The files in which a project sets up its linter, its formatter and its dependencies.

export const PRETTIER = {
  name: "prettier",
  configFile: /^(\.prettierrc|prettier\.config\.|\.prettierignore$)/,
};
export const PRETTIER_IGNORE_FILE = ".prettierignore";

export const BIOME = { name: "@biomejs/biome", configFile: /^\.?biome\.jsonc?$/ };

export const OXLINT = { name: "oxlint", configFile: /^(\.oxlintrc\.jsonc?|oxlint\.config\.m?ts)$/ };
export const OXLINT_STARTER_FILE = ".oxlintrc.json";

export const OLD_ESLINT_CONFIG = /^\.eslintrc/;
export const ESLINT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;

/** What installing a package changes, and the compiler's configs. */
export const PROJECT_FILE =
  /^(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|bun\.lockb?|tsconfig(\..*)?\.json)$/;

/** A comment that governs the next line, and one that governs its own. */
export const NEXT_LINE_DIRECTIVE = /@ts-(expect-error|ignore)|-disable-next-line/;
export const SAME_LINE_DIRECTIVE = /-disable-line/;

/** Tests, scripts and tool configs get a runtime of their own only when a migration needs one. */
export const SIDE_FILE =
  /(^|\/)(\.|(tests?|__tests__|spec|e2e|scripts?|examples?|docs?|dist|fixtures)\/)|\.(config|conf|test|spec)\.\w+$/;
