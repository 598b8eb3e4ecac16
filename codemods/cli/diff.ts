import path from "node:path";
import { FILE_HEADERS_ONLY, createTwoFilesPatch } from "diff";
import { applyEdits } from "../../rules/edits/rewrite";
import type { SharedChange } from "../../rules/edits/shared-change";
import { isInside, nearest } from "../../rules/project/config-files";
import type { RuntimeFile } from "../../rules/project/runtime-location";
import { runtimeText } from "../runtime-files";
import { repositoryOf } from "./git";
import type { Change } from "./report";
import { colorsFor, displayPath } from "./terminal";

/** `git apply` takes no path that leads upwards, so a target elsewhere is named from its own root. */
function baseFor(files: string[]): string {
  const [first] = files;
  if (first === undefined || files.every((file) => isInside(process.cwd(), file))) return ".";
  let base = repositoryOf(first) ?? path.dirname(nearest(first, "package.json") ?? first);
  while (!files.every((file) => isInside(base, file)) && base !== path.dirname(base)) {
    base = path.dirname(base);
  }
  return base;
}

function patchOf(name: string, before: string | undefined, after: string): string {
  const from = before === undefined ? "/dev/null" : `a/${name}`;
  return createTwoFilesPatch(from, `b/${name}`, before ?? "", after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}

/** Edits as a diff for a person. Control characters in the code must not reach the terminal. */
export function previewOf(changes: SharedChange[], stream: NodeJS.WriteStream): string {
  const shown = (text: string): string =>
    text.replace(/\r\n?/g, "\n").replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
  const patches = changes.map(({ file, text, edits }) =>
    patchOf(displayPath(file), shown(text), shown(applyEdits(text, edits))),
  );
  return colorDiff(patches.join(""), stream);
}

export function unifiedDiff(changes: Change[], runtimes: RuntimeFile[]): string {
  const entries = [
    ...runtimes.map((runtime) => ({
      file: runtime.path,
      before: undefined,
      after: runtimeText(runtime),
    })),
    ...changes
      .filter(({ target, outcome }) => target.text !== outcome.text)
      .map(({ target: { file, bom, text }, outcome }) => ({
        file,
        before: bom + text,
        after: bom + outcome.text,
      })),
  ];
  const base = baseFor(entries.map(({ file }) => file));
  return entries
    .map(({ file, before, after }) => {
      const name = displayPath(file, base);
      return patchOf(name, before, after);
    })
    .join("");
}

export function colorDiff(diff: string, stream: NodeJS.WriteStream = process.stdout): string {
  const { bold, cyan, green, red } = colorsFor(stream);
  return diff.replace(/^[-+@].*/gm, (line) => {
    if (/^(---|\+\+\+) ("?[ab]\/|\/dev\/null)/.test(line)) return bold(line);
    return line.startsWith("@") ? cyan(line) : line.startsWith("+") ? green(line) : red(line);
  });
}
