import type { Duty } from "../flow/exits";
import { whyUnavailable } from "../project/project";
import { type ES, type Node, T, siblingOf } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { isInertJump, planBracket } from "./bracket";
import { deferral } from "./deferral";
import { disposalKeyword } from "./disposal";
import type { Draft } from "./draft";
import { checkStopIsMovable, enclose, takeStop } from "./enclose";
import { clashesWhenUnwrapped } from "./naming";
import { refuseUsingInComponent } from "./react";
import { refuse } from "./rewrite";
import { checkNotSentAsText } from "./sent-as-text";
import { tryEndedBy } from "./stop-removal";

function requireUsing({ project }: Draft): void {
  if (!project.using) refuse(whyUnavailable(project, "using"));
}

/** Whether the block around a statement ends with it, so that `using` can stand in that block. */
function endsItsBlock(source: Source, statement: Node): boolean {
  const next = siblingOf(statement, 1);
  return statement.parent?.type === T.BlockStatement && (!next || isInertJump(source, next));
}

function commentsAround(
  draft: Draft,
  node: ES.TryStatement,
  finalizer: Node,
  indent: string,
): string[] {
  const { source, layout } = draft;
  const from = (node.handler ?? node.block).range[1];
  const isInStop = (range: readonly [number, number]): boolean =>
    finalizer.type === T.BlockStatement &&
    finalizer.body.some((stop) => stop.range[0] < range[0] && range[1] < layout.end(stop));
  return source.code
    .getCommentsInside(node)
    .filter(({ range }) => range[0] >= from && !isInStop(range))
    .map(({ range }) => layout.moved(range, indent));
}

/** Replaces a `finally` with `using`, so that its statements run at the same point. */
export function finallyToUsing(draft: Draft, { node, finalizer, starts }: Cleanup): void {
  const { source, layout } = draft;
  requireUsing(draft);
  refuseUsingInComponent(draft, node);
  checkNotSentAsText(source, node);
  const { block, handler } = node;
  const shadowed = source.code.scopeManager
    ?.acquire(block)
    ?.variables.find(({ name }) =>
      source
        .within(T.Identifier, finalizer)
        .some((id) => id.name === name && source.variableOf(id)),
    );
  const isFlat =
    endsItsBlock(source, node) && (!!handler || !clashesWhenUnwrapped(source, block, node.parent));
  if (shadowed && !handler) refuse(`the \`try\` block declares its own '${shadowed.name}'`);

  const outer = layout.indentAt(node.range[0]);
  const indent = isFlat ? outer : outer + layout.unit;
  const lines = commentsAround(draft, node, finalizer, indent);
  const [start] = starts;
  const isDirect =
    isFlat &&
    starts.length === 1 &&
    start?.type === T.VariableDeclaration &&
    siblingOf(node, -1) === start;
  const keyword = isDirect ? disposalKeyword(draft, start, finalizer.body[0]) : undefined;
  if (keyword && start) draft.replace([start.range[0], start.range[0] + "const".length], keyword);
  else lines.push(deferral(draft, finalizer.body, indent));

  const end = (handler ?? block).range[1];
  const before = lines.map((line) => line + layout.eol + indent).join("");
  if (handler) {
    draft.insert(node.range[0], isFlat ? before : `{${layout.eol}${indent}${before}`);
    draft.replace([end, node.range[1]], isFlat ? "" : `${layout.eol}${outer}}`);
    if (!isFlat) draft.shift([node.range[0], end], 1);
  } else if (isFlat) {
    draft.unwrap(block, lines);
  } else {
    const opened = layout.endsLine(block.range[0] + 1) ? "" : layout.eol + indent;
    const isBare = source.code.getCommentsBefore(block).length === 0;
    draft.replace([node.range[0], isBare ? block.range[0] : node.range[0] + "try".length], "");
    draft.insert(
      block.range[0] + 1,
      lines.map((line) => layout.eol + indent + line).join("") + opened,
    );
    draft.replace([end, node.range[1]], "");
  }
}

/** Replaces the stops of a start that has no `finally` with `using`. */
export function stopsToUsing(draft: Draft, duty: Duty, releases: Node[]): void {
  const { source, layout } = draft;
  requireUsing(draft);
  checkNotSentAsText(source, duty.start);
  const bracket = planBracket(draft, duty, releases);
  refuseUsingInComponent(draft, bracket.stop);
  checkStopIsMovable(source, bracket);
  const { opensAt, indent: outer, body, stop } = bracket;
  const inner = outer + layout.unit;
  const isFlat = endsItsBlock(source, body.at(-1) ?? stop);
  const line = deferral(draft, [stop], isFlat ? outer : inner);
  // The comments of a `finally` stay where it was.
  const comments = (tryEndedBy(stop) ? [] : layout.commentsOf(stop)).map((range) =>
    layout.moved(range, isFlat ? outer : inner),
  );
  takeStop(draft, bracket, outer);
  if (isFlat) {
    draft.insert(
      opensAt,
      [...comments, line].map((text) => layout.eol + outer + text).join("") +
        (layout.endsLine(opensAt) ? "" : layout.eol + outer),
    );
  } else {
    enclose(draft, bracket, ["{", ...[...comments, line].map((text) => layout.unit + text)], ["}"]);
  }
}

/** A `finally` that only undoes what the statements just before its `try` did. */
export interface Cleanup {
  node: ES.TryStatement;
  finalizer: ES.BlockStatement;
  /** The statement that each statement of the `finally` undoes. */
  starts: Node[];
  isFlag: boolean;
}
