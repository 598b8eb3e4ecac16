/** What a plain `migrate` runs. */
export const DEFAULT_CODEMODS = ["reentry", "once", "guards", "pairs", "rethrow"] as const;

export const CODEMODS = [...DEFAULT_CODEMODS, "cache", "timing", "checks"] as const;

export type Codemod = (typeof CODEMODS)[number];
