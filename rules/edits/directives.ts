import {
  COMPILER_DIRECTIVE,
  GOVERNS_NEXT_LINE,
  GOVERNS_NEXT_NODE,
  GOVERNS_OWN_LINE,
} from "../knowledge/directives";
import { type ES, type Node, T } from "../syntax/ast";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { Layout } from "./layout";
import { type Edit, type Range, applyEdits, refuse } from "./rewrite";

/** A comment that tells another tool something about a line of code. */
interface Directive {
  comment: ES.Comment;
  /** The tokens of that line. */
  tokens: ES.Token[];
  /** From the first of all these to the last. */
  span: Range;
}

export function isDirective({ value }: ES.Comment): boolean {
  return [COMPILER_DIRECTIVE, GOVERNS_NEXT_LINE, GOVERNS_NEXT_NODE, GOVERNS_OWN_LINE].some((kind) =>
    kind.test(value),
  );
}

function governedBy({ code }: Source, comment: ES.Comment): ES.Token[] {
  const isOwnLine = GOVERNS_OWN_LINE.test(comment.value);
  const step = (from: ES.Token): ES.Token | null =>
    isOwnLine ? code.getTokenBefore(from) : code.getTokenAfter(from);
  const line = (isOwnLine ? comment : step(comment))?.loc.start.line;
  const tokens: ES.Token[] = [];
  for (let at = step(comment); at && at.loc.start.line === line; at = step(at)) tokens.push(at);
  return isOwnLine ? tokens.reverse() : tokens;
}

const directivesIn = memoized((source: Source): Directive[] =>
  source.code
    .getAllComments()
    .filter(isDirective)
    .flatMap((comment) => {
      const tokens = governedBy(source, comment);
      const offsets = [comment, ...tokens].flatMap(({ range }) => range);
      const span: Range = [Math.min(...offsets), Math.max(...offsets)];
      return tokens.length > 0 ? { comment, tokens, span } : [];
    }),
);

function touchedBy(source: Source, edits: readonly Edit[]): Directive[] {
  return directivesIn(source).filter(({ span }) =>
    edits.some(({ range }) => range[0] <= span[1] && span[0] <= range[1]),
  );
}

function survives(edits: readonly Edit[], { range: [start, end] }: { range: Range }): boolean {
  return !edits.some(({ range }) => range[0] < range[1] && range[0] < end && start < range[1]);
}

/** What is left of a line of code when it moves: `b.unlock()` of `await b.unlock();`. */
function gistOf(source: Source, { tokens }: Directive): string {
  return source.code.text
    .slice(tokens[0]?.range[0], tokens.at(-1)?.range[1])
    .replace(/^;?((const|let|var|return|await)\s+)*|[\s;{]+$/g, "");
}

function statementAt(source: Source, token: ES.Token): Node | undefined {
  let node = source.code.getNodeByRangeIndex(token.range[0]) ?? undefined;
  while (node?.parent?.range[0] === token.range[0] && node.parent.type !== T.Program) {
    node = node.parent;
  }
  return node;
}

/** Whether what a directive governs is deleted, rather than changed or moved. */
function isOrphaned(source: Source, edits: readonly Edit[], directive: Directive): boolean {
  const { comment, tokens } = directive;
  const node = GOVERNS_NEXT_NODE.test(comment.value) && tokens[0] && statementAt(source, tokens[0]);
  const gist = gistOf(source, directive);
  return (
    !(node ? source.code.getTokens(node) : tokens).some((token) => survives(edits, token)) &&
    !edits.some(({ text }) => text.includes(gist))
  );
}

/** The directives that these edits would leave behind with nothing to govern. */
export function orphanedDirectives(source: Source, edits: readonly Edit[]): Range[] {
  return touchedBy(source, edits)
    .filter((each) => survives(edits, each.comment) && isOrphaned(source, edits, each))
    .map(({ comment }) => comment.range);
}

/** Moves new lines that would come between a directive and its code above the directive. */
export function aboveDirectives(source: Source, edit: Edit): Edit {
  const [start, end] = edit.range;
  if (start !== end || !/\n[ \t]*$/.test(edit.text)) return edit;
  const layout = Layout.of(source);
  const isDecorator = /^[ \t]*@.*\s*$/m.test(edit.text);
  const first = directivesIn(source).find(
    ({ comment, tokens }) =>
      comment.range[1] < start &&
      start <= (tokens[0]?.range[0] ?? 0) &&
      layout.startsLine(comment.range[0]) &&
      !(isDecorator && GOVERNS_NEXT_NODE.test(comment.value)),
  );
  if (!first) return edit;
  const [above] = first.comment.range;
  const at =
    edit.text.endsWith("\n") && layout.lineStart(start) === start ? layout.lineStart(above) : above;
  return { range: [at, at], text: edit.text };
}

/** A range of the file as it reads after the edits. */
function rewritten(source: Source, edits: readonly Edit[], [start, end]: Range): string {
  const inside = edits
    .filter(({ range }) => range[1] >= start && range[0] <= end)
    .map(({ range, text }): Edit => ({
      range: [Math.max(range[0], start), Math.min(range[1], end)],
      text,
    }));
  return applyEdits(source.code.text.slice(start, end), inside, start);
}

function stillGoverns(source: Source, edits: readonly Edit[], directive: Directive): boolean {
  const { comment, tokens, span } = directive;
  const { text } = source.code;
  const kept = tokens.filter((token) => survives(edits, token));
  const said = text.slice(...comment.range);
  if (survives(edits, comment) && kept.length > 0) {
    if (GOVERNS_NEXT_NODE.test(comment.value)) return true;
    const starts = [comment, ...kept].map(({ range }) => range[0]);
    const between: Range = [Math.min(...starts) + 1, Math.max(...starts) + 1];
    const within = edits.filter(({ range }) => range[0] >= between[0] && range[0] < between[1]);
    const lines = (piece: string): number => piece.split("\n").length;
    return lines(rewritten(source, within, between)) === lines(text.slice(...between));
  }
  const hull: Range = [
    Math.min(span[0], edits[0]?.range[0] ?? Infinity),
    Math.max(span[1], edits.at(-1)?.range[1] ?? 0),
  ];
  const pieces = rewritten(source, edits, hull).split(said);
  const governed = GOVERNS_OWN_LINE.test(comment.value)
    ? pieces.slice(0, -1).map((piece) => piece.slice(piece.lastIndexOf("\n") + 1))
    : pieces.slice(1).map((piece) => /^\s*(?:\/\/.*\s*)*(.*)/.exec(piece)?.[1] ?? "");
  return governed.some((line) => line.includes(gistOf(source, directive)));
}

/** Says which directive the edits part from its code. One of the compiler's would break the build. */
export function directiveDoubt(source: Source, edits: readonly Edit[]): string | undefined {
  let doubt: string | undefined;
  for (const directive of touchedBy(source, edits)) {
    const { comment } = directive;
    if (stillGoverns(source, edits, directive)) continue;
    const reason = `the comment on line ${String(comment.loc.start.line)} would no longer govern its code`;
    if (COMPILER_DIRECTIVE.test(comment.value)) refuse(reason);
    const said = source.code.text.slice(...comment.range);
    const isGone = !survives(edits, comment) && !edits.some(({ text }) => text.includes(said));
    if (!isGone || !isOrphaned(source, edits, directive)) doubt ??= reason;
  }
  return doubt;
}
