import path from "node:path";
import { resolveModule } from "../project/modules";
import { formatOfRuntime } from "../project/runtime-location";
import type { Draft } from "./draft";
import { runtimeAccess } from "./imports";
import { refuse } from "./rewrite";

/** `draft.use` for what format 1 cannot do: any wrapped function, and the names and options that it lacks. */
export function useFormat2(draft: Draft, imported: string): string {
  const { source, project } = draft;
  const { file, specifier } = runtimeAccess(source, project);
  // A package name may be an alias, or a workspace, that leads to a copy.
  const copy = file?.path ?? resolveModule(project.file, specifier);
  if (copy !== undefined && formatOfRuntime(copy) < 2) {
    refuse(`${path.basename(copy)} is an older runtime: run \`crosscut init --upgrade\``);
  }
  return draft.use(imported);
}
