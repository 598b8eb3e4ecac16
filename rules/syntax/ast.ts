import { AST_NODE_TYPES as T } from "@typescript-eslint/types";
import type { TSESTree as ES } from "@typescript-eslint/utils";
import { bisect } from "./collections";

export { type ES, T };

export type Node = ES.Node;
export type FunctionNode =
  ES.ArrowFunctionExpression | ES.FunctionDeclaration | ES.FunctionExpression;
export type ClassNode = ES.ClassDeclaration | ES.ClassExpression;
/** Anything that runs as a body of its own. */
export type Routine = FunctionNode | ES.Program | ES.StaticBlock;

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  return (
    node?.type === T.ArrowFunctionExpression ||
    node?.type === T.FunctionExpression ||
    node?.type === T.FunctionDeclaration
  );
}

export function isClass(node: Node | null | undefined): node is ClassNode {
  return node?.type === T.ClassDeclaration || node?.type === T.ClassExpression;
}

export function isRoutine(node: Node): node is Routine {
  return isFunction(node) || node.type === T.Program || node.type === T.StaticBlock;
}

export function isLoop(
  node: Node,
): node is
  | ES.ForStatement
  | ES.ForInStatement
  | ES.ForOfStatement
  | ES.WhileStatement
  | ES.DoWhileStatement {
  return (
    node.type === T.ForStatement ||
    node.type === T.ForInStatement ||
    node.type === T.ForOfStatement ||
    node.type === T.WhileStatement ||
    node.type === T.DoWhileStatement
  );
}

export function isJump(
  node: Node | undefined,
): node is ES.ReturnStatement | ES.ThrowStatement | ES.BreakStatement | ES.ContinueStatement {
  return (
    node?.type === T.ReturnStatement ||
    node?.type === T.ThrowStatement ||
    node?.type === T.BreakStatement ||
    node?.type === T.ContinueStatement
  );
}

type Wrapper =
  | ES.TSAsExpression
  | ES.TSNonNullExpression
  | ES.TSSatisfiesExpression
  | ES.TSTypeAssertion
  | ES.ChainExpression;

function isWrapper(node: Node): node is Wrapper {
  return (
    node.type === T.TSAsExpression ||
    node.type === T.TSNonNullExpression ||
    node.type === T.TSSatisfiesExpression ||
    node.type === T.TSTypeAssertion ||
    node.type === T.ChainExpression
  );
}

