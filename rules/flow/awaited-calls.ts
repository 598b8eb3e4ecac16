// How a call fails when it is awaited: by its body, or else by what is known of it.
import { VALUE_METHODS } from "../knowledge/calls";
import { PLATFORM_FUNCTION } from "../knowledge/errors";
import {
  type Api,
  DISPATCH,
  DOES_IO,
  EXPOSES_BRIDGE,
  GOES_OUT,
  NEVER_REJECTS,
  SELDOM_REJECTS,
  SERVER_ACTIONS,
  STORE_EFFECT,
  THUNK_ARGUMENTS,
  USES_DISK,
  VIEW_LIBRARY,
} from "../knowledge/promises";
import { namesakesOf } from "../project/namesakes";
import { othersHolding } from "../project/other-files";
import {
  componentOf,
  hasParents,
  isOfAnotherComponent,
  valuesOfProp,
} from "../project/passed-props";
import { escaped } from "../project/text-search";
import { type Given, type Term, type Value, isForeign } from "../project/values";
import {
  type ES,
  type Node,
  T,
  callOf,
  isFunction,
  isInFinally,
  lastName,
  receiverOf,
  unwrap,
} from "../syntax/ast";
import { dottedName, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { isPromiseTyped, typeName } from "../syntax/types";
import { bodyOf, calleeOf, isSchemaParse } from "./callees";
import { isOfTestedClient, isTypedAsResult, returnTypeOf } from "./failure-values";
import { type Judge, type Risk, inside, oneCallUp, sourced, worstOf } from "./risks";
import { isLoggingCall, isSafeGlobal, isStateSetter, iteratesWithCallback } from "./trusted-calls";

/** How many components may hand a prop on. */
const MAX_PARENTS = 3;
const MAX_NAMESAKE_DEPTH = 2;

function isAmong(
  apis: readonly Api[],
  { source }: Term,
  node: Node,
  value: Value | undefined,
): boolean {
  const known = value?.kind === "given" ? value.declared : value;
  const { module: from = "", names = [] } = isForeign(known) ? known : {};
  const args = callOf(node)?.arguments ?? [];
  return apis.some(
    ({ module, path, text, maxArguments = Infinity }) =>
      args.length <= maxArguments &&
      (!module || module.test(from)) &&
      (!path || path.test(module ? names.join(".") : dottedName(node))) &&
      (!text || text.test(source.text(node))),
  );
}

function givesPlainValue(callee: Value | undefined): boolean {
  return /^TS(Void|Boolean|String|Number)Keyword$/.test(returnTypeOf(callee)?.node.type ?? "");
}

/** `window.api.save()`, where the project's preload script exposes `api`: IPC by another name. */
function crossesBridge({ file }: Source, callee: Value | undefined): boolean {
  const [root, bridge] = callee?.kind === "global" ? callee.names : [];
  if (root !== "window" || bridge === undefined) return false;
  const exposes = new RegExp(`${EXPOSES_BRIDGE}\\(\\s*["']${escaped(bridge)}["']`);
  return othersHolding(file, EXPOSES_BRIDGE, exposes).length > 0;
}

/** To call a function of such a module from any other is to send a request. */
function holdsServerActions({ code }: Source): boolean {
  const [first] = code.ast.body;
  return first?.type === T.ExpressionStatement && first.directive === SERVER_ACTIONS;
}

function goesOut(callee: Node): boolean {
  const words = dottedName(callee).split(/[.$]/).flatMap(wordsOf);
  return words.some((word) => GOES_OUT.test(word));
}

/** A function of the project whose body is elsewhere: in another script of the page, say. */
function isOnlyDeclared(callee: Value | undefined): boolean {
  if (callee?.kind === "code") return callee.node.type === T.TSDeclareFunction;
  const [name = "", ...path] = callee?.kind === "global" ? callee.names : [];
  return name !== "" && path.length === 0 && !PLATFORM_FUNCTION.test(name);
}

/** A callee that cannot be traced, but that the project has functions for, fails as those do. */
function byNamesakes(
  judge: Judge,
  place: Term,
  callee: Node,
  value: Value | undefined,
): Risk | undefined {
  const name = lastName(callee);
  const isOutside =
    (value?.kind === "package" && !VIEW_LIBRARY.test(value.module)) ||
    (value?.kind === "code" && value.node.type === T.TSDeclareFunction);
  if (!judge.read || !name || isOutside || judge.depth > MAX_NAMESAKE_DEPTH) return undefined;
  const bodies = namesakesOf(place.source, name, judge.read).flatMap((fn) => bodyOf(fn) ?? []);
  if (bodies.length === 0) return undefined;
  const risk = worstOf(bodies, (fn) => judge.outcomeOf(fn, true));
  // A guess at the callee counts as one more call on the way.
  return sourced(risk && oneCallUp(risk)) ?? judge.risk("possible", place);
}

/** How a promise fails whose making cannot be read. `named` is the call's callee, or the promise. */
export function unknownRejection(
  judge: Judge,
  place: Term,
  named: Node,
  value: Value | undefined,
  isPromise: boolean,
): Risk | undefined {
  if (value?.kind === "unread") return judge.risk("unread", place);
  const isCalled = named !== place.node;
  if (isCalled && isAmong(DOES_IO, place, named, value)) return judge.risk("io", place);
  if (isAmong(NEVER_REJECTS, place, named, value)) return undefined;
  if (isCalled && isAmong(USES_DISK, place, named, value)) return judge.risk("disk", place);
  if (isAmong(SELDOM_REJECTS, place, named, value)) return judge.risk("possible", place);
  const declared = isCalled ? returnTypeOf(value) : undefined;
  if (isCalled && givesPlainValue(value)) return judge.risk("possible", place);
  const isSure =
    isPromise ||
    (declared && typeName(declared.node) === "Promise") ||
    isPromiseTyped(place.source, place.node);
  if (!isSure || (judge.read && crossesBridge(place.source, value))) {
    return judge.risk("possible", place);
  }
  const guess = isCalled ? byNamesakes(judge, place, named, value) : undefined;
  if (guess) return guess;
  if (isOfTestedClient(place.source, place.node)) return judge.risk("possible", place);
  if (goesOut(named)) return judge.risk("remote", place);
  if (isOnlyDeclared(value)) return judge.risk("declared", place);
  return judge.risk(isCalled && !value ? "untraced" : "unknown", place);
}

function givesNoPromise(
  { source }: Term,
  call: ES.CallExpression,
  callee: Value | undefined,
): boolean {
  const isBuiltIn =
    callee?.kind === "global" && /^((Weak)?(Map|Set)|JSON)$/.test(callee.names[0] ?? "");
  return (
    isBuiltIn ||
    isSchemaParse(callee) ||
    isSafeGlobal(source, call.callee) ||
    (iteratesWithCallback(call) && call.arguments.some(isFunction)) ||
    (!!receiverOf(call) && VALUE_METHODS.has(lastName(call.callee) ?? ""))
  );
}

/** A store runs a thunk that it is given, and hands an action back. */
function dispatched(judge: Judge, place: Term, action: Node): Risk | undefined {
  const thunk = judge.trace(inside(place, action), true);
  const fn = bodyOf(thunk);
  const given = THUNK_ARGUMENTS.map((name): Value => ({
    kind: "global",
    module: "",
    names: [name],
  }));
  if (fn) return judge.outcomeOf(fn, true, given);
  if (thunk?.kind === "code" && thunk.node.type === T.ObjectExpression) return undefined;
  return unknownRejection(
    judge,
    inside(place, action),
    "callee" in action ? action.callee : action,
    thunk,
    true,
  );
}

/** A prop fails as what the component's parents pass does. Others may yet pass something else. */
function rejectionOfProp(judge: Judge, place: Term, prop: Given, depth = 0): Risk | undefined {
  if (!judge.read) return judge.risk("unread", place);
  const passed = depth < MAX_PARENTS ? valuesOfProp(prop, judge.read) : undefined;
  if (!passed) {
    // Parents that are there, but cannot be followed, as a rule catch for their children.
    const isQuiet = givesPlainValue(prop) || hasParents(prop);
    return judge.risk(isQuiet ? "possible" : "unknown", place);
  }
  const risk = worstOf(passed, (handler) => {
    const value = judge.trace(handler, false);
    const fn = bodyOf(value);
    if (fn) return judge.outcomeOf(fn, true);
    if (value?.kind === "given" && componentOf(value)) {
      return rejectionOfProp(judge, place, value, depth + 1);
    }
    return isStateSetter(handler.source, handler.node)
      ? undefined
      : unknownRejection(judge, place, handler.node, value, true);
  });
  return sourced(risk) ?? judge.risk("possible", place);
}

export function rejectionOfCall(
  judge: Judge,
  place: Term,
  call: ES.CallExpression,
  isPromise: boolean,
): Risk | undefined {
  const name = lastName(call.callee) ?? "";
  if (call.parent.type === T.YieldExpression && STORE_EFFECT.test(dottedName(call.callee))) {
    return undefined;
  }
  const [action] = call.arguments.map(unwrap);
  const { value, args } = calleeOf(judge, place, call, true);
  const fn = bodyOf(value);
  const judged = (): Risk | undefined => {
    if (fn) {
      const risk = judge.outcomeOf(fn, isPromise, args);
      const isRequest = holdsServerActions(fn.source) && !holdsServerActions(place.source);
      return risk && isRequest ? judge.risk("io", place) : risk;
    }
    if (
      DISPATCH.test(name) &&
      action &&
      !/Literal$/.test(action.type) &&
      value?.kind !== "unread"
    ) {
      return dispatched(judge, place, action);
    }
    // An action that is named by a string is the project's own, and as a rule catches for its views.
    if (DISPATCH.test(name) && action?.type === T.Literal && value?.kind !== "unread") {
      return judge.risk("possible", place);
    }
    if (value?.kind !== "unread" && (isLoggingCall(call) || givesNoPromise(place, call, value))) {
      return undefined;
    }
    if (isPromise && value?.kind === "given" && componentOf(value)) {
      return rejectionOfProp(judge, place, value);
    }
    if (isPromise && value?.kind !== "unread" && isOfAnotherComponent(place.source, call.callee)) {
      return judge.risk("possible", place);
    }
    // A hook that a function offers its callers is most often left out.
    const isOffered = call.optional && (judge.depth > 0 || isInFinally(call));
    return unknownRejection(judge, place, call.callee, value, isPromise && !isOffered);
  };
  return isTypedAsResult(place, value) ? judge.leniently(judged) : judged();
}
