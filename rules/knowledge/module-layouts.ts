/** An import prefix that a framework or its usual template sets up outside any committed tsconfig. */
export interface FrameworkAlias {
  prefix: string;
  /** Where it may lead from the root of a package, the likeliest first. */
  folders: readonly string[];
}

export const FRAMEWORK_ALIASES: readonly FrameworkAlias[] = [
  // SvelteKit
  { prefix: "$lib", folders: ["src/lib"] },
  // Nuxt, Remix, and the templates of Vite, Vue CLI and Next
  { prefix: "~", folders: ["src", "app", "."] },
  { prefix: "@", folders: ["src", "app", "."] },
  { prefix: "~~", folders: ["."] },
  { prefix: "@@", folders: ["."] },
  { prefix: "#shared", folders: ["shared"] },
  // Quasar
  { prefix: "src", folders: ["src"] },
];

/** The last is Nx's, which keeps the paths of a whole workspace. */
export const ALIAS_CONFIGS = ["tsconfig.json", "jsconfig.json", "tsconfig.base.json"];

/** These may have an `alias` object. */
export const BUNDLER_CONFIGS = [
  "svelte.config.js",
  "vite.config.ts",
  "vite.config.js",
  "vite.config.mts",
  "vite.config.mjs",
  "webpack.config.js",
];

/** The folders at the start of a path that a build writes. */
export const BUILD_FOLDERS = /^((dist|build|lib|out|output|esm?|cjs|commonjs|types)([-.]\w+)?\/)+/;
export const SOURCE_FOLDERS = ["src", "source", "lib", "."];

export const WORKSPACE_FILE = "pnpm-workspace.yaml";
