// How a call fails on the spot.
import { BLOCKING, RUNS_JOB, TAKES_DATA_FIRST, THROWS } from "../knowledge/calls";
import { type Term, type Value, isForeign } from "../project/values";
import {
  type Node,
  T,
  callTaking,
  isClass,
  isFunction,
  lastName,
  receiverOf,
  unwrap,
} from "../syntax/ast";
import { functionOf, mentionsOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { bodyOf, calleeOf } from "./callees";
import { returnsItsError } from "./failure-values";
import { isChainLink, isUsedAsPromise } from "./promise-uses";
import { type Judge, type Risk, inside, worstOf } from "./risks";
import {
  type Call,
  isLoggingCall,
  isSafeGlobal,
  isStateSetter,
  isTrustedCall,
  iteratesWithCallback,
  runsAtOnce,
} from "./trusted-calls";

function isKnownToThrow(call: Call, callee: Value | undefined): boolean {
  const [input] = call.arguments.map(unwrap);
  if (THROWS.test(dottedName(call.callee))) {
    const isCopy =
      input?.type === T.CallExpression && dottedName(input.callee) === "JSON.stringify";
    return !isCopy && (input?.type !== T.Literal || !/^[A-Z]/.test(dottedName(call.callee)));
  }
  return (
    isForeign(callee) &&
    BLOCKING.module.test(callee.module) &&
    BLOCKING.name.test(callee.names.at(-1) ?? "")
  );
}

/** One of many that were collected: a loop's variable, `queue.shift()` or `handlers[index]`. */
function isElement(source: Source, expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === T.MemberExpression) return node.computed && lastName(node) === undefined;
  if (node.type === T.CallExpression) return /^(shift|pop)$/.test(lastName(node.callee) ?? "");
  const declared = source.variableOf(node)?.defs[0]?.node;
  if (isFunction(declared)) return runsAtOnce(declared);
  if (declared?.type !== T.VariableDeclarator) return false;
  const init = declared.init && unwrap(declared.init);
  return (
    declared.parent.parent.type === T.ForOfStatement ||
    (!!init && init.type !== T.Identifier && isElement(source, init))
  );
}

/**
 * Whether a callee came from the project's callers. What an inline callback is given comes from
 * the library that runs it, and the handlers among a view's props or options only pass on news.
 */
function isCallback(judge: Judge, { source }: Term, call: Call, value: Value | undefined): boolean {
  if (value?.kind === "given" && value.names.length === 0) {
    const fn = source.variableOf(value.parameter)?.defs[0]?.node;
    const isInline = isFunction(fn) && mentionsOf(source, fn)[0] === fn && callTaking(fn);
    if (!isInline && (judge.depth === 0 || call.callee.type === T.Identifier)) return true;
  }
  const job = RUNS_JOB.test(lastName(call.callee) ?? "") ? receiverOf(call) : undefined;
  return judge.depth === 0 && isElement(source, job ?? call.callee);
}

function thrownByCallbacks(judge: Judge, place: Term, call: Call): Risk | undefined {
  const index = TAKES_DATA_FIRST.has(lastName(call.callee) ?? "") ? 1 : 0;
  return worstOf(call.arguments.slice(index, index + 1), (argument) => {
    const given = inside(place, argument);
    const value = judge.trace(given, true);
    const fn = bodyOf(value);
    if (fn) return judge.thrownBy(fn, [inside(place, call)]);
    if (value?.kind === "unread") return judge.risk("unread", given);
    return index > 0 || isSafeGlobal(place.source, argument)
      ? undefined
      : judge.risk("possible", given);
  });
}

export function thrownAt(judge: Judge, place: Term, call: Call): Risk | undefined {
  const { source } = place;
  const isOwn = functionOf(source, call.callee) !== undefined;
  if (judge.trusts(call.callee) || isChainLink(call) || isUsedAsPromise(source, call))
    return undefined;
  if (!isOwn && (isLoggingCall(call) || isStateSetter(source, call.callee))) return undefined;
  const { value, args } = calleeOf(judge, place, call, call.callee.type === T.Identifier);
  const fn = bodyOf(value);
  if (fn) return judge.thrownBy(fn, args);
  if (value?.kind === "unread") return judge.risk("unread", place);
  if (value?.kind === "code" && isClass(value.node) && !value.node.superClass) return undefined;
  if (iteratesWithCallback(call)) return thrownByCallbacks(judge, place, call);
  if (isKnownToThrow(call, value)) return judge.risk("io", place);
  if (isTrustedCall(source, call) || returnsItsError(call)) return undefined;
  return judge.risk(isCallback(judge, place, call, value) ? "callback" : "possible", place);
}
