import {
  type Node,
  T,
  alwaysJumps,
  ancestry,
  booleanValue,
  callOf,
  contains,
  isFunction,
  isNullish,
  positionOf,
  unwrap,
} from "./ast";
import type { Source } from "./source";

/** A condition without its negations: it holds when `subject` is as truthy as `truthy` says. */
export interface Atom {
  subject: Node;
  truthy: boolean;
}

/** What is known to be truthy or falsy, by key. */
export type Facts = ReadonlyMap<string, boolean>;

export function atomOf(test: Node, truthy = true): Atom {
  const node = unwrap(test);
  if (node.type === T.UnaryExpression && node.operator === "!") {
    return atomOf(node.argument, !truthy);
  }
  if (node.type === T.BinaryExpression && /^[!=]==?$/.test(node.operator)) {
    const isEqual = node.operator.startsWith("=") === truthy;
    for (const [subject, other] of [
      [node.left, node.right],
      [node.right, node.left],
    ] as const) {
      const isZero = other.type === T.Literal && other.value === 0;
      const compared = isNullish(other) || isZero ? false : booleanValue(other);
      if (compared !== undefined) return atomOf(subject, isEqual === compared);
    }
  }
  if (node.type === T.BinaryExpression && node.operator === ">") {
    if (node.right.type === T.Literal && node.right.value === 0) return atomOf(node.left, truthy);
  }
  return { subject: node, truthy };
}

/** The operands that all have this outcome when the test has it. */
export function operandsOf(test: Node, outcome: boolean): Node[] {
  const node = unwrap(test);
  return node.type === T.LogicalExpression && node.operator === (outcome ? "&&" : "||")
    ? [...operandsOf(node.left, outcome), ...operandsOf(node.right, outcome)]
    : [test];
}

/** Everything that follows from a test having this outcome. */
export function atomsOf(test: Node, outcome: boolean): Atom[] {
  return operandsOf(test, outcome).flatMap((operand) => {
    const atom = atomOf(operand, outcome);
    return atom.subject === unwrap(operand) || atom.subject.type !== T.LogicalExpression
      ? [atom]
      : atomsOf(atom.subject, atom.truthy);
  });
}

export function factOf(source: Source, { subject, truthy }: Atom): [key: string, holds: boolean] {
  if (subject.type !== T.BinaryExpression || !/^[!=]==?$/.test(subject.operator)) {
    return [source.keyOf(subject), truthy];
  }
  const sides = [source.keyOf(subject.left), source.keyOf(subject.right)].sort();
  return [sides.join("=="), subject.operator.startsWith("=") === truthy];
}

/** `!handle`, after `const handle = given || fallback`. The fallback is a function, so this is false. */
export function missesDefaultedFunction(source: Source, test: Node): boolean {
  const { subject, truthy } = atomOf(test);
  const value = source.constantValue(subject);
  if (truthy || value?.type !== T.LogicalExpression || value.operator === "&&") return false;
  const declared = source.variableOf(value.right)?.defs[0]?.node.type;
  const isFixed =
    isFunction(value.right) || declared === T.FunctionDeclaration || declared === T.ImportSpecifier;
  return isFixed && source.occurrences(subject).some(callOf);
}

export function evaluate(source: Source, test: Node, facts: Facts): boolean | undefined {
  const atom = atomOf(test);
  const { subject, truthy } = atom;
  if (subject.type === T.Literal) return Boolean(subject.value) === truthy;
  const [key, holds] = factOf(source, atom);
  if (facts.has(key)) return facts.get(key) === holds;

  if (subject.type !== T.LogicalExpression || subject.operator === "??") return undefined;
  const sides = [subject.left, subject.right].map((side) => evaluate(source, side, facts));
  const decisive = subject.operator === "||";
  if (sides.includes(decisive)) return decisive === truthy;
  return sides.includes(undefined) ? undefined : decisive !== truthy;
}

/** A test and the outcome that it had on the way to some node. */
export interface Branch {
  test: Node;
  outcome: boolean;
  /** The `if`, `?:` or short circuit that holds the test. */
  holder: Node;
}

/** The branches that enclose a node within its function, innermost first. */
export function enclosingBranches(node: Node): Branch[] {
  const branches: Branch[] = [];
  for (const [holder, child] of ancestry(node)) {
    if (holder.type === T.IfStatement || holder.type === T.ConditionalExpression) {
      const { test } = holder;
      if (child !== test) branches.push({ test, outcome: child === holder.consequent, holder });
    } else if (holder.type === T.LogicalExpression && child === holder.right) {
      branches.push({ test: holder.left, outcome: holder.operator === "&&", holder });
    }
  }
  return branches;
}

/** The enclosing branches, and the earlier guards that control got past to reach a node. */
export function dominatingBranches(node: Node): Branch[] {
  const branches = enclosingBranches(node);
  for (const [, child] of ancestry(node)) {
    const { siblings, index } = positionOf(child);
    for (let at = index - 1; at >= 0; at--) {
      let holder: Node | null | undefined = siblings[at];
      while (holder?.type === T.IfStatement && alwaysJumps(holder.consequent)) {
        branches.push({ test: holder.test, outcome: false, holder });
        holder = holder.alternate;
      }
      if (holder?.type === T.IfStatement && alwaysJumps(holder.alternate)) {
        branches.push({ test: holder.test, outcome: true, holder });
      }
    }
  }
  return branches;
}

/** Whether an expression is, or is part of, a condition. */
export function isTested(node: Node): boolean {
  for (const [parent, child] of ancestry(node)) {
    if ("test" in parent && parent.test === child) return true;
    if (parent.type === T.LogicalExpression && parent.left === child) return true;
    if (parent.type === T.SwitchStatement) return parent.discriminant === child;
    if (parent.type.endsWith("Statement")) return false;
  }
  return false;
}

/** Whether control can get from an earlier node to a later one. */
export function leadsTo(earlier: Node, later: Node): boolean {
  for (const [parent, child] of ancestry(earlier)) {
    if (contains(parent, later)) return parent.type !== T.IfStatement || child === parent.test;
    if (alwaysJumps(parent)) return false;
  }
  return false;
}
