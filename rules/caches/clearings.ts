import {
  type ES,
  type Node,
  T,
  isFunction,
  lastName,
  receiverOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { type Slot, empties } from "./slots";

/** The code that takes a stored promise out of its slot again. */
export interface Clearing {
  when: "settled" | "rejected";
  /** The statement that empties the slot. */
  statement: Node;
  /** The `try`, or the call of `.finally()` or `.catch()`, that runs it. */
  holder: ES.TryStatement | ES.CallExpression;
  /** Whether the handler does nothing else, apart from passing the error on. */
  isAll: boolean;
}

function clearingBy(
  source: Source,
  slot: Slot,
  holder: Clearing["holder"],
  handler: {
    body: Node;
    error?: Node | null | undefined;
    when: Clearing["when"];
    mustThrow: boolean;
  },
): Clearing | undefined {
  const { body, error, when, mustThrow } = handler;
  const statements = statementsIn(body);
  const statement = statements.find((each) => empties(source, slot, each));
  const last = statements.at(-1);
  const thrown = last?.type === T.ThrowStatement ? last.argument : undefined;
  const leavesEarly = source.within(T.ReturnStatement, body).length > 0;
  if (!statement || leavesEarly || (mustThrow && !thrown)) return undefined;
  const passesOn = thrown && error && source.variableOf(thrown) === source.variableOf(error);
  return { when, statement, holder, isAll: statements.length === (passesOn ? 2 : 1) };
}

/** A last `.finally()` or `.catch()` that clears. One on a side branch need not pass the error on. */
export function clearingInChain(
  source: Source,
  slot: Slot,
  node: Node,
  isSideBranch = false,
): Clearing | undefined {
  const link = unwrap(node);
  if (link.type !== T.CallExpression || !receiverOf(link)) return undefined;
  const [name, [handler]] = [lastName(link.callee), link.arguments];
  if (!isFunction(handler) || (name !== "finally" && name !== "catch")) return undefined;
  return clearingBy(source, slot, link, {
    body: handler.body,
    error: handler.params[0],
    when: name === "finally" ? "settled" : "rejected",
    mustThrow: name === "catch" && !isSideBranch,
  });
}

export function clearingInTry(source: Source, slot: Slot, node?: Node): Clearing | undefined {
  if (node?.type !== T.TryStatement) return undefined;
  const { finalizer, handler } = node;
  if (finalizer) {
    return clearingBy(source, slot, node, { body: finalizer, when: "settled", mustThrow: false });
  }
  const { body, param: error } = handler ?? {};
  return body && clearingBy(source, slot, node, { body, error, when: "rejected", mustThrow: true });
}

/** The body of `(async () => { ... })()`. */
export function inlineWork(value: Node): ES.BlockStatement | undefined {
  const callee = value.type === T.CallExpression && value.arguments.length === 0 && value.callee;
  if (!callee || callee.type !== T.ArrowFunctionExpression || !callee.async) return undefined;
  return callee.params.length === 0 && callee.body.type === T.BlockStatement
    ? callee.body
    : undefined;
}

/** A clearing in the stored promise itself: at the end of its chain, or around all its inline work. */
export function clearingInValue(source: Source, slot: Slot, value: Node): Clearing | undefined {
  const [only, ...more] = inlineWork(value)?.body ?? [];
  return (
    clearingInChain(source, slot, value) ??
    (more.length === 0 ? clearingInTry(source, slot, only) : undefined)
  );
}
