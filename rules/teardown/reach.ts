import { KEEPS_LISTENER, REMOVES_LISTENER } from "../knowledge/lifetimes";
import { definitionOf } from "../project/definitions";
import {
  type Node,
  T,
  callTaking,
  contains,
  isFunction,
  lastName,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { memoizedIn } from "../syntax/collections";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { assignedTargets, usesOf } from "./paths";

function takesListener(call: Node | undefined): boolean {
  const name = (call?.type === T.CallExpression && lastName(call.callee)) || "";
  return KEEPS_LISTENER.test(name) || REMOVES_LISTENER.test(name);
}

const knownFunction = memoizedIn(
  (source: Source, value: Node) => functionOf(source, value) ?? definitionOf(source, value)?.fn,
);

/** The functions that an expression may stand for. A variable or a field can be given several. */
export function functionsOf(source: Source, expression: Node, owner: Node): Node[] {
  const isBound = expression.type === T.CallExpression && lastName(expression.callee) === "bind";
  const value = (isBound && receiverOf(expression)) || expression;
  if (isFunction(value)) return [value];
  if (value.type !== T.Identifier && value.type !== T.MemberExpression) return [];
  const known = knownFunction(source, value);
  // Another class has a `this` of its own.
  if (known) {
    return contains(owner, known) || known.parent.parent?.type !== T.ClassBody ? [known] : [];
  }
  const held = source.constantValue(value) ?? value;
  return usesOf(source, held.type === T.MemberExpression ? held : value, owner).flatMap(
    ({ parent }) =>
      parent?.type === T.AssignmentExpression ? (functionOf(source, parent.right) ?? []) : [],
  );
}

/** The code that runs when some functions do: themselves, and what they call in this file. */
export class Reach {
  readonly regions = new Set<Node>();

  constructor(
    private readonly source: Source,
    roots: readonly Node[],
    owner: Node,
    /** Leaves out the functions that are only declared on the way, or that wait for an event. */
    private readonly isAtOnce = false,
  ) {
    for (const root of roots) {
      for (const region of [root, ...functionsOf(source, root, owner)]) this.regions.add(region);
    }
    for (const region of this.regions) {
      for (const call of source.within(T.CallExpression, region)) {
        if (!this.runs(region, call)) continue;
        const isApplied = /^(call|apply)$/.test(lastName(call.callee) ?? "");
        const given = takesListener(call)
          ? []
          : call.arguments.filter((argument) => !isFunction(argument));
        for (const named of [(isApplied && receiverOf(call)) || call.callee, ...given]) {
          for (const fn of functionsOf(source, named, owner)) this.regions.add(fn);
        }
      }
    }
  }

  has(node: Node): boolean {
    return [...this.regions].some((region) => contains(region, node) && this.runs(region, node));
  }

  all<Type extends T>(type: Type): Extract<Node, { type: Type }>[] {
    return [...this.regions].flatMap((region) => this.source.within(type, region));
  }

  private runs(region: Node, node: Node): boolean {
    if (!this.isAtOnce) return true;
    for (
      let fn: Node = routineOf(node);
      fn !== region && isFunction(fn) && contains(region, fn);
      fn = routineOf(fn)
    ) {
      const call = callTaking(fn);
      if (!call || takesListener(call) || assignedTargets(call).length > 0) return false;
    }
    return true;
  }
}
