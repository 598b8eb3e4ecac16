import path from "node:path";
import { FILE_HEADERS_ONLY, createTwoFilesPatch } from "diff";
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
      const from = before === undefined ? "/dev/null" : `a/${name}`;
      return createTwoFilesPatch(from, `b/${name}`, before ?? "", after, undefined, undefined, {
        context: 3,
        headerOptions: FILE_HEADERS_ONLY,
      });
    })
    .join("");
}

export function colorDiff(diff: string): string {
  const { bold, cyan, green, red } = colorsFor(process.stdout);
  return diff.replace(/^[-+@].*/gm, (line) => {
    if (/^(---|\+\+\+) ("?[ab]\/|\/dev\/null)/.test(line)) return bold(line);
    return line.startsWith("@") ? cyan(line) : line.startsWith("+") ? green(line) : red(line);
  });
}
