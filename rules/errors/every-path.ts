import { type ES, type Node, T, alwaysJumps, contains, isBefore, isLoop } from "../syntax/ast";
import type { CaughtValue } from "./caught-value";

function endsInBreak(statements: readonly Node[]): boolean {
  const last = statements.at(-1);
  return last?.type === T.BlockStatement ? endsInBreak(last.body) : last?.type === T.BreakStatement;
}

/** Whether control that enters a node can come out at its end only by way of one of the steps. */
function cannotSkip(error: CaughtValue, steps: readonly Node[], node: Node): boolean {
  if (steps.includes(node)) return true;
  if (!steps.some((step) => contains(node, step))) return false;
  const passes = (part: Node | null): boolean => !!part && cannotSkip(error, steps, part);
  const settles = (test: Node, outcome: boolean, branch: Node | null): boolean =>
    passes(branch) || alwaysJumps(branch) || error.hasNothingToPass(test, outcome);
  switch (node.type) {
    case T.IfStatement:
    case T.ConditionalExpression: {
      const { test, consequent, alternate } = node;
      return passes(test) || (settles(test, true, consequent) && settles(test, false, alternate));
    }
    case T.LogicalExpression:
      return (
        passes(node.left) ||
        (passes(node.right) && settles(node.left, node.operator !== "&&", null))
      );
    case T.SwitchStatement: {
      const isSettled = ({ consequent }: ES.SwitchCase, index: number): boolean => {
        if (consequent.some(passes)) return true;
        if (endsInBreak(consequent)) return false;
        return alwaysJumps(consequent.at(-1)) || index < node.cases.length - 1;
      };
      return node.cases.some(({ test }) => !test) && node.cases.every(isSettled);
    }
    default:
      // A loop or a callback that copies the error is taken to run.
      return error.source.children(node).some(passes);
  }
}

/** Whether one part of a node runs only if another has. The arms of a choice do not. */
function runsAfter(holder: Node, earlier: Node, later: Node): boolean {
  if (!isBefore(earlier, later)) return false;
  if (holder.type === T.SwitchStatement) return earlier === holder.discriminant;
  return isLoop(holder) || !("alternate" in holder) || earlier === holder.test;
}

/**
 * Whether one of the steps lies on every path from a node, or from its start if it holds `to`, to a
 * later one. A path on which the error is known to have no stack does not count.
 */
export function isOnEveryPath(
  error: CaughtValue,
  steps: readonly Node[],
  from: Node,
  to: Node,
): boolean {
  const isPassed = (node: Node): boolean => cannotSkip(error, steps, node);
  const siblingsOf = (node: Node): Node[] =>
    node.parent ? error.source.children(node.parent) : [];
  for (let child = from; child.parent && !contains(child.parent, to); child = child.parent) {
    const { parent } = child;
    if (siblingsOf(child).some((next) => runsAfter(parent, child, next) && isPassed(next))) {
      return true;
    }
  }
  for (let child = to; child.parent && !contains(child, from); child = child.parent) {
    const { parent } = child;
    const earlier = siblingsOf(child).filter((other) => runsAfter(parent, other, child));
    if (
      earlier.some((other) => (contains(from, other) || isBefore(from, other)) && isPassed(other))
    ) {
      return true;
    }
  }
  return steps.some((step) => contains(to, step));
}
