// Finds the function or the error handler around a line, and follows it into the fixed version.
import fs from "node:fs";
import { diffLines } from "diff";
import type { Rule } from "eslint";
import type { Lines } from "./lists";

export interface Regions {
  functions: Lines[];
  handlers: Lines[];
}

const HANDLER = [
  "CatchClause",
  "CallExpression[callee.property.name='catch'] > :function",
  "CallExpression[callee.property.name='then'] > :function:nth-child(2)",
].join(", ");

/** A rule that reports nothing, and spares the regions a parse of their own. */
export function regionRecorder({ functions, handlers }: Regions): Rule.RuleModule {
  const recordIn =
    (list: Lines[]) =>
    ({ loc }: Rule.Node) => {
      if (loc) list.push({ first: loc.start.line, last: loc.end.line });
    };
  return { create: () => ({ ":function": recordIn(functions), [HANDLER]: recordIn(handlers) }) };
}

export function contains({ first, last }: Lines, line: number): boolean {
  return first <= line && line <= last;
}

/** Regions are recorded from the outside in. One on a single line is an argument, not the context. */
export function innermost(regions: Lines[], lines: Lines): Lines {
  const isAround = (region: Lines) =>
    region.first < region.last && contains(region, lines.first) && contains(region, lines.last);
  return regions.findLast(isAround) ?? lines;
}

/** Where some lines of one version of a file are in another, with whatever replaced them. */
export function movedLines(lines: Lines, fromFile: string, toFile: string): Lines {
  const changes = diffLines(fs.readFileSync(fromFile, "utf8"), fs.readFileSync(toFile, "utf8"));
  const moved = { first: 1, last: Infinity };
  let from = 1;
  let to = 1;
  for (const { added, removed, count } of changes) {
    // The nearest unchanged line on each side marks the border.
    if (!added && !removed) {
      if (from <= lines.first) moved.first = to + Math.min(lines.first - from, count);
      if (from + count > lines.last) {
        return { ...moved, last: to + Math.max(lines.last - from, -1) };
      }
    }
    if (!added) from += count;
    if (!removed) to += count;
  }
  return moved;
}
