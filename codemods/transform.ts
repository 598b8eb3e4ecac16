import path from "node:path";
import { createSyncFn } from "synckit";
import type { Codemod } from "../rules/codemod-names";
import type { Request, Response } from "./transform-worker";

/** The part of jscodeshift's transform signature that we use. */
export type Transform = (
  file: { path: string; source: string },
  api?: { report?: (message: string) => void },
  options?: Record<string, unknown>,
) => string | undefined;

// jscodeshift runs Babel over all that a transform loads. The engine lives in a thread, out of its reach.
let callEngine: ((request: Request) => Response) | undefined;

export function transformFor(codemod: Codemod): Transform {
  return (file, api = {}, options = {}) => {
    callEngine ??= createSyncFn<(request: Request) => Promise<Response>>(
      path.join(__dirname, "../transform-worker.js"),
    );
    const { runtime, decorators, using, strict } = options;
    const { source, notes } = callEngine({
      codemod,
      file: path.resolve(file.path),
      source: file.source,
      isDry: Boolean(options.dry),
      flags: { runtime, decorators, using, strict },
    });
    for (const note of notes) api.report?.(note);
    return source;
  };
}
