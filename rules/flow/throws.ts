// How a call fails on the spot.
import { BLOCKING, PARSES, RUNS_JOB, SAYS_IT_THROWS, TAKES_DATA_FIRST } from "../knowledge/calls";
import { THUNK_ARGUMENTS } from "../knowledge/promises";
import { parameterNamed } from "../project/held-values";
import { type Term, type Value, isForeign } from "../project/values";
import {
  type Node,
  T,
  callTaking,
  isAwaited,
  isClass,
  isFunction,
  isInAsyncFunction,
  lastName,
  receiverOf,
  routineOf,
  statementOf,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { functionOf, mentionsOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { bodyOf, calleeOf, isSchemaParse } from "./callees";
import { returnsItsError } from "./failure-values";
import { isChainLink, isUsedAsPromise } from "./promise-uses";
import { type Judge, type Risk, type RiskKind, inside, worstOf } from "./risks";
import { isOwnState } from "./throw-statements";
import {
  type Call,
  isLoggingCall,
  isSafeGlobal,
  isStateSetter,
  isTrustedCall,
  iteratesWithCallback,
  runsAtOnce,
} from "./trusted-calls";

/** What the program wrote itself parses: a literal, a copy, or a field of one of its records. */
function isOwnText(input: Node | undefined): boolean {
  const node = input && unwrap(input);
  if (node?.type === T.LogicalExpression) return isOwnText(node.left);
  if (node?.type === T.CallExpression) return dottedName(node.callee) === "JSON.stringify";
  if (node?.type === T.MemberExpression) return !PARSES.rawText.test(lastName(node) ?? "");
  return !node || node.type === T.Literal || node.type === T.TemplateLiteral;
}

function knownFailureOf(call: Call, callee: Value | undefined): RiskKind | undefined {
  if (PARSES.path.test(dottedName(call.callee))) {
    return isOwnText(call.arguments[0]) ? "possible" : "parse";
  }
  if (isSchemaParse(callee)) return "parse";
  if (SAYS_IT_THROWS.test(lastName(call.callee) ?? "")) return "check";
  const isBlocking =
    isForeign(callee) &&
    BLOCKING.module.test(callee.module) &&
    BLOCKING.name.test(callee.names.at(-1) ?? "");
  return isBlocking ? "disk" : undefined;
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
function kindOfCallback(
  source: Source,
  call: Call,
  value: Value | undefined,
): RiskKind | undefined {
  const job = RUNS_JOB.test(lastName(call.callee) ?? "") ? receiverOf(call) : undefined;
  if (isElement(source, job ?? call.callee)) return "stored";
  if (value?.kind !== "given" || value.names.length > 0) return undefined;
  if (THUNK_ARGUMENTS.includes(lastName(call.callee) ?? "")) return undefined;
  const taker = value.source.variableOf(value.parameter)?.defs[0]?.node;
  if (!isFunction(taker) || (callTaking(taker) && mentionsOf(value.source, taker)[0] === taker)) {
    return undefined;
  }
  // Beside awaited work, one that the function was not given itself only picks or formats a value.
  if (isInAsyncFunction(call) && routineOf(call) !== taker) return undefined;
  return unwrap(call.callee).type === T.Identifier ? "callback" : "stored";
}

/** A check of constants or of its own state passes every time, or the program would never have worked. */
function thrownByBody(
  judge: Judge,
  source: Source,
  call: Call,
  fn: Term,
  args: readonly Value[] | undefined,
): Risk | undefined {
  const risk = judge.thrownBy(fn, args);
  const isConstant =
    call.arguments.length > 0 &&
    call.arguments.every(
      (given) =>
        given.type === T.Literal ||
        (!isFunction(given) && isOwnState(source, given, routineOf(call))),
    );
  const isConditional = risk?.kind === "check" && enclosingBranches(risk.at.node).length > 0;
  return isConstant && isConditional ? { ...risk, kind: "possible" } : risk;
}

function thrownByCallbacks(judge: Judge, place: Term, call: Call): Risk | undefined {
  const index = TAKES_DATA_FIRST.has(lastName(call.callee) ?? "") ? 1 : 0;
  return worstOf(call.arguments.slice(index, index + 1), (argument) => {
    const given = inside(place, argument);
    const value = judge.trace(given, true);
    const fn = bodyOf(value);
    if (fn) return judge.thrownBy(fn);
    if (value?.kind === "unread") return judge.risk("unread", given);
    return index > 0 || isSafeGlobal(place.source, argument)
      ? undefined
      : judge.risk("possible", given);
  });
}

export function thrownAt(judge: Judge, place: Term, call: Call): Risk | undefined {
  const { source } = place;
  const isOwn = functionOf(source, call.callee) !== undefined;
  if (judge.trusts(call.callee) || isChainLink(call)) return undefined;
  if (isUsedAsPromise(source, call)) {
    // A callback need not be async, and so may throw ahead of the `try` that awaits its result.
    const isKept = statementOf(call).type === T.VariableDeclaration && !isAwaited(call);
    return isKept && parameterNamed(source, call.callee)
      ? judge.risk("possible", place)
      : undefined;
  }
  if (!isOwn && (isLoggingCall(call) || isStateSetter(source, call.callee))) return undefined;
  const { value, args } = calleeOf(judge, place, call, call.callee.type === T.Identifier);
  const fn = bodyOf(value);
  if (fn) return thrownByBody(judge, source, call, fn, args);
  if (value?.kind === "unread") return judge.risk("unread", place);
  if (value?.kind === "store") return undefined;
  if (value?.kind === "code" && isClass(value.node) && !value.node.superClass) return undefined;
  if (iteratesWithCallback(call)) return thrownByCallbacks(judge, place, call);
  const known = knownFailureOf(call, value);
  if (known) return judge.risk(known, place);
  if (isTrustedCall(source, call) || returnsItsError(call)) return undefined;
  return judge.risk(kindOfCallback(source, call, value) ?? "possible", place);
}