/** The value under casts and non-null assertions. */
export function unwrap(node: Node): Node {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

export function unwrapAwait(node: Node): Node {
  const inner = unwrap(node);
  return inner.type === T.AwaitExpression ? unwrap(inner.argument) : inner;
}

/** The outermost expression that has this one's value. */
export function outermost(node: Node): Node {
  return node.parent && isWrapper(node.parent) ? outermost(node.parent) : node;
}

export function outermostAwait(node: Node): Node {
  const outer = outermost(node);
  return outer.parent?.type === T.AwaitExpression ? outermost(outer.parent) : outer;
}

export function isAwaited(node: Node): boolean {
  return outermostAwait(node) !== outermost(node);
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

export function isBefore(first: Node, second: Node): boolean {
  return first.range[1] <= second.range[0];
}

/** Sorts nodes as a walk meets them: earliest first, then outermost first. */
export function inSourceOrder(a: Node, b: Node): number {
  return a.range[0] - b.range[0] || b.range[1] - a.range[1];
}

export function routineOf(node: Node): Routine {
  let current = node.parent ?? node;
  while (!isRoutine(current)) current = current.parent;
  return current;
}

export function isInAsyncFunction(node: Node): boolean {
  const routine = routineOf(node);
  return isFunction(routine) && routine.async;
}

/** Each ancestor up to the enclosing routine, with the child through which it was reached. */
export function* ancestry(node: Node): Generator<[parent: Node, child: Node]> {
  for (let child = node; child.parent; child = child.parent) {
    yield [child.parent, child];
    if (isRoutine(child.parent)) return;
  }
}

/** The nearest `catch` that a node is in, within its function. */
export function catchAround(node: Node): Node | undefined {
  for (const [parent] of ancestry(node)) if (parent.type === T.CatchClause) return parent;
  return undefined;
}

export function isInCatch(node: Node): boolean {
  return catchAround(node) !== undefined;
}

export function isInFinally(node: Node): boolean {
  return [...ancestry(node)].some(
    ([parent, child]) => parent.type === T.TryStatement && parent.finalizer === child,
  );
}

/** The innermost statement that holds an expression. */
export function statementOf(node: Node): Node {
  for (const [parent] of ancestry(node)) {
    if (/(Statement|Declaration)$/.test(parent.type) || isRoutine(parent)) return parent;
  }
  return node;
}

/** The statements that a node lists, if it lists any. */
export function listedBy(node: Node | undefined): Node[] | undefined {
  if (node?.type === T.SwitchCase) return node.consequent;
  return node?.type === T.BlockStatement || node?.type === T.Program || node?.type === T.StaticBlock
    ? node.body
    : undefined;
}

/** The statements of a block, or a lone statement as a list. */
export function statementsIn(node: Node): Node[] {
  return listedBy(node) ?? [node];
}

/** Where a statement stands among its siblings. Bisects, so that long blocks stay cheap. */
export function positionOf(statement: Node): { siblings: Node[]; index: number } {
  const siblings = listedBy(statement.parent) ?? [statement];
  return { siblings, index: firstFrom(siblings, statement.range[0]) };
}

/** The index of the first of these ordered nodes that starts at or after the offset. */
export function firstFrom(nodes: readonly Node[], offset: number): number {
  return bisect(nodes.length, (index) => (nodes[index]?.range[0] ?? offset) >= offset);
}

export function siblingOf(statement: Node, step: number): Node | undefined {
  const { siblings, index } = positionOf(statement);
  return siblings[index + step];
}

/** The statement that consists of this expression, awaited or not, and nothing else. */
export function ownStatement(expression: Node): ES.ExpressionStatement | undefined {
  const { parent } = outermostAwait(expression);
  if (parent?.type === T.UnaryExpression && parent.operator === "void") return ownStatement(parent);
  return parent?.type === T.ExpressionStatement ? parent : undefined;
}

/** Whether control never runs past the end of a statement. */
export function alwaysJumps(node: Node | null | undefined): boolean {
  if (node?.type === T.BlockStatement) return alwaysJumps(node.body.at(-1));
  if (node?.type !== T.IfStatement) return isJump(node ?? undefined);
  return alwaysJumps(node.consequent) && alwaysJumps(node.alternate);
}

export function stringValue(node: Node | undefined): string | undefined {
  const value = node && unwrap(node);
  if (value?.type === T.Literal) return typeof value.value === "string" ? value.value : undefined;
  return value?.type === T.TemplateLiteral && value.expressions.length === 0
    ? (value.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

export function keyName(key: Node, computed: boolean): string | undefined {
  if (key.type === T.PrivateIdentifier) return `#${key.name}`;
  return key.type === T.Identifier && !computed ? key.name : stringValue(key);
}

/** `c` for `c`, `a.b.c` and `a["c"]`. */
export function lastName(node: Node): string | undefined {
  const value = unwrap(node);
  if (value.type === T.Identifier) return value.name;
  return value.type === T.MemberExpression ? keyName(value.property, value.computed) : undefined;
}

/** `a` for `a.b.c`. */
export function rootOf(node: Node): Node {
  const value = unwrap(node);
  return value.type === T.MemberExpression ? rootOf(value.object) : value;
}

export function receiverOf(call: ES.CallExpression | ES.NewExpression): Node | undefined {
  const callee = unwrap(call.callee);
  return call.type === T.CallExpression && callee.type === T.MemberExpression
    ? unwrap(callee.object)
    : undefined;
}

/** The call of which this expression is the callee. */
export function callOf(node: Node): ES.CallExpression | undefined {
  const callee = outermost(node);
  return callee.parent?.type === T.CallExpression && callee.parent.callee === callee
    ? callee.parent
    : undefined;
}

/** The call to which this expression is an argument. */
export function callTaking(node: Node): ES.CallExpression | ES.NewExpression | undefined {
  const argument = outermost(node);
  const { parent } = argument;
  const isCall = parent?.type === T.CallExpression || parent?.type === T.NewExpression;
  return isCall && parent.callee !== argument ? parent : undefined;
}

/** The access `node.x`, if that is how this expression is used. */
export function accessOn(node: Node): ES.MemberExpression | undefined {
  const object = outermost(node);
  return object.parent?.type === T.MemberExpression && object.parent.object === object
    ? object.parent
    : undefined;
}

export function isUndefined(node: Node): boolean {
  return (
    (node.type === T.Identifier && node.name === "undefined") ||
    (node.type === T.UnaryExpression &&
      node.operator === "void" &&
      node.argument.type === T.Literal)
  );
}

export function isNullish(node: Node): boolean {
  return isUndefined(node) || (node.type === T.Literal && node.raw === "null");
}

export function booleanValue(node: Node | null | undefined): boolean | undefined {
  const value = node && unwrap(node);
  return value?.type === T.Literal && typeof value.value === "boolean" ? value.value : undefined;
}

/** Whether an expression is assigned, updated or deleted where it stands. */
export function isWritten(node: Node): boolean {
  const target = outermost(node);
  const { parent } = target;
  switch (parent?.type) {
    case T.AssignmentExpression:
    case T.AssignmentPattern:
    case T.ForInStatement:
    case T.ForOfStatement:
      return parent.left === target;
    case T.UnaryExpression:
      return parent.operator === "delete";
    case T.Property:
      return parent.value === target && parent.parent.type === T.ObjectPattern;
    default:
      return (
        parent?.type === T.UpdateExpression ||
        parent?.type === T.ArrayPattern ||
        parent?.type === T.RestElement
      );
  }
}

/** The name that a function goes by: its own, or that of the member or variable that holds it. */
export function functionName(routine: Node): string | undefined {
  if (!isFunction(routine)) return undefined;
  if (routine.id) return routine.id.name;
  const { parent } = outermost(routine);
  switch (parent?.type) {
    case T.MethodDefinition:
    case T.PropertyDefinition:
    case T.Property:
      return keyName(parent.key, parent.computed);
    case T.VariableDeclarator:
      return lastName(parent.id);
    case T.AssignmentExpression:
      return lastName(parent.left);
    default:
      return undefined;
  }
}

export function isInConstructor(node: Node): boolean {
  const { parent } = routineOf(node);
  return parent?.type === T.MethodDefinition && parent.kind === "constructor";
}

export function callIn(statement: Node): ES.CallExpression | undefined {
  const value = statement.type === T.ExpressionStatement && unwrapAwait(statement.expression);
  return value && value.type === T.CallExpression ? value : undefined;
}

export function lineOf({ loc }: { loc: ES.SourceLocation }): string {
  return `line ${String(loc.start.line)}`;
}
