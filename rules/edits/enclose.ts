import { type ES, type Node, T, contains, siblingOf } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { isInertJump } from "./bracket";
import type { Draft } from "./draft";
import { declaredBy, hoistAll } from "./escaping-names";

/** Statements that are to go into a new block. */
export interface Region {
  /** Where the block opens: the end of the statement before them, or the brace of a callback. */
  opensAt: number;
  /** The indentation of the lines that open and close the block. */
  indent: string;
  body: Node[];
  /** The statements at the end of the body, or right behind it, that the rewrite removes. */
  dropped: readonly Node[];
  /** Whether the `return` behind them may run before the stop, though it does some work. */
  mayPrecede?: (result: ES.ReturnStatement) => boolean;
}

/** The body, and a `return x` after it when x is declared in the body. */
function withResult(source: Source, { body, dropped, mayPrecede }: Region): Node[] {
  let next = siblingOf(body.at(-1) ?? source.code.ast, 1);
  while (next && dropped.includes(next)) next = siblingOf(next, 1);
  const result = next;
  if (result?.type !== T.ReturnStatement) return body;
  if (!isInertJump(source, result) && !mayPrecede?.(result)) return body;
  const isNeeded = body
    .flatMap((statement) => declaredBy(source, statement))
    .some(({ references }) => references.some(({ identifier }) => contains(result, identifier)));
  return isNeeded ? [...body, result] : body;
}

/** The end of the last code or comment that stays in the block. Blank lines above a stop go with it. */
function closingPoint(draft: Draft, { opensAt, dropped }: Region, body: Node[]): number {
  const { layout } = draft;
  const last = body.findLastIndex((statement) => !dropped.includes(statement));
  const [kept, removed] = [body[last], body[last + 1]];
  const keptEnd = kept ? layout.endWithComments(kept) : opensAt;
  if (!removed) return keptEnd;
  const start = layout.startWithComments(removed);
  // A semicolon that opens the stop's line belongs to the stop.
  const end = keptEnd + layout.text.slice(keptEnd, start).replace(/[\s;]*$/, "").length;
  const gap = [layout.nextLine(end), layout.lineStart(start)] as const;
  if (gap[0] < gap[1]) draft.replace(gap, "");
  return end;
}

/**
 * Puts statements into a new block. `head` and `foot` are its lines at either end, and `inside`
 * may write a second block within it.
 */
export function enclose(
  draft: Draft,
  region: Region,
  [head, foot]: [string[], string[]],
  inside?: () => void,
): void {
  const { source, layout } = draft;
  const body = withResult(source, region);
  const from = region.opensAt;
  const last = body.at(-1);
  const to = last ? layout.endWithComments(last) : from;
  const newline = layout.eol + region.indent;
  const lines = (texts: string[]): string => texts.map((text) => newline + text).join("");
  const hoisted = hoistAll(draft, body, [from, to]);

  const firstLine = from + layout.text.slice(from, to).search(/\S|$/);
  const isSpaced = layout.lineStart(firstLine) > layout.nextLine(from);
  // A blank line after the start stays outside the block.
  const opensAt = isSpaced
    ? layout.lineEnd(layout.lineStart(layout.lineStart(firstLine) - 1))
    : from;
  draft.insert(
    opensAt,
    lines([...hoisted, ...head]) + (layout.endsLine(from) ? "" : newline + layout.unit.slice(1)),
  );
  inside?.();
  const closesAt = Math.max(closingPoint(draft, region, body), opensAt);
  draft.insert(closesAt, lines(foot) + (layout.endsLine(to) ? "" : " "));
  draft.shift([opensAt, closesAt], 1);
}
