import fs from "node:fs";
import path from "node:path";
import {
  RUNTIME_FORMAT,
  type RuntimeFile,
  type RuntimeFlavour,
  statedFormat,
} from "../rules/project/runtime-location";
import { writeAtomically } from "./atomic-write";
import { fingerprint } from "./fingerprint";

const UNCHECKED = "// @ts-nocheck: this copy has no type annotations.\n";
const FLAVOURS = ["ts", "esm", "cjs"] as const;

/** The fingerprints of the formats that earlier releases wrote. */
const RELEASED: Record<number, Record<RuntimeFlavour, string>> = {
  1: {
    ts: "013480147ab99610505960df9776b6da",
    esm: "24e986579f6644ae3ff05ee402ce9c83",
    cjs: "b76220bb4daec509a1abafaad03f5f04",
  },
};

function template(flavour: RuntimeFlavour): string {
  return fs.readFileSync(
    path.join(__dirname, "../dist/templates", `runtime.${flavour}.txt`),
    "utf8",
  );
}

/** The text that a project's copy of the runtime starts out with. */
export function runtimeText({ flavour, isCheckedJs, text }: RuntimeFile): string {
  return text ?? template(flavour).replace("\n", `\n${isCheckedJs ? UNCHECKED : ""}`);
}

/** Writes a copy of the runtime unless there is one. Returns whether it did. */
export function ensureRuntime(runtime: RuntimeFile): boolean {
  const { path: file } = runtime;
  if (fs.lstatSync(file, { throwIfNoEntry: false })) return false;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  writeAtomically(file, runtimeText(runtime));
  return true;
}

/** Which form of the runtime a text is, in any format, if nothing but its layout has been changed. */
export function pristineForm(text: string): Omit<RuntimeFile, "path"> | undefined {
  const format = statedFormat(text);
  if (format === undefined) return undefined;
  const plain = text.replaceAll("\r\n", "\n").replace(UNCHECKED, "");
  const byFingerprint = (): RuntimeFlavour | undefined => {
    const own = fingerprint(plain) ?? "broken";
    const original = (flavour: RuntimeFlavour): string | undefined =>
      format === RUNTIME_FORMAT ? fingerprint(template(flavour)) : RELEASED[format]?.[flavour];
    return FLAVOURS.find((flavour) => original(flavour) === own);
  };
  const flavour = FLAVOURS.find((each) => template(each) === plain) ?? byFingerprint();
  return flavour && { flavour, isCheckedJs: text.includes(UNCHECKED.trim()) };
}

export function isPristineRuntime(text: string): boolean {
  return pristineForm(text) !== undefined;
}

/** The names that today's runtime exports. */
export function runtimeExports(): string[] {
  return [...template("esm").matchAll(/^export (?:const|function) (\w+)/gm)].map(
    (match) => match[1] ?? "",
  );
}
