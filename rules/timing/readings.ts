import {
  CLOCK_READING,
  DATE_READING,
  DATE_TO_NUMBER,
  DEFAULT_CLOCK,
  PAIR_CLOCK,
} from "../knowledge/clocks";
import { type ES, type Node, T, callTaking, lastName, receiverOf } from "../syntax/ast";
import type { Source } from "../syntax/source";

export function onlyDeclarator(statement: Node | undefined): ES.VariableDeclarator | undefined {
  const isLone = statement?.type === T.VariableDeclaration && statement.declarations.length === 1;
  return isLone && statement.declarations[0].id.type === T.Identifier
    ? statement.declarations[0]
    : undefined;
}

/** `date` for `+date` and `date.getTime()`. Anything else stays as it is. */
function withoutConversion(node: Node): Node {
  if (node.type === T.UnaryExpression && node.operator === "+") return node.argument;
  const converts =
    node.type === T.CallExpression && DATE_TO_NUMBER.test(lastName(node.callee) ?? "");
  return (converts ? receiverOf(node) : undefined) ?? node;
}

/** The call that reads the same clock as an expression does. */
export function clockOf(source: Source, node: Node | null | undefined): string | undefined {
  const text = node ? source.text(withoutConversion(node)) : "";
  if (DATE_READING.test(text)) return DEFAULT_CLOCK;
  return CLOCK_READING.test(text) ? text : undefined;
}

/** The time since the first reading, where it is worked out. */
export interface Difference {
  node: Node;
  /** `const end = Date.now()`, if the second reading has a name. */
  end: ES.VariableDeclarator | undefined;
}

/** The difference that a use of the first reading is part of. */
export function differenceAt(source: Source, use: Node, clock: string): Difference | undefined {
  if (PAIR_CLOCK.test(clock)) {
    const call = callTaking(use);
    return call && `${source.text(call.callee)}()` === clock
      ? { node: call, end: undefined }
      : undefined;
  }
  const operand =
    [use.parent?.parent, use.parent].find((node) => node && withoutConversion(node) === use) ?? use;
  const { parent } = operand;
  if (parent?.type !== T.BinaryExpression || parent.operator !== "-" || parent.right !== operand) {
    return undefined;
  }
  if (clockOf(source, parent.left) === clock) return { node: parent, end: undefined };
  const name = withoutConversion(parent.left);
  const end = source.variableOf(name)?.defs[0]?.node;
  const isReading =
    end?.type === T.VariableDeclarator && clockOf(source, source.constantValue(name)) === clock;
  return isReading ? { node: parent, end } : undefined;
}
