import {
  COMPILER_HOST_CONFIG,
  COMPILER_OFF,
  COMPILER_ON,
  COMPILER_PACKAGE,
} from "../knowledge/react";
import type { Project } from "./project";
import { configText, dependenciesOf, foldersAround, manifestIn } from "./tool-setups";

function isEnabledIn(folder: string): boolean {
  const config = configText(folder, COMPILER_HOST_CONFIG);
  // A config may take its plugins from another file, so the dependency counts too.
  const isInstalled = dependenciesOf(manifestIn(folder)).includes(COMPILER_PACKAGE);
  return COMPILER_ON.test(config) || (isInstalled && !COMPILER_OFF.test(config));
}

export function hasReactCompiler({ file, builds }: Pick<Project, "file" | "builds">): boolean {
  const borrowers = builds.flatMap(({ tools }) => tools.map(({ folder }) => folder));
  return [...new Set([...foldersAround(file), ...borrowers])].some(isEnabledIn);
}
