import { CHAIN_LINKS } from "../knowledge/callback-roles";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  catchAround,
  isFunction,
  lastName,
  outermost,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { isWait } from "./coroutines";
import { returnsItsError } from "./failure-values";

type ChainLink = ES.CallExpression & { callee: ES.MemberExpression };

export function isChainLink(node: Node): node is ChainLink {
  const name = node.type === T.CallExpression && receiverOf(node) && lastName(node.callee);
  if (!name || !CHAIN_LINKS.has(name)) return false;
  // Many objects have a `done` or a `fail`. A link is given a function.
  return CHAIN_LINKS.get(name) === name || isFunction(node.arguments[0]);
}

function isCombined(list: Node): boolean {
  return dottedName(callTaking(list)?.callee ?? list).startsWith("Promise.");
}

function isListOfPromises(source: Source, list: Node | undefined): boolean {
  return list !== undefined && source.occurrences(list).some(isCombined);
}

/** A call that is awaited, chained or voided fails through its promise, not on the spot. */
export function isUsedAsPromise(source: Source, node: Node): boolean {
  const value = outermost(node);
  const { parent } = value;
  const access = accessOn(value);
  const next = access && callOf(access);
  switch (parent?.type) {
    case T.AwaitExpression:
    case T.YieldExpression:
      return isWait(source, parent);
    case T.UnaryExpression:
      return parent.operator === "void";
    case T.ConditionalExpression:
      return parent.test !== value && isUsedAsPromise(source, parent);
    case T.ArrayExpression:
      return isCombined(parent);
    case T.CallExpression:
      if (lastName(parent.callee) === "push") return isListOfPromises(source, receiverOf(parent));
      return (
        isWait(source, parent.parent) &&
        (parent.parent.type === T.YieldExpression || returnsItsError(parent.parent))
      );
    case T.VariableDeclarator:
      return (
        node.type !== T.Identifier &&
        source.occurrences(parent.id).some((use) => isUsedAsPromise(source, use))
      );
    default:
      return next !== undefined && isChainLink(next);
  }
}

/** The `catch`, or the function given to `.catch()`, that a node is in. */
export function handlerAround(node: Node): Node | undefined {
  const routine = routineOf(node);
  const link = callTaking(routine);
  return catchAround(node) ?? (link && lastName(link.callee) === "catch" ? routine : undefined);
}
