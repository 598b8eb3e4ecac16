import {
  type ES,
  type Node,
  T,
  booleanValue,
  isNullish,
  lastName,
  receiverOf,
  unwrap,
} from "./ast";
import { memoized, groupBy } from "./collections";
import type { Source } from "./source";

export type FlagStyle = "value" | "setter" | "counter" | "keyed";

/**
 * - `on` and `off`: true and false, up and down, in and out.
 * - `restore`: back to a value that was saved earlier.
 * - `other`: any other value.
 */
export type Level = "on" | "off" | "restore" | "other";

/** One write to something that may be a flag. */
export interface FlagWrite {
  node: Node;
  style: FlagStyle;
  level: Level;
  /** Equal for all writes to one flag. */
  key: string;
  /** The variable, property, collection or setter that is written. */
  target: Node;
  /** The key in a Set or Map. */
  entry?: Node;
  /** The word that says what the flag means: `busy` for `busyRef.current` and `setBusy`. */
  name: string;
}

function nameOf(target: Node): string {
  const name = lastName(target);
  const isBox = name === undefined || name === "current" || name === "value";
  return isBox && target.type === T.MemberExpression ? nameOf(unwrap(target.object)) : (name ?? "");
}

function levelOf(source: Source, value: Node, target: Node): Level {
  const literal = booleanValue(value);
  if (literal !== undefined) return literal ? "on" : "off";
  if (isNullish(unwrap(value))) return "off";
  const saved = source.constantValue(value);
  return saved && source.keyOf(saved) === source.keyOf(target) ? "restore" : "other";
}

function direct(source: Source, node: Node, left: Node, style: FlagStyle, level: Level): FlagWrite {
  const target = unwrap(left);
  const key = `${style} ${source.keyOf(target)}`;
  return { node, style, level, target, key, name: nameOf(target) };
}

function fromAssignment(source: Source, node: ES.AssignmentExpression): FlagWrite | undefined {
  const { left, right, operator } = node;
  if (left.type === T.ObjectPattern || left.type === T.ArrayPattern) return undefined;
  if (operator === "=") return direct(source, node, left, "value", levelOf(source, right, left));
  if (operator !== "+=" && operator !== "-=") return direct(source, node, left, "value", "other");
  return right.type === T.Literal && right.value === 1
    ? direct(source, node, left, "counter", operator === "+=" ? "on" : "off")
    : undefined;
}

function fromSetState(source: Source, node: ES.CallExpression, state: Node): FlagWrite[] {
  return (state.type === T.ObjectExpression ? state.properties : []).flatMap((property) => {
    const name = property.type === T.Property && !property.computed && lastName(property.key);
    if (!name) return [];
    const level = levelOf(source, property.value, node.callee);
    const write = direct(source, node, node.callee, "setter", level);
    return [{ ...write, name, key: `${write.key} ${name}` }];
  });
}

function fromCall(source: Source, node: ES.CallExpression): FlagWrite[] {
  const [first, second] = node.arguments;
  const method = lastName(node.callee) ?? "";
  if (!first || !/^(_?set|add$|delete$)/.test(method)) return [];
  if (method === "setState") return fromSetState(source, node, first);
  const receiver = receiverOf(node);
  if (!second && (/^_?set[A-Z]/.test(method) || (method === "set" && receiver))) {
    const write = direct(source, node, node.callee, "setter", levelOf(source, first, node.callee));
    const name = method === "set" && receiver ? nameOf(receiver) : method.replace(/^_?set/, "");
    return [{ ...write, name }];
  }
  if (!receiver || !/^(set|add|delete)$/.test(method)) return [];
  const lowers = method === "delete" || booleanValue(second) === false;
  const write = direct(source, node, receiver, "keyed", lowers ? "off" : "on");
  return [{ ...write, entry: first, key: `${write.key} ${source.keyOf(first)}` }];
}

/** All writes in a file, by flag and in source order. */
export const flagWrites = memoized((source: Source) => {
  const writes = [
    ...source.all(T.AssignmentExpression).flatMap((node) => fromAssignment(source, node) ?? []),
    ...source.all(T.CallExpression).flatMap((node) => fromCall(source, node)),
    ...source
      .all(T.UpdateExpression)
      .map((n) => direct(source, n, n.argument, "counter", n.operator === "++" ? "on" : "off")),
    ...source
      .all(T.UnaryExpression)
      .filter(({ operator }) => operator === "delete")
      .map((node) => direct(source, node, node.argument, "value", "off")),
  ].sort((a, b) => a.node.range[0] - b.node.range[0]);
  return {
    byFlag: groupBy(writes, ({ key }) => key),
    byNode: new Map(writes.map((write) => [write.node, write])),
  };
});

/** The write that a statement consists of. */
export function writeIn(source: Source, statement: Node | undefined): FlagWrite | undefined {
  return statement?.type === T.ExpressionStatement
    ? flagWrites(source).byNode.get(unwrap(statement.expression))
    : undefined;
}

/** Whether a later write takes a flag out of the state that a raise put it in. */
export function undoes(later: FlagWrite, raise: FlagWrite): boolean {
  if (later.key !== raise.key) return false;
  return later.level === "restore" || later.level === (raise.level === "off" ? "on" : "off");
}

/** The flag as a message names it. */
export function flagLabel(source: Source, { style, name, target }: FlagWrite): string {
  return style === "setter" ? name.charAt(0).toLowerCase() + name.slice(1) : source.text(target);
}
