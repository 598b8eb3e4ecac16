import type { Exit } from "../flow/exit";
import { isChainLink } from "../flow/promise-uses";
import {
  type ES,
  type Node,
  T,
  isInAsyncFunction,
  lineOf,
  receiverOf,
  routineOf,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { isDeclaredAsync } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { isPromiseTyped, typeText } from "../syntax/types";
import type { Draft } from "./draft";
import type { Repair } from "./repair-grade";
import { refuse } from "./rewrite";

/** Whether the function awaits another call of the same function, or on the same object. */
function isAwaitedNearby(source: Source, call: ES.CallExpression): boolean {
  const ownerOf = (node: ES.CallExpression): string =>
    source.keyOf(receiverOf(node) ?? node.callee);
  return source.within(T.AwaitExpression, routineOf(call)).some((wait) => {
    const other = unwrapAwait(wait);
    return other.type === T.CallExpression && ownerOf(other) === ownerOf(call);
  });
}

function isPending(source: Source, value: Node, { notices }: Repair): boolean {
  if ((typeText(source, value) ?? "any") !== "any") return isPromiseTyped(source, value);
  if (value.type !== T.CallExpression) return false;
  if (isChainLink(value) || isDeclaredAsync(source, value)) return true;
  return (
    isInAsyncFunction(value) && (isAwaitedNearby(source, value) || !!source.find(value, notices))
  );
}

/** One draft may repair two duties that the same `return` skips. */
const awaitedBy = memoized<Draft, Set<Node>>(() => new Set());

/** A new `finally` would release while a returned promise is pending, unless that is awaited. */
export function awaitReturnedWork(draft: Draft, repair: Repair, exits: readonly Exit[]): void {
  for (const { node } of exits) {
    const returned = node.type === T.ReturnStatement ? node.argument : null;
    const value = returned && unwrap(returned);
    if (!value || !/^(Call|New|Member)Expression$|^Identifier$/.test(value.type)) continue;
    if (awaitedBy(draft).has(node) || !isPending(draft.source, value, repair)) continue;
    awaitedBy(draft).add(node);
    if (!isInAsyncFunction(node)) {
      refuse(`the stop would run before the promise returned on ${lineOf(node)} settles`);
    }
    const isCast = returned !== value && returned.type !== T.ChainExpression;
    draft.insert(returned.range[0], isCast ? "await (" : "await ");
    if (isCast) draft.insert(returned.range[1], ")");
  }
}
