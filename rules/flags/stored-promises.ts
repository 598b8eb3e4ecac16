import type { FlagWrite } from "../flow/flag-writes";
import { isChainLink } from "../flow/promise-uses";
import { GIVES_PROMISE } from "../knowledge/async-sources";
import { namesPromise } from "../knowledge/flag-names";
import {
  type Node,
  T,
  accessOn,
  callOf,
  isFunction,
  lastName,
  outermost,
  rootOf,
  siblingOf,
  statementOf,
  unwrap,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { isDeclaredAsync, memberOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { anyGuardOf, gateOf, guardsItself } from "./flag-guards";

/** What an assignment stores: `make()` for `stored = made`, and for `stored = stored ?? make()`. */
export function storedValue(source: Source, write: FlagWrite): Node | undefined {
  const { node } = write;
  if (node.type !== T.AssignmentExpression) return undefined;
  const right = unwrap(node.right);
  const value =
    right.type === T.LogicalExpression && guardsItself(source, write) ? right.right : right;
  // `promise = load(); cache[key] = promise;`
  const before = siblingOf(statementOf(node), -1);
  const filled = before?.type === T.ExpressionStatement ? before.expression : undefined;
  const isJustFilled =
    filled?.type === T.AssignmentExpression && source.keyOf(filled.left) === source.keyOf(value);
  return source.constantValue(value) ?? unwrap(isJustFilled ? filled.right : value);
}

function isWaitedFor(use: Node): boolean {
  const access = accessOn(use);
  const call = access && callOf(access);
  return outermost(use).parent?.type === T.AwaitExpression || (!!call && isChainLink(call));
}

function isDeclaredAsPromise(source: Source, target: Node): boolean {
  const declared = memberOf(source, target) ?? source.variableOf(target)?.identifiers[0];
  const type = declared && "typeAnnotation" in declared ? declared.typeAnnotation : undefined;
  return !!type && /^Promise</.test(source.text(type.typeAnnotation));
}

export function storesPromise(source: Source, write: FlagWrite): boolean {
  const { node, target, name } = write;
  const value = storedValue(source, write);
  if (node.type !== T.AssignmentExpression) return false;
  if (value?.type === T.NewExpression) return lastName(value.callee) === "Promise";
  if (value?.type !== T.CallExpression) return false;
  const callee = unwrap(value.callee);
  return (
    namesPromise(name) ||
    isChainLink(value) ||
    (isFunction(callee) && callee.async) ||
    isDeclaredAsync(source, value) ||
    GIVES_PROMISE.global.test(lastName(rootOf(callee)) ?? "") ||
    isDeclaredAsPromise(source, target) ||
    [node, ...source.occurrences(target), ...source.occurrences(node.right)].some(isWaitedFor)
  );
}

/** A promise whose presence tells callers, here or elsewhere in the file, that the work is under way. */
export function isSharedPromise(source: Source, write: FlagWrite): boolean {
  return (
    storesPromise(source, write) &&
    (guardsItself(source, write) ||
      source.occurrences(write.target).some(isTested) ||
      anyGuardOf(source, write) !== undefined ||
      gateOf(source, write) !== undefined)
  );
}
