import { namesActivity } from "../knowledge/flag-names";
import {
  type ES,
  type Node,
  T,
  accessOn,
  booleanValue,
  inSourceOrder,
  isNullish,
  lastName,
  receiverOf,
  unwrap,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { isTested } from "../syntax/conditions";
import { memberOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";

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
  /** The variable, property, collection or setter that is written. */
  target: Node;
  /** The key in a Set or Map. */
  entry: Node | undefined;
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
  return saved?.type === unwrap(target).type && source.keyOf(saved) === source.keyOf(target)
    ? "restore"
    : "other";
}

function direct(node: Node, left: Node, style: FlagStyle, level: Level): FlagWrite {
  const target = unwrap(left);
  return { node, style, level, target, entry: undefined, name: nameOf(target) };
}

function fromAssignment(source: Source, node: ES.AssignmentExpression): FlagWrite[] {
  const { left, right, operator } = node;
  if (left.type === T.ObjectPattern || left.type === T.ArrayPattern) return [];
  if (operator === "=") return [direct(node, left, "value", levelOf(source, right, left))];
  if (operator !== "+=" && operator !== "-=") return [direct(node, left, "value", "other")];
  return right.type === T.Literal && right.value === 1
    ? [direct(node, left, "counter", operator === "+=" ? "on" : "off")]
    : [];
}

function fromSetState(source: Source, node: ES.CallExpression, state: Node): FlagWrite[] {
  return (state.type === T.ObjectExpression ? state.properties : []).flatMap((property) => {
    const name = property.type === T.Property && !property.computed && lastName(property.key);
    if (!name) return [];
    const level = levelOf(source, property.value, node.callee);
    return [{ ...direct(node, node.callee, "setter", level), name }];
  });
}

const WRITING_METHOD = /^(_?set|add$|delete$)/;

function fromCall(source: Source, node: ES.CallExpression): FlagWrite[] {
  const [first, second] = node.arguments;
  const method = lastName(node.callee) ?? "";
  if (!first || !WRITING_METHOD.test(method)) return [];
  if (method === "setState") return fromSetState(source, node, first);
  const receiver = receiverOf(node);
  if (!second && (/^_?set[A-Z]/.test(method) || (method === "set" && receiver))) {
    const write = direct(node, node.callee, "setter", levelOf(source, first, node.callee));
    const name = method === "set" && receiver ? nameOf(receiver) : method.replace(/^_?set/, "");
    return [{ ...write, name }];
  }
  // A third argument is a time to live, after which the key goes by itself.
  if (!receiver || !/^(set|add|delete)$/.test(method) || node.arguments.length > 2) return [];
  const lowers = method === "delete" || booleanValue(second) === false;
  return [{ ...direct(node, receiver, "keyed", lowers ? "off" : "on"), entry: first }];
}

/** What a node writes. One `setState` can write several flags. */
export function writesAt(source: Source, node: Node): FlagWrite[] {
  switch (node.type) {
    case T.AssignmentExpression:
      return fromAssignment(source, node);
    case T.CallExpression:
      return fromCall(source, node);
    case T.UpdateExpression:
      return [direct(node, node.argument, "counter", node.operator === "++" ? "on" : "off")];
    case T.UnaryExpression:
      return node.operator === "delete" ? [direct(node, node.argument, "value", "off")] : [];
    default:
      return [];
  }
}

/** Equal for all writes to one flag. */
export function flagKey(source: Source, { style, target, name, entry }: FlagWrite): string {
  return `${style} ${source.keyOf(target)} ${entry ? source.keyOf(entry) : name}`;
}

/** All writes in a file. */
export const allWrites = memoized((source: Source): FlagWrite[] => {
  const writes: FlagWrite[] = [];
  for (const nodes of [
    source.all(T.AssignmentExpression),
    source.all(T.UpdateExpression),
    source.holding("delete", T.UnaryExpression),
    source.callsWhere((name) => WRITING_METHOD.test(name)),
  ]) {
    for (const node of nodes) for (const write of writesAt(source, node)) writes.push(write);
  }
  return writes;
});

/** Writes that may be to one flag. Telling them apart costs more, and is seldom needed. */
export const writesByName = memoized((source: Source) =>
  groupBy(allWrites(source), ({ name }) => name),
);

/** Writes of one name, by flag and in source order. */
export const byFlag = memoized((source: Source) =>
  memoized((named: FlagWrite[]) =>
    groupBy(
      named.toSorted((a, b) => inSourceOrder(a.node, b.node)),
      (write) => flagKey(source, write),
    ),
  ),
);

/** All writes to the same flag as this one. */
export function writesLike(source: Source, write: FlagWrite): FlagWrite[] {
  const named = writesByName(source).get(write.name) ?? [];
  return byFlag(source)(named).get(flagKey(source, write)) ?? [];
}

/** The write that a statement consists of. */
export function writeIn(source: Source, statement: Node | undefined): FlagWrite | undefined {
  return statement?.type === T.ExpressionStatement
    ? writesAt(source, unwrap(statement.expression)).at(-1)
    : undefined;
}

/** Whether a later write to a flag takes it out of the state that a raise put it in. */
export function undoes(later: FlagWrite, raise: FlagWrite): boolean {
  return later.level === "restore" || later.level === (raise.level === "off" ? "on" : "off");
}

/** The flag as a message names it. */
export function flagLabel(source: Source, { style, name, target }: FlagWrite): string {
  return style === "setter" ? name.charAt(0).toLowerCase() + name.slice(1) : source.text(target);
}

/** Whether an expression reads the flag that a write writes. */
export function readsFlag(source: Source, expression: Node, write: FlagWrite): boolean {
  const node = unwrap(expression);
  if (write.style === "setter") return lastName(node)?.toLowerCase() === write.name.toLowerCase();
  if (write.entry) {
    const receiver = node.type === T.CallExpression && receiverOf(node);
    return (
      !!receiver &&
      /^(has|get)$/.test(lastName(node.callee) ?? "") &&
      source.keyOf(receiver) === source.keyOf(write.target) &&
      node.arguments.some((key) => source.keyOf(key) === source.keyOf(write.entry ?? node))
    );
  }
  const read = throughGetter(source, node);
  return (
    lastName(read) === lastName(write.target) && source.keyOf(read) === source.keyOf(write.target)
  );
}

/** `this._busy` for `this.busy`, given `get busy() { return this._busy; }`. */
function throughGetter(source: Source, node: Node): Node {
  const member = memberOf(source, node);
  const isGetter = member?.type === T.MethodDefinition && member.kind === "get";
  const [only] = (isGetter && member.value.body?.body) || [];
  return only?.type === T.ReturnStatement ? (only.argument ?? node) : node;
}

/** Whether the keys of a Set or Map are flags. Those of any other are entries, and make a pair. */
export function holdsFlags(source: Source, collection: Node): boolean {
  const isAsked = (use: Node): boolean => {
    const access = accessOn(use);
    const method = access && lastName(access);
    return method === "has" || (method === "get" && isTested(use));
  };
  return namesActivity(nameOf(unwrap(collection))) || source.occurrences(collection).some(isAsked);
}
