import fs from "node:fs";
import path from "node:path";
import type { RuntimeFile, RuntimeFlavour } from "../rules/project/runtime-location";
import { writeAtomically } from "./atomic-write";

const UNCHECKED = "// @ts-nocheck: this copy has no type annotations.\n";

function template(flavour: RuntimeFlavour): string {
  return fs.readFileSync(
    path.join(__dirname, "../dist/templates", `runtime.${flavour}.txt`),
    "utf8",
  );
}

/** The text that a project's copy of the runtime starts out with. */
export function runtimeText({ flavour, isCheckedJs }: RuntimeFile): string {
  return template(flavour).replace("\n", `\n${isCheckedJs ? UNCHECKED : ""}`);
}

/** Writes a copy of the runtime unless there is one. Returns whether it did. */
export function ensureRuntime(runtime: RuntimeFile): boolean {
  const { path: file } = runtime;
  if (fs.lstatSync(file, { throwIfNoEntry: false })) return false;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  writeAtomically(file, runtimeText(runtime));
  return true;
}

export function isPristineRuntime(text: string): boolean {
  const plain = text.replace(UNCHECKED, "");
  return (["ts", "esm", "cjs"] as const).some((flavour) => template(flavour) === plain);
}

/** The names that today's runtime exports. */
export function runtimeExports(): string[] {
  return [...template("esm").matchAll(/^export (?:const|function) (\w+)/gm)].map(
    (match) => match[1] ?? "",
  );
}
