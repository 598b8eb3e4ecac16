import type { Duty } from "../flow/exits";
import { whyUnavailable } from "../project/project";
import {
  type ES,
  type Node,
  T,
  contains,
  isBefore,
  isWritten,
  routineOf,
  siblingOf,
  unwrap,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { isInertJump, planBracket } from "./bracket";
import { deferral } from "./deferral";
import { type Disposal, declareWithUsing } from "./disposal";
import type { Draft } from "./draft";
import { clashesWhenUnwrapped } from "./naming";
import { refuseUsingInComponent } from "./react";
import { checkReadsAhead } from "./reading-order";
import { refuse } from "./rewrite";
import { checkNotSentAsText } from "./sent-as-text";
import { takeStop, tryEndedBy } from "./stop-removal";

/** A `finally` that only undoes what the statements just before its `try` did. */
export interface Cleanup {
  node: ES.TryStatement;
  finalizer: ES.BlockStatement;
  /** The statement that each statement of the `finally` undoes. */
  starts: Node[];
  isFlag: boolean;
}

export function checkUsingRunsAt(draft: Draft, node: Node): void {
  const { source, project } = draft;
  if (!project.using) refuse(whyUnavailable(project, "using"));
  const hidesSymbol = source.code.scopeManager?.scopes.some(
    ({ block, set }) => block.type === T.Program && set.get("Symbol")?.defs.length,
  );
  if (hidesSymbol) {
    refuse("the file's own `Symbol` hides the one that a compiler needs for `using`");
  }
  refuseUsingInComponent(draft, node);
  checkNotSentAsText(source, node);
}

/** `using` ends with its block. A block made just for it reads worse than the `try`. */
function checkEndsItsBlock(source: Source, statement: Node): void {
  const next = siblingOf(statement, 1);
  if (statement.parent?.type !== T.BlockStatement || (next && !isInertJump(source, next))) {
    refuse("`using` would need a block of its own here, and `try`/`finally` reads better");
  }
}

/** What a callback assigns, a `return` before it does not see, and the compiler overlooks. */
function checkNotReadLater({ source, project }: Draft, cleanUp: Node, last: Node): void {
  const next = siblingOf(last, 1);
  const isLaterRead = (use: Node): boolean =>
    isBefore(last, use) &&
    !isWritten(use) &&
    routineOf(use) === routineOf(last) &&
    (project.isTypeScript || (next !== undefined && contains(next, use)));
  const read = source
    .within(T.AssignmentExpression, cleanUp)
    .flatMap(({ left }) => source.occurrences(unwrap(left)))
    .find(isLaterRead);
  if (read) refuse(`'${source.text(read)}' is read after the clean-up has set it`);
}

/** Takes away the `finally`, and the `try` too unless it has a `catch`. The lines go above. */
function removeFinally(draft: Draft, node: ES.TryStatement, lines: string[]): void {
  const { source, layout } = draft;
  const comments = [siblingOf(node, -1) ?? node, node]
    .flatMap((statement) => source.code.getCommentsBefore(statement))
    .concat(source.code.getCommentsInside(node));
  if (comments.some(({ value }) => /\bfinally\b/.test(value))) {
    draft.doubt("a comment speaks of the `finally`");
  }
  if (node.handler) {
    const newline = layout.eol + layout.indentAt(node.range[0]);
    draft.insert(node.range[0], lines.map((line) => line + newline).join(""));
    draft.replace([node.handler.range[1], node.range[1]], "");
    return;
  }
  if (clashesWhenUnwrapped(source, node.block, node.parent)) {
    refuse("a name inside the `try` is also used outside it");
  }
  draft.unwrap(node.block, lines);
}

/** The comments behind the `try` and its `catch`, up to an offset. */
function commentsBehind({ source, layout }: Draft, node: ES.TryStatement, end: number): string[] {
  const from = (node.handler ?? node.block).range[1];
  return source.code
    .getCommentsInside(node)
    .filter(({ range }) => range[0] >= from && range[1] <= end)
    .map(({ range }) => layout.moved(range, layout.indentAt(node.range[0])));
}

const linesOf = ({ loc }: Node): number => loc.end.line - loc.start.line;

/** Declares the value that a `finally` disposes of with `using`. */
export function finallyToDisposal(draft: Draft, { node }: Cleanup, disposal: Disposal): void {
  const { layout } = draft;
  checkUsingRunsAt(draft, node);
  checkEndsItsBlock(draft.source, node);
  // What was said of the stop now describes the declaration.
  const start = layout.startWithComments(disposal.declaration);
  const newline = layout.eol + layout.indentAt(start);
  const comments = commentsBehind(draft, node, node.range[1]);
  if (comments.length > 0) draft.insert(start, comments.map((text) => text + newline).join(""));
  declareWithUsing(draft, disposal, node.finalizer ?? node);
  removeFinally(draft, node, []);
}

/** Replaces a `finally` with `using` and `defer`, so that its statements run at the same point. */
export function finallyToUsing(draft: Draft, { node, finalizer, starts }: Cleanup): void {
  const { source, layout } = draft;
  checkUsingRunsAt(draft, node);
  checkEndsItsBlock(source, node);
  if (node.handler) refuse("the `catch` keeps the `try`, so `using` would save nothing");
  checkNotReadLater(draft, finalizer, node);
  checkReadsAhead(source, node.block, finalizer);
  const line = deferral(draft, finalizer, layout.indentAt(node.range[0]));
  if (line.includes("\n") && linesOf(finalizer) >= linesOf(node.block)) {
    refuse("the clean-up is as long as the work, and reads better after it");
  }
  const lines = [...commentsBehind(draft, node, finalizer.range[0]), line];
  // Right under the start, it leaves the comments and blank lines above the `try` to the work.
  const inner = starts.find((start) => contains(node, start));
  if (inner && (inner !== node.block.body[0] || !layout.endsLine(layout.endWithComments(inner)))) {
    refuse("the clean-up would stand above its start");
  }
  const previous = inner ?? siblingOf(node, -1);
  const end = previous && layout.endWithComments(previous);
  const opensWithWord = /^\w/.test(source.text(node.block.body[inner ? 1 : 0] ?? node));
  if (inner && !opensWithWord) refuse("the clean-up would stand above its start");
  const isUnderStart = end !== undefined && layout.endsLine(end) && opensWithWord;
  const newline = layout.eol + layout.indentAt(node.range[0]);
  if (isUnderStart) draft.insert(end, lines.map((text) => newline + text).join(""));
  removeFinally(draft, node, isUnderStart ? [] : lines);
}

/** Replaces the stops of a start that has no `finally` with `using`. The caller grades this repair. */
export function stopsToUsing(draft: Draft, duty: Duty, releases: Node[]): void {
  const { source, layout } = draft;
  checkUsingRunsAt(draft, duty.start);
  const { opensAt, indent, body, stop, stops } = planBracket(draft, duty, releases);
  const last = body.at(-1) ?? stop;
  checkEndsItsBlock(source, last);
  checkNotReadLater(draft, stop, last);
  // The comments of a `finally` stay where it was.
  const comments = (tryEndedBy(stop) ? [] : layout.commentsOf(stop)).map((range) =>
    layout.moved(range, indent),
  );
  const lines = [...comments, deferral(draft, stop, indent)];
  takeStop(draft, stops, indent);
  const newline = layout.eol + indent;
  draft.insert(
    opensAt,
    lines.map((text) => newline + text).join("") + (layout.endsLine(opensAt) ? "" : newline),
  );
}
