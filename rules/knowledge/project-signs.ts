// What a project's files and scripts say about how and where its code runs.

/** Keys of package.json that hold a tool's config. */
export const INLINE_CONFIGS = ["jest", "babel", "tsup", "tsdown", "mocha", "ava", "nodemonConfig"];

/** Files that mark the root of a workspace, as does `workspaces` in package.json. */
export const WORKSPACE_MARKERS = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];

export const RUNS_TS_DIRECTLY =
  /(^|\s)node\s(?!.*(--import|--loader|--require|-r\s)).*\.[cm]?ts\b|strip-types/;

/** A command that runs the compiler for its errors or declarations alone. */
export const ONLY_CHECKS = /--(noEmit|emitDeclarationOnly)\b(?!\s+false)/;

/** Tools load their configs themselves, each in a way of its own. */
export const TOOL_CONFIG = /\.config\.[cm]?ts$/;

/** Paths, relative to their package, whose files are served as they are. */
export const SERVED_FILE = /(^|\/)(public|static|www|wwwroot|assets)\//;

export const BROWSER_PACKAGE = /^(react-dom|preact|vue|svelte|lit|solid-js|jquery|electron)$/;

/** Globals that only a page, a worker or an extension has. */
export const PAGE_GLOBAL = /^(window|document|self|importScripts|chrome|browser|jQuery|\$)$/;
