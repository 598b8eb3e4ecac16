import {
  type ES,
  type Node,
  T,
  accessOn,
  isWritten,
  lastName,
  receiverOf,
  routineOf,
  siblingOf,
} from "../analysis/ast";
import { type Cleanup, callIn } from "../analysis/cleanups";
import { isTested } from "../analysis/conditions";
import type { Duty } from "../analysis/exits";
import { isConstant } from "../analysis/purity";
import { type Source, isReassigned } from "../analysis/source";
import { isNarrowed } from "../analysis/types";
import { whyUnavailable } from "../project/project";
import { isInertJump, planBracket } from "./bracket";
import { disposalKeyword } from "./disposal";
import type { Draft } from "./draft";
import { checkStopIsMovable, enclose, takeStop } from "./enclose";
import { clashesWhenUnwrapped, freeName } from "./naming";
import { reactDoubt } from "./react";
import { refuse } from "./rewrite";

function requireUsing({ project }: Draft): void {
  if (!project.using) refuse(whyUnavailable(project, "using"));
}

/** Whether a reference may have a type where it stands that it would not have in a callback. */
function losesNarrowing(source: Source, node: Node): boolean {
  const variable = source.variableOf(node);
  const isMutable = node.type === T.MemberExpression || (variable && isReassigned(variable));
  const access = accessOn(node);
  if (
    !isMutable ||
    isConstant(source, node) ||
    isWritten(node) ||
    access?.optional ||
    node.parent?.type === T.TSNonNullExpression
  )
    return false;
  const declared = variable?.identifiers[0];
  if (
    declared?.parent.type === T.VariableDeclarator &&
    !declared.typeAnnotation &&
    !declared.parent.init
  )
    return true;
  const home = routineOf(node);
  const mayNarrow = (use: Node): boolean =>
    use !== node &&
    routineOf(use) === home &&
    !accessOn(use) &&
    (isTested(use) ||
      isWritten(use) ||
      /^assert|^invariant/.test(
        use.parent?.type === T.CallExpression ? (lastName(use.parent.callee) ?? "") : "",
      ));
  const isCallee = node.parent?.type === T.CallExpression && node.parent.callee === node;
  return (
    (isCallee ? undefined : isNarrowed(source, node)) ?? source.occurrences(node).some(mayNarrow)
  );
}

function checkMovesIntoCallback({ source, project }: Draft, stops: Node[]): void {
  for (const stop of stops) {
    const awaited =
      callIn(stop) && stop.type === T.ExpressionStatement ? stop.expression : undefined;
    if (
      source.find(
        stop,
        (node) =>
          node.type === T.YieldExpression ||
          (node.type === T.AwaitExpression &&
            node !== awaited &&
            stops.length === 1 &&
            stop.type !== T.IfStatement),
      )
    ) {
      refuse("the clean-up suspends in the middle of an expression");
    }
    const narrowed =
      project.isTypeScript &&
      source.find(
        stop,
        (node) =>
          (node.type === T.Identifier || node.type === T.MemberExpression) &&
          !isTestedIn(source, stop, node) &&
          losesNarrowing(source, node),
      );
    if (narrowed)
      refuse(`'${source.text(narrowed)}' would lose its narrowed type inside a callback`);
  }
}

/** A clean-up that tests a value narrows it for itself. */
function isTestedIn(source: Source, stop: Node, node: Node): boolean {
  return (
    stop.type === T.IfStatement &&
    !!source.find(
      stop.test,
      (part) => part.type === node.type && source.keyOf(part) === source.keyOf(node),
    )
  );
}

function subjectOf(stop: Node | undefined): string {
  const call = stop && callIn(stop);
  const expression = stop?.type === T.ExpressionStatement ? stop.expression : undefined;
  const target =
    expression &&
    ("left" in expression
      ? expression.left
      : "argument" in expression && !call
        ? expression.argument
        : undefined);
  const named = call ? (receiverOf(call) ?? call.callee) : target;
  const name = named && (lastName(named) ?? (call && lastName(call.callee)));
  const plain = name?.replace(/^[_#$]+/, "");
  return plain && /^[\w$]+$/.test(plain)
    ? plain.charAt(0).toLowerCase() + plain.slice(1)
    : "cleanup";
}

/** `using _name = defer(() => ...)`. The underscore tells tsc that it is unused on purpose. */
function deferral(draft: Draft, stops: Node[], indent: string): string {
  const { source, layout } = draft;
  const [first] = stops;
  if (!first) refuse("there is no stop to move");
  checkMovesIntoCallback(draft, stops);
  const isAwaited = stops.some((stop) =>
    source.find(stop, ({ type }) => type === T.AwaitExpression),
  );
  const inner = indent + layout.unit;
  const textOf = (stop: Node, at: string): string =>
    layout.moved([stop.range[0], layout.end(stop)], at);
  let callback: string;
  if (stops.length === 1 && first.type === T.ExpressionStatement) {
    const call =
      isAwaited && first.expression.type === T.AwaitExpression
        ? first.expression.argument
        : first.expression;
    callback = callIn(first)
      ? `() => ${layout.moved(call.range, indent)}`
      : `() => { ${textOf(first, indent)} }`;
  } else {
    const lines = stops.map(
      (stop) =>
        layout.eol +
        inner +
        (/^[([`]/.test(source.text(stop)) && !layout.semicolon ? ";" : "") +
        textOf(stop, inner),
    );
    callback = `${isAwaited ? "async " : ""}() => {${lines.join("")}${layout.eol}${indent}}`;
  }
  const name = freeName(
    source,
    [`_${stops.length === 1 ? subjectOf(first) : "cleanup"}`],
    routineOf(first),
  );
  const [keyword, helper] = isAwaited ? ["await using", "deferAsync"] : ["using", "defer"];
  return `${keyword} ${name} = ${draft.use(helper)}(${callback})${layout.semicolon}`;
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
  draft.doubt(reactDoubt(source, node));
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
  const bracket = planBracket(draft, duty, releases);
  checkStopIsMovable(source, bracket);
  const { start, body, stop } = bracket;
  const outer = layout.indentAt(start.range[0]);
  const inner = outer + layout.unit;
  const isFlat = endsItsBlock(source, body.at(-1) ?? stop);
  const line = deferral(draft, [stop], isFlat ? outer : inner);
  const comments = layout
    .commentsOf(stop)
    .map((range) => layout.moved(range, isFlat ? outer : inner));
  takeStop(draft, bracket, outer);
  if (isFlat) {
    const end = layout.endWithComments(start);
    draft.insert(
      end,
      [...comments, line].map((text) => layout.eol + outer + text).join("") +
        (layout.endsLine(end) ? "" : layout.eol + outer),
    );
  } else {
    enclose(draft, bracket, ["{", ...[...comments, line].map((text) => layout.unit + text)], ["}"]);
  }
}
