import type { Duty } from "../flow/exits";
import {
  type Node,
  T,
  alwaysJumps,
  contains,
  isFunction,
  listedBy,
  ownStatement,
  positionOf,
  siblingOf,
  statementOf,
} from "../syntax/ast";
import { evaluate } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

export const DIFFERENT_BLOCKS = "the start and the stop are in different blocks";

function leavesOnFailedStart(source: Source, { facts }: Duty, node: Node | undefined): boolean {
  return (
    node?.type === T.IfStatement &&
    !node.alternate &&
    alwaysJumps(node.consequent) &&
    evaluate(source, node.test, facts()) === false
  );
}

function startStatement(source: Source, duty: Duty, stop: Node): Node {
  let start = statementOf(duty.start);
  const isPlain =
    start.type === T.VariableDeclaration
      ? contains(start.declarations.at(-1) ?? start, duty.start)
      : start.type === T.ExpressionStatement || leavesOnFailedStart(source, duty, start);
  if (!isPlain) refuse("the start is part of a larger statement");

  const isConditional = start.parent && !contains(start.parent, stop);
  if (isConditional || start.parent?.type === T.IfStatement) {
    const holder = start.parent?.type === T.BlockStatement ? start.parent.parent : start.parent;
    const isSameCondition =
      holder?.type === T.IfStatement &&
      stop.type === T.IfStatement &&
      !holder.alternate &&
      !siblingOf(start, 1) &&
      source.keyOf(holder.test) === source.keyOf(stop.test);
    start = isSameCondition ? holder : refuse(DIFFERENT_BLOCKS);
  } else if (start.type === T.ExpressionStatement && !ownStatement(duty.start)) {
    if (start.expression.type !== T.AssignmentExpression) {
      refuse("the start is part of a larger expression");
    }
  }
  return start;
}

/** The statements that run with the duty open, up to the end of their block, and where they begin. */
export function openRegion(
  draft: Draft,
  duty: Duty,
  stop: Node,
): { statements: Node[]; opensAt: number; indent: string } {
  const { source, layout } = draft;
  const callback =
    isFunction(duty.start.parent) && duty.start.type === T.Identifier
      ? duty.start.parent
      : undefined;
  const start = callback ? undefined : startStatement(source, duty, stop);
  const siblings = listedBy(callback?.body ?? start?.parent) ?? refuse(DIFFERENT_BLOCKS);
  let first = start ? positionOf(start).index + 1 : 0;
  while (leavesOnFailedStart(source, duty, siblings[first]) || isDirective(siblings[first])) {
    first += 1;
  }
  const statements = siblings.slice(first);
  const before = siblings[first - 1];
  if (before) {
    return {
      statements,
      opensAt: layout.endWithComments(before),
      indent: layout.indentAt(before.range[0]),
    };
  }
  const opener = source.code.getFirstToken(callback?.body ?? stop) ?? stop;
  const brace = layout.pastComments(opener);
  const isOnOwnLine = statements[0] && layout.startsLine(statements[0].range[0]);
  const indent = isOnOwnLine
    ? layout.indentAt(statements[0]?.range[0] ?? brace)
    : layout.indentAt(brace) + layout.unit;
  return { statements, opensAt: brace, indent };
}

function isDirective(statement: Node | undefined): boolean {
  return statement?.type === T.ExpressionStatement && typeof statement.directive === "string";
}
