import { STREAM } from "../knowledge/callback-roles";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  isFunction,
  lastName,
  outermost,
  receiverOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { functionOf, memberNamed } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { isChainLink } from "./promise-uses";

/** The functions that one step of a stream runs for a value, an error, and its end. */
export interface Observer {
  next?: Node | undefined;
  error?: Node | undefined;
  complete?: Node | undefined;
}

function isMethodCall(node: Node, name: string): node is ES.CallExpression {
  return node.type === T.CallExpression && !!receiverOf(node) && lastName(node.callee) === name;
}

/** `source().pipe(...)` or `source().subscribe(...)`. */
export function isStreamLink(node: Node): boolean {
  return isMethodCall(node, STREAM.subscribe) || isMethodCall(node, STREAM.pipe);
}

function isOperator(call: Node): boolean {
  const taker = callTaking(call);
  return taker !== undefined && isMethodCall(taker, STREAM.pipe);
}

/** Whether a function is given to `subscribe` or to an operator, by itself or in an observer. */
export function observesStream(given: Node): boolean {
  const { parent } = outermost(given);
  const taker = callTaking(parent?.type === T.Property ? parent.parent : given);
  return taker !== undefined && (isMethodCall(taker, STREAM.subscribe) || isOperator(taker));
}

/** The stream that a pipeline starts from, and its operators and subscription in order. */
export function splitStream(last: Node): { head: Node; steps: ES.CallExpression[] } {
  const steps: ES.CallExpression[] = [];
  let head = last;
  while (head.type === T.CallExpression && isStreamLink(head)) {
    const parts = isMethodCall(head, STREAM.pipe) ? head.arguments.map(unwrap) : [head];
    steps.unshift(...parts.filter((part) => part.type === T.CallExpression));
    head = receiverOf(head) ?? head;
  }
  return { head, steps };
}

export function observerOf(step: ES.CallExpression): Observer {
  const name = lastName(step.callee) ?? "";
  const [first, error, complete] = step.arguments.map(unwrap);
  if (STREAM.finalize.test(name)) return { next: first, error: first };
  if (STREAM.recovers.test(name)) return { error: first };
  if (STREAM.transforms.test(name)) return { next: first };
  if (name !== STREAM.subscribe && !STREAM.observes.test(name)) return {};
  if (first?.type !== T.ObjectExpression) return { next: first, error, complete };
  const valueOf = (key: keyof Observer): Node | undefined =>
    memberNamed(first, key)?.value ?? undefined;
  return { next: valueOf("next"), error: valueOf("error"), complete: valueOf("complete") };
}

/** Whether a step turns an error into a stream that goes on. */
export function recovers(source: Source, step: ES.CallExpression): boolean {
  const [handler] = step.arguments;
  if (!handler || !STREAM.recovers.test(lastName(step.callee) ?? "")) return false;
  const body = functionOf(source, handler)?.body;
  const rethrows = (node: Node): boolean =>
    node.type === T.ThrowStatement ||
    (node.type === T.CallExpression && STREAM.rethrows.test(lastName(node.callee) ?? ""));
  return !body || !source.find(body, rethrows);
}

/** A request is made by a call. A stream that is only read from somewhere carries events or state. */
export function isRequest(head: Node): head is ES.CallExpression {
  return (
    head.type === T.CallExpression &&
    !dottedName(head.callee)
      .split(".")
      .some((name) => STREAM.neverFails.test(name))
  );
}

/** The request that a step such as `switchMap` makes for each value, unless it deals with the error. */
export function requestOf(source: Source, step: ES.CallExpression): Node | undefined {
  const [project] = step.arguments;
  if (!isFunction(project) || !STREAM.flattens.test(lastName(step.callee) ?? "")) return undefined;
  const last = statementsIn(project.body).at(-1);
  const inner = last?.type === T.ReturnStatement ? last.argument : last;
  const { head, steps } = splitStream(unwrap(inner ?? project));
  return isRequest(head) && !steps.some((later) => recovers(source, later)) ? head : undefined;
}

/** The whole chain or pipeline in which a function is a handler for values. */
export function pipelineOf(handler: Node): ES.CallExpression | undefined {
  const step = callTaking(handler);
  let last = step && isOperator(step) ? callTaking(step) : step;
  if (last?.type !== T.CallExpression || step?.arguments[0] !== handler) return undefined;
  const isLink = isStreamLink(last) ? isStreamLink : isChainLink;
  if (!isLink(last)) return undefined;
  for (;;) {
    const access: Node | undefined = accessOn(last);
    const next = access && callOf(access);
    if (!next || !isLink(next)) return last;
    last = next;
  }
}
