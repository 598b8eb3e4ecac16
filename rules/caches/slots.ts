import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  isInConstructor,
  isNullish,
  isUndefined,
  lastName,
  outermost,
  receiverOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { classNamed, memberOf, usesOfField } from "../syntax/declarations";
import type { Source } from "../syntax/source";

/** Where a result is kept: in a variable or field, or under a key in the map that it holds. */
export interface Slot {
  path: Node;
  key?: Node;
}

/** What a slot must hold to count as filled. */
export type Filled = "entry" | "truthy" | "present" | "defined" | "nonNull";

/** `map.get(key)`, or the like for another method. */
function entryIn(node: Node, method: string): Slot | undefined {
  const call = unwrap(node);
  if (call.type !== T.CallExpression || lastName(call.callee) !== method) return undefined;
  const [path, [key]] = [receiverOf(call), call.arguments];
  return path && key && { path, key };
}

/** The slot that an expression reads, if it has the look of one. */
export function slotReadBy(node: Node): Slot | undefined {
  const path = unwrap(node);
  return entryIn(path, "get") ?? (lastName(path) === undefined ? undefined : { path });
}

export function isSameSlot(source: Source, one: Slot, other: Slot | undefined): boolean {
  if (!other) return false;
  const keyOf = ({ key }: Slot): string => (key ? source.keyOf(key) : "");
  const field = memberOf(source, one.path);
  const isSamePath =
    source.keyOf(one.path) === source.keyOf(other.path) ||
    (field !== undefined && field === memberOf(source, other.path));
  return isSamePath && keyOf(one) === keyOf(other);
}

export interface Lookup {
  /** What is tested: the slot, or a variable that has read it. */
  subject: Node;
  filled: Filled;
  /** The outcome of the test when the slot is filled. */
  outcome: boolean;
}

export function lookupIn(test: Node, outcome = true): Lookup | undefined {
  const node = unwrap(test);
  if (node.type === T.UnaryExpression && node.operator === "!") {
    return lookupIn(node.argument, !outcome);
  }
  if (node.type !== T.BinaryExpression) {
    return { subject: node, filled: entryIn(node, "has") ? "entry" : "truthy", outcome };
  }
  if (!/^[!=]==?$/.test(node.operator)) return undefined;
  const [subject, other] = isNullish(node.left) ? [node.right, node.left] : [node.left, node.right];
  const whenFilled = node.operator.startsWith("!") === outcome;
  if (subject.type === T.UnaryExpression && subject.operator === "typeof") {
    const lookup = { subject: subject.argument, filled: "defined", outcome: whenFilled } as const;
    return stringValue(other) === "undefined" ? lookup : undefined;
  }
  if (!isNullish(other)) return undefined;
  const strict = isUndefined(other) ? "defined" : "nonNull";
  return { subject, filled: node.operator.length === 2 ? "present" : strict, outcome: whenFilled };
}

export function slotTestedBy({ subject, filled }: Lookup): Slot | undefined {
  return filled === "entry" ? entryIn(subject, "has") : slotReadBy(subject);
}

/** The value that an expression puts in the slot. */
export function valueStoredBy(source: Source, slot: Slot, node: Node): Node | undefined {
  const write = unwrap(node);
  if (write.type === T.CallExpression) {
    return isSameSlot(source, slot, entryIn(write, "set")) ? write.arguments[1] : undefined;
  }
  const isWrite = write.type === T.AssignmentExpression && write.operator === "=";
  return isWrite && isSameSlot(source, slot, { path: write.left }) ? write.right : undefined;
}

/** Whether a statement or expression only empties the slot, perhaps after asking what it holds. */
export function empties(source: Source, slot: Slot, node: Node): boolean {
  if (node.type === T.ExpressionStatement) return empties(source, slot, node.expression);
  if (node.type === T.BlockStatement) {
    return node.body.length === 1 && node.body.every((only) => empties(source, slot, only));
  }
  if (node.type === T.IfStatement) {
    const { test } = node;
    const asks =
      test.type === T.BinaryExpression &&
      test.operator === "===" &&
      isSameSlot(source, slot, slotReadBy(test.left)) &&
      test.right.type === T.Identifier;
    return asks && !node.alternate && empties(source, slot, node.consequent);
  }
  if (node.type === T.UnaryExpression && node.operator === "delete") {
    return isSameSlot(source, slot, { path: node.argument });
  }
  const value = slot.key ? undefined : valueStoredBy(source, slot, node);
  return value ? isNullish(value) : isSameSlot(source, slot, entryIn(node, "delete"));
}

/** The declaration of a slot's variable or field, and what it starts out with. */
export interface Home {
  declaration: ES.VariableDeclarator | ES.PropertyDefinition | undefined;
  initial: Node | undefined;
  /** Every use of the variable or field, apart from setting it up. */
  uses: Node[];
}

/** Nothing for what is not the file's own, or does not outlive a call of the function. */
export function homeOf(source: Source, fn: FunctionNode, { path }: Slot): Home | undefined {
  if (path.type !== T.MemberExpression) {
    const declaration = source.variableOf(path)?.defs[0]?.node;
    if (declaration?.type !== T.VariableDeclarator || contains(fn, declaration)) return undefined;
    if (declaration.parent.parent.type.startsWith("Export")) return undefined;
    return { declaration, initial: declaration.init ?? undefined, uses: source.occurrences(path) };
  }
  const field = memberOf(source, path);
  const isOwn = unwrap(path.object).type === T.ThisExpression || classNamed(source, path.object);
  if (!isOwn || (field && field.type !== T.PropertyDefinition)) return undefined;
  const uses = usesOfField(source, path);
  const setUp = uses
    .map((use) => outermost(use).parent)
    .find((write) => write?.type === T.AssignmentExpression && isInConstructor(write));
  const isSetUp = setUp?.type === T.AssignmentExpression && uses.includes(setUp.left);
  return {
    declaration: field,
    initial: isSetUp ? setUp.right : (field?.value ?? undefined),
    uses: uses.filter((use) => !isSetUp || use !== setUp.left),
  };
}

/** Whether a slot that holds this value, or none, counts as empty. */
export function isEmptyValue(filled: Filled, node: Node | undefined): boolean {
  const value = node && unwrap(node);
  if (filled === "entry") return false;
  if (!value || isUndefined(value)) return filled !== "nonNull";
  if (isNullish(value)) return filled !== "defined";
  return filled === "truthy" && value.type === T.Literal && !value.value;
}

export function startsEmpty(slot: Slot, filled: Filled, initial: Node | undefined): boolean {
  if (!slot.key) return isEmptyValue(filled, initial);
  const map = initial && unwrap(initial);
  const isMap = map?.type === T.NewExpression && /^(Weak)?Map$/.test(lastName(map.callee) ?? "");
  return isMap && map.arguments.length === 0 && filled !== "nonNull";
}
