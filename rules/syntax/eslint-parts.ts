// ESLint takes longer to load than most files take to check, so it is loaded late, and in part.
import { createRequire } from "node:module";
import path from "node:path";
import type * as eslint from "eslint";
import { lazy } from "./collections";

// Another host may run the rules without ESLint installed.
const load = createRequire(__filename);

export const wholeEslint = lazy(() => load("eslint") as typeof eslint);

export const eslintVersion = lazy(
  () => (load("eslint/package.json") as { version: string }).version,
);

/** One module under ESLint's `lib`. These are not public, so the caller needs a way without it. */
export function partOfEslint(name: string): unknown {
  try {
    return load(path.join(load.resolve("eslint/package.json"), "../lib", name));
  } catch {
    return undefined;
  }
}

export const sourceCodeClass = lazy(() => {
  const part = partOfEslint("languages/js/source-code") as Partial<typeof eslint> | undefined;
  return part?.SourceCode ?? wholeEslint().SourceCode;
});
