import { DECLARES_REQUEST, OUTCOME } from "../knowledge/callback-roles";
import {
  type ES,
  type Node,
  T,
  callTaking,
  keyName,
  lastName,
  outermost,
  unwrap,
} from "../syntax/ast";

type Handlers = Record<keyof typeof OUTCOME, Node | undefined>;

/** The functions among a call's options that are told how it went. One of them is for success. */
export function outcomeHandlersOf(call: ES.CallExpression): Handlers | undefined {
  if (DECLARES_REQUEST.test(lastName(call.callee) ?? "")) return undefined;
  const options = call.arguments.map(unwrap).findLast((given) => given.type === T.ObjectExpression);
  const properties = options?.properties.filter((part) => part.type === T.Property) ?? [];
  // A spread may bring the missing handler.
  if (properties.length !== options?.properties.length) return undefined;
  const under = (name: RegExp): Node | undefined =>
    properties.find(({ key, computed }) => name.test(keyName(key, computed) ?? ""))?.value;
  const success = under(OUTCOME.success);
  return success && { success, failure: under(OUTCOME.failure), either: under(OUTCOME.either) };
}

export function isOutcomeHandler(given: Node): boolean {
  const { parent } = outermost(given);
  const call = parent?.type === T.Property ? callTaking(parent.parent) : undefined;
  const handlers = call?.type === T.CallExpression ? outcomeHandlersOf(call) : undefined;
  return Object.values(handlers ?? {}).includes(given);
}
