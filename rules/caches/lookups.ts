import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  statementsIn,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import {
  type Filled,
  type Slot,
  isSameSlot,
  lookupIn,
  slotReadBy,
  slotTestedBy,
  valueStoredBy,
} from "./slots";

/** How a function opens by looking for a result that it has kept. */
export interface Opening {
  slot: Slot;
  filled: Filled;
  /** `const key = ...` */
  key?: ES.VariableDeclarator | undefined;
  /** `const known = map.get(key)` */
  hit?: ES.VariableDeclarator | undefined;
  /** The `if`, and its branch that holds work. A short circuit such as `??=` has neither. */
  guard?: { holder: ES.IfStatement; branch: Node | undefined };
  /** The value of a short circuit, in the first statement of the work. */
  shortFill?: Node;
  /** What runs when there is no result yet. */
  work: Node[];
  /** How many of those statements, at the end, also run when there is one. */
  shared: number;
}

export function declaratorOf(statement: Node | undefined): ES.VariableDeclarator | undefined {
  if (statement?.type !== T.VariableDeclaration || statement.kind.endsWith("using")) {
    return undefined;
  }
  const [only, ...more] = statement.declarations;
  return more.length === 0 && only.id.type === T.Identifier && only.init ? only : undefined;
}

export function isNamedBy(
  source: Source,
  declarator: ES.VariableDeclarator | undefined,
  node: Node,
): boolean {
  const variable = declarator && source.variableOf(declarator.id);
  return variable !== undefined && source.variableOf(node) === variable;
}

/** Whether an expression gives what the slot holds. */
export function reads(
  source: Source,
  { slot, hit }: Pick<Opening, "slot" | "hit">,
  node: Node,
): boolean {
  return isNamedBy(source, hit, node) || isSameSlot(source, slot, slotReadBy(node));
}

/** Whether a node is part of the looking, rather than of the work. */
export function isInLookup({ hit, guard }: Opening, node: Node): boolean {
  if (hit && contains(hit, node)) return true;
  return !!guard && contains(guard.holder, node) && !(guard.branch && contains(guard.branch, node));
}

/** The expression of a statement, or the body of a function that has no statements. */
export function expressionOf(statement: Node | undefined): Node | undefined {
  if (statement?.type === T.ReturnStatement) return statement.argument ?? undefined;
  if (statement?.type === T.ExpressionStatement) return statement.expression;
  return statement?.parent?.type === T.ArrowFunctionExpression ? statement : undefined;
}

/** `value ??= work()`, or `value || (value = work())`. */
function shortOpening(source: Source, work: Node[]): Opening | undefined {
  const expression = expressionOf(work[0]);
  const node = expression && unwrapAwait(expression);
  if (node?.type !== T.AssignmentExpression && node?.type !== T.LogicalExpression) return undefined;
  if (!/^(\?\?|\|\|)/.test(node.operator)) return undefined;
  const slot = { path: unwrap(node.left) };
  const shortFill =
    node.type === T.AssignmentExpression ? node.right : valueStoredBy(source, slot, node.right);
  const filled = node.operator.startsWith("?") ? "present" : "truthy";
  return shortFill && { slot, filled, shortFill, work, shared: work.length - 1 };
}

export function openingOf(source: Source, fn: FunctionNode): Opening | undefined {
  const statements = statementsIn(fn.body);
  const index = statements.findIndex((statement) => !declaratorOf(statement));
  const [holder, rest] = [statements[index], statements.slice(index + 1)];
  if (holder?.type !== T.IfStatement) return shortOpening(source, statements);
  const lookup = lookupIn(holder.test);
  if (!lookup) return undefined;
  const declared = statements.slice(0, index).map(declaratorOf);
  const hit = declared.find((each) => isNamedBy(source, each, lookup.subject));
  const slot = hit?.init ? slotReadBy(hit.init) : slotTestedBy(lookup);
  const key = declared.find((each) => slot?.key && isNamedBy(source, each, slot.key));
  if (!slot || declared.some((each) => each !== hit && each !== key)) return undefined;

  const { consequent, alternate } = holder;
  const [onHit, branch] = lookup.outcome ? [consequent, alternate] : [alternate, consequent];
  if (onHit) {
    const [only, ...more] = statementsIn(onHit);
    const given = only?.type === T.ReturnStatement && more.length === 0 && only.argument;
    if (!given || !reads(source, { slot, hit }, unwrapAwait(given))) return undefined;
  }
  if (alternate && branch?.type !== T.BlockStatement) return undefined;
  return {
    slot,
    filled: lookup.filled,
    key,
    hit,
    guard: { holder, branch: branch ?? undefined },
    work: [...(branch ? statementsIn(branch) : []), ...rest],
    shared: onHit ? 0 : rest.length,
  };
}
