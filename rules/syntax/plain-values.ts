import { type Node, T, isUndefined, rootOf, unwrap } from "./ast";
import type { Source } from "./source";

const MAX_ALIASES = 4;

/** Whether a test holds for all that a variable is ever given. */
function isAlways(source: Source, node: Node, holds: (value: Node) => boolean): boolean {
  const variable = source.variableOf(node);
  if (variable?.defs[0]?.node.type !== T.VariableDeclarator) return false;
  const values = variable.references.flatMap(({ writeExpr }) => writeExpr ?? []);
  return values.length > 0 && values.every((value) => holds(unwrap(value)));
}

/** Whether a value is most likely no promise: it is made on the spot, or is part of what an `await` gave. */
export function isPlainValue(source: Source, expression: Node, depth = 0): boolean {
  const node = unwrap(expression);
  const isPlain = (part: Node): boolean =>
    depth < MAX_ALIASES && isPlainValue(source, part, depth + 1);
  const isAwait = ({ type }: Node): boolean => type === T.AwaitExpression;
  switch (node.type) {
    case T.Identifier:
      return isUndefined(node) || isAlways(source, node, isPlain);
    case T.MemberExpression:
      return isAwait(rootOf(node)) || isAlways(source, rootOf(node), isAwait);
    case T.ConditionalExpression:
      return isPlain(node.consequent) && isPlain(node.alternate);
    case T.LogicalExpression:
      return isPlain(node.left) && isPlain(node.right);
    default:
      return /^(Await|Array|Object|Binary|Unary)Expression$|Literal$/.test(node.type);
  }
}
