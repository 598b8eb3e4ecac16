import { namesActivity } from "../knowledge/flag-names";
import {
  type ES,
  type Node,
  T,
  accessOn,
  isFunction,
  statementsIn,
  inSourceOrder,
  lastName,
  receiverOf,
  unwrap,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { atomOf, isTested } from "../syntax/conditions";
import { memberOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type FlagWrite, asStatus, levelOf, nameOf, writeTo } from "./flag-write";
import { mayWriteFlag, writesOfCall } from "./writing-calls";

export type { FlagStyle, FlagWrite, Level } from "./flag-write";

function fromAssignment(source: Source, node: ES.AssignmentExpression): FlagWrite[] {
  const { left, right, operator } = node;
  if (left.type === T.ObjectPattern || left.type === T.ArrayPattern) return [];
  if (operator === "=") {
    return [asStatus(writeTo(node, left, "value", levelOf(source, right, left)), right)];
  }
  if (operator !== "+=" && operator !== "-=") return [writeTo(node, left, "value", "other")];
  return right.type === T.Literal && right.value === 1
    ? [writeTo(node, left, "counter", operator === "+=" ? "on" : "off")]
    : [];
}

/** What a node writes. */
export function writesAt(source: Source, node: Node): FlagWrite[] {
  switch (node.type) {
    case T.AssignmentExpression:
      return fromAssignment(source, node);
    case T.CallExpression:
      return writesOfCall(source, node);
    case T.UpdateExpression:
      return [writeTo(node, node.argument, "counter", node.operator === "++" ? "on" : "off")];
    case T.UnaryExpression:
      return node.operator === "delete" ? [writeTo(node, node.argument, "value", "off")] : [];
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
    source.callsWhere((name) => mayWriteFlag(source, name)),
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
  if (write.style === "setter") {
    // A signal is read by calling it.
    const state =
      node.type === T.CallExpression && node.arguments.length === 0 ? node.callee : node;
    return nameOf(unwrap(state)).toLowerCase() === write.name.toLowerCase();
  }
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

/** `this._busy` for `this.busy`, given `get busy() { return !!this._busy; }`, and so for a method. */
function throughGetter(source: Source, node: Node): Node {
  const isCall = node.type === T.CallExpression && node.arguments.length === 0;
  const member = memberOf(source, isCall ? node.callee : node);
  const isGetter =
    member?.type === T.MethodDefinition && member.kind === (isCall ? "method" : "get");
  const [only] = isGetter && isFunction(member.value) ? statementsIn(member.value.body) : [];
  const read =
    only?.type === T.ReturnStatement && only.argument ? atomOf(only.argument) : undefined;
  return read?.truthy ? read.subject : node;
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
