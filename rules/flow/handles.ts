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
  outermostAwait,
  receiverOf,
  routineOf,
  unwrapAwait,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { isLoggingCall, runsAtOnce } from "./trusted-calls";

const TAKES_OWNERSHIP =
  /^_?(add|push|unshift|set(?!Span$)|register|track|attach|adopt|use$|defer|own|keep|enqueue|resolve|callback|cb$|done$|emit|next$|wrap|create\w*Stream|hand|transfer|manage|dispose|close|release|cleanup|finish|end)/i;

/** Methods whose result closes the handle when it is done. */
const CONSUMES_HANDLE = /^(create(Read|Write)Stream|readLines|readableWebStream|unref)$/;

export type Creation = ES.CallExpression | ES.NewExpression;

/** The variable or property in which the result of a call is kept. */
export function handleOf(call: Node): Node | undefined {
  let value = outermostAwait(call);
  // `tracing ? startSpan() : undefined`
  while (
    value.parent?.type === T.ConditionalExpression ||
    value.parent?.type === T.LogicalExpression
  ) {
    value = outermostAwait(value.parent);
  }
  const { parent } = value;
  if (parent?.type === T.AssignmentExpression) {
    return parent.right === value ? parent.left : undefined;
  }
  if (parent?.type !== T.VariableDeclarator) return undefined;
  // A semaphore gives `[value, release]`.
  const id = parent.id.type === T.ArrayPattern ? parent.id.elements.at(-1) : parent.id;
  return id?.type === T.Identifier ? id : undefined;
}

const ERROR_PARAMETER = /^(e|er|err|error)$/;

/**
 * The parameter in which a callback receives what a call starts: `open().then((file) => ...)`,
 * `open((error, file) => ...)`, or the first parameter where the API hands it over so.
 */
export function handleParameterOf(call: Creation, comesFirst: boolean): ES.Identifier | undefined {
  const access = accessOn(call);
  const isChained = access !== undefined && lastName(access) === "then";
  const callback = isChained ? callOf(access)?.arguments[0] : call.arguments.at(-1);
  if (!isFunction(callback) || callback.generator) return undefined;
  const [first, second, ...more] = callback.params;
  const isErrorFirst =
    first?.type === T.Identifier && ERROR_PARAMETER.test(first.name) && more.length === 0;
  const param = isChained || comesFirst ? first : isErrorFirst ? second : undefined;
  return param?.type === T.Identifier ? param : undefined;
}

const OPENS = /^(connect|open|join|start|init|initialize|listen|launch|(start|begin)Transaction)$/;

/** `await client.connect()`: what was only made so far holds nothing until this succeeds. */
export function opensHandle(source: Source, wait: Node, handle: Node): boolean {
  const call = unwrapAwait(wait);
  const receiver =
    call.type === T.CallExpression && OPENS.test(lastName(call.callee) ?? "") && receiverOf(call);
  return !!receiver && source.keyOf(receiver) === source.keyOf(handle);
}

export function isDeclaredByUsing(handle: Node): boolean {
  const declaration = handle.parent?.parent;
  return declaration?.type === T.VariableDeclaration && declaration.kind.endsWith("using");
}

/** Whether a handle is a variable of the function that uses it at this node. */
export function isLocal(source: Source, handle: Node, at: Node): boolean {
  const definition = source.variableOf(handle)?.defs[0]?.node;
  return definition?.type === T.VariableDeclarator && routineOf(definition) === routineOf(at);
}

function isMereUse(source: Source, call: ES.CallExpression, start: Creation): boolean {
  const module = source.moduleOf(call.callee);
  const isSameLibrary = module !== undefined && module === source.moduleOf(start.callee);
  return (
    isLoggingCall(call) || (isSameLibrary && !TAKES_OWNERSHIP.test(lastName(call.callee) ?? ""))
  );
}

/**
 * Whether one use of a handle gives it a new owner. In a function that never stops the handle
 * itself, any function that is given it may be the one that does.
 */
function handsOver(source: Source, use: Node, start: Creation, hasStop: boolean): boolean {
  const value = outermost(use);
  const access = accessOn(value);
  if (access) return CONSUMES_HANDLE.test(lastName(access) ?? "");
  const taker = callTaking(value);
  if (taker) {
    if (taker.type === T.NewExpression) return true;
    if (isMereUse(source, taker, start)) return false;
    if (!hasStop || TAKES_OWNERSHIP.test(lastName(taker.callee) ?? "")) return true;
    const target = functionOf(source, taker.callee);
    const param = target?.params[taker.arguments.findIndex((argument) => argument === value)];
    if (!param) return outermost(taker).parent?.type === T.ReturnStatement;
    const isKeptForLater = (inner: Node): boolean =>
      routineOf(inner) !== target && !runsAtOnce(routineOf(inner));
    return source
      .occurrences(param)
      .some(
        (inner) =>
          isKeptForLater(inner) || (!callTaking(inner) && handsOver(source, inner, start, true)),
      );
  }
  const { parent } = value;
  switch (parent?.type) {
    case T.Property:
      return parent.value === value && handsOver(source, parent.parent, start, hasStop);
    case T.ArrayExpression:
    case T.SpreadElement:
      return handsOver(source, parent, start, hasStop);
    case T.ConditionalExpression:
      return parent.test !== value && handsOver(source, parent, start, hasStop);
    case T.LogicalExpression:
      return handsOver(source, parent, start, hasStop);
    case T.AssignmentExpression:
      return parent.right === value;
    case T.VariableDeclarator:
      return parent.id.type === T.Identifier;
    case T.ArrowFunctionExpression:
    case T.ReturnStatement:
    case T.YieldExpression:
    case T.JSXExpressionContainer:
    case T.ExportSpecifier:
      return true;
    default:
      return false;
  }
}

/** The uses after which a local handle is no longer the duty of the function that made it. */
export function handovers(source: Source, handle: Node, start: Creation, hasStop: boolean): Node[] {
  const home = routineOf(handle);
  return source.occurrences(handle).flatMap((use): Node[] => {
    let closure: Node | undefined;
    for (let at = routineOf(use); at !== home && isFunction(at); at = routineOf(at)) closure = at;
    if (!closure) return !callOf(use) && handsOver(source, use, start, hasStop) ? [use] : [];

    const isKept =
      outermost(closure).parent?.type === T.ReturnStatement || (!hasStop && !runsAtOnce(closure));
    return isKept || handsOver(source, use, start, hasStop) ? [closure] : [];
  });
}
