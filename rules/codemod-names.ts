export const CODEMODS = ["reentry", "once", "guards", "pairs", "rethrow"] as const;

export type Codemod = (typeof CODEMODS)[number];
