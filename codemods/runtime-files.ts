import fs from "node:fs";
import path from "node:path";
import type { RuntimeFile, RuntimeFlavour } from "../rules/project/runtime-location";
import { writeAtomically } from "./atomic-write";

/** The text that a project's copy of the runtime starts out with. */
export function runtimeText(flavour: RuntimeFlavour): string {
  return fs.readFileSync(
    path.join(__dirname, "../dist/templates", `runtime.${flavour}.txt`),
    "utf8",
  );
}

/** Writes a copy of the runtime unless there is one. Returns whether it did. */
export function ensureRuntime({ path: file, flavour }: RuntimeFile): boolean {
  if (fs.lstatSync(file, { throwIfNoEntry: false })) return false;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  writeAtomically(file, runtimeText(flavour));
  return true;
}

export function isPristineRuntime(text: string): boolean {
  return (["ts", "esm", "cjs"] as const).some((flavour) => runtimeText(flavour) === text);
}

/** The names that today's runtime exports. */
export function runtimeExports(): string[] {
  return [...runtimeText("esm").matchAll(/^export (?:const|function) (\w+)/gm)].map(
    (match) => match[1] ?? "",
  );
}
