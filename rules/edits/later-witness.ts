import { isChainLink } from "../flow/promise-uses";
import {
  type Node,
  T,
  alwaysJumps,
  ancestry,
  callOf,
  callTaking,
  isBefore,
  isFunction,
  lastName,
  listedBy,
  routineOf,
} from "../syntax/ast";
import { functionOf, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";

const MAX_HOPS = 2;

/** What runs in this function once a failure at a node has left the block that it is in. */
function handlersAround(node: Node): Node[] {
  const found: Node[] = [];
  let isSwallowed = false;
  for (const [parent, child] of ancestry(node)) {
    if (isSwallowed)
      found.push(...(listedBy(parent) ?? []).filter((next) => isBefore(child, next)));
    if (parent.type === T.TryStatement && child !== parent.finalizer) {
      const handler = child === parent.block ? parent.handler : null;
      found.push(...[handler, parent.finalizer].filter((part) => part !== null));
      isSwallowed ||= handler !== null && !alwaysJumps(handler.body);
    } else if (isChainLink(parent) && child === parent.callee) {
      found.push(...parent.arguments.slice(lastName(parent.callee) === "then" ? 1 : 0));
    }
  }
  return found;
}

/** The same, with the handlers of the callers in this file. */
function handlersAbove(source: Source, node: Node, hops: number): Node[] {
  const routine = routineOf(node);
  const mentions = isFunction(routine) && hops < MAX_HOPS ? mentionsOf(source, routine) : [];
  const calls = mentions.flatMap((mention) => callOf(mention) ?? callTaking(mention) ?? []);
  return [
    ...handlersAround(node),
    ...calls.flatMap((call) => handlersAbove(source, call, hops + 1)),
  ];
}

/** A node that today runs after a failure with the start still in force, and could tell if it were not. */
export function laterWitness(
  source: Source,
  start: Node,
  stops: readonly Node[],
  notices: (node: Node) => boolean,
): Node | undefined {
  const seen = new Set<Node>([routineOf(start)]);
  const search = (node: Node, hops: number): Node | undefined => {
    if (seen.has(node) || stops.includes(node)) return undefined;
    seen.add(node);
    if (notices(node)) return node;
    const isName = node.type === T.Identifier || node.type === T.MemberExpression;
    const isRun = isName && hops < MAX_HOPS && (callOf(node) ?? callTaking(node));
    const called = isRun ? functionOf(source, node) : undefined;
    if (called && search(called, hops + 1)) return node;
    for (const child of source.children(node)) {
      const found = search(child, hops);
      if (found) return found;
    }
    return undefined;
  };
  for (const handler of handlersAbove(source, start, 0)) {
    const found = search(handler, 0);
    if (found) return found;
  }
  return undefined;
}
