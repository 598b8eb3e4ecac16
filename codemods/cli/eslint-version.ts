import { peerDependencies } from "../../package.json";
import { lowestVersion } from "../../rules/project/config-files";
import { eslintVersion } from "../../rules/syntax/eslint-parts";
import { UsageError } from "../problems";

function installedVersion(): string | undefined {
  try {
    return eslintVersion();
  } catch {
    return undefined;
  }
}

/** An older ESLint would fail on every file, each time with a message that hides the cause. */
export function requireEslint(): void {
  const installed = installedVersion();
  const [needed = ""] = /\d+\.\d+/.exec(peerDependencies.eslint) ?? [];
  if ((lowestVersion(installed) ?? 0) >= (lowestVersion(needed) ?? 0)) return;
  const found = installed ? `ESLint ${installed} is installed` : "none is installed";
  throw new UsageError(`crosscut needs ESLint ${needed} or later, and ${found}.`);
}
