import fs from "node:fs";
import path from "node:path";
import { FILE_HEADERS_ONLY, createTwoFilesPatch } from "diff";
import { isInside, tsconfigFor } from "../../rules/project/config-files";
import {
  RUNTIME_FORMAT,
  type RuntimeFile,
  formatOfRuntime,
  statedFormat,
} from "../../rules/project/runtime-location";
import type { Settings } from "../../rules/project/settings";
import { writeAtomically } from "../atomic-write";
import { messageOf } from "../problems";
import { pristineForm, runtimeText } from "../runtime-files";
import { colorDiff } from "./diff";
import { Formatting } from "./formatting";
import { init, runtimesNeeded } from "./init";
import { sourceFilesIn } from "./targets";
import { displayPath } from "./terminal";

function isBuildOutput(file: string): boolean {
  const tsconfig = tsconfigFor(file);
  const outDir = tsconfig?.config.compilerOptions?.outDir;
  if (!tsconfig || outDir === undefined || file.endsWith("ts")) return false;
  return isInside(path.resolve(path.dirname(tsconfig.path), outDir), file);
}

/** A copy can have any name, so it is known by its heading. A bundle has that further down. */
function isCopy(file: string): boolean {
  try {
    const heading = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(fs.readFileSync(file, "utf8"))?.[0];
    return statedFormat(heading ?? "") !== undefined && !isBuildOutput(file);
  } catch {
    return false;
  }
}

/** The copies under the working folder, and those that its files import from elsewhere. */
async function findCopies(settings: Settings): Promise<string[]> {
  const imported = (await runtimesNeeded(settings))
    .flatMap((runtime) => (typeof runtime === "string" ? [] : runtime.path))
    .filter((file) => fs.existsSync(file));
  const found = sourceFilesIn(fs.realpathSync(".")).filter(isCopy);
  return [...new Set([...imported, ...found].map((file) => fs.realpathSync(file)))].sort();
}

function formOfEdited(file: string, text: string): Omit<RuntimeFile, "path"> {
  if (file.endsWith("ts")) return { flavour: "ts", isCheckedJs: false };
  const isCommonJs = file.endsWith(".cjs") || /^module\.exports\b/m.test(text);
  return { flavour: isCommonJs ? "cjs" : "esm", isCheckedJs: text.includes("@ts-nocheck") };
}

/** Returns what to tell the user, and whether the copy is now up to date. */
async function upgradeCopy(file: string): Promise<{ message: string; isCurrent: boolean }> {
  const name = displayPath(file);
  const format = formatOfRuntime(file);
  if (format >= RUNTIME_FORMAT) {
    return { message: `Kept ${name}, which is of format ${String(format)}.`, isCurrent: true };
  }
  const text = fs.readFileSync(file, "utf8");
  const pristine = pristineForm(text);
  const plain = runtimeText({ path: file, ...(pristine ?? formOfEdited(file, text)) }).replaceAll(
    "\n",
    text.includes("\r\n") ? "\r\n" : "\n",
  );
  const fresh = await new Formatting().newFile(file, plain);
  if (pristine) {
    writeAtomically(file, fresh);
    return { message: `Upgraded ${name} to format ${String(RUNTIME_FORMAT)}.`, isCurrent: true };
  }
  const diff = createTwoFilesPatch(`a/${name}`, `b/${name}`, text, fresh, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
  const advice = `Kept ${name}, which has been edited. The diff above would upgrade it, and drop your edits.
To keep them, move the file aside, run \`crosscut init\`, and make them again in the new copy.`;
  return { message: colorDiff(diff) + advice, isCurrent: false };
}

export async function upgrade(settings: Settings): Promise<number> {
  const copies = await findCopies(settings);
  if (copies.length === 0) return init(settings);
  let exitCode = 0;
  for (const file of copies) {
    try {
      const { message, isCurrent } = await upgradeCopy(file);
      process.stdout.write(`${message}\n`);
      if (!isCurrent) exitCode = 1;
    } catch (error) {
      process.stderr.write(`error: ${displayPath(file)}: ${messageOf(error)}\n`);
      exitCode = 1;
    }
  }
  return exitCode;
}
