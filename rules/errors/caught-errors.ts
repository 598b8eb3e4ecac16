import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callOf,
  callTaking,
  isFunction,
  lastName,
  receiverOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { atomOf, dominatingBranches } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";

/** A place where an error arrives. */
export interface Handler {
  node: ES.CatchClause | FunctionNode;
  param: Node | undefined;
  /** An error-first callback also runs when nothing failed. */
  runsOnSuccess: boolean;
}

/** A place where an error leaves. */
export interface Outlet {
  node: ES.ThrowStatement | ES.CallExpression;
  value: Node;
  /** A callback, whose first argument need not be an error at all. */
  isCallback: boolean;
}

const ERROR_NAME = /^(e|er|err|error|ex|[a-z]\w*(Err|Error)|err(or)?\d)$/;
const CALLBACK_NAME = /^(callback|cb|next|done|\w+Callback)$/;
const DOM_EVENT = /^(ev|evt|event)$/;
/** These hand a callback values, whatever its first parameter is called. */
const ITERATES =
  /^(then|map|flatMap|forEach|filter|find\w*|some|every|reduce|sort|on|once|subscribe|add\w*Listener)$|^on[A-Z]/;

function rejectionHandlerOf(call: ES.CallExpression): Node | undefined {
  if (!receiverOf(call)) return undefined;
  const [first, second] = call.arguments;
  const name = lastName(call.callee) ?? "";
  if (name === "catch") return first;
  const isListener = /^(on|once|addListener|prependListener)$/.test(name);
  const isSecond =
    name === "then" ||
    (isListener && stringValue(first) === "error") ||
    (name === "use" && /interceptors\.(request|response)\.use$/.test(dottedName(call.callee)));
  return isSecond ? second : undefined;
}

function firstParam(fn: FunctionNode): Node | undefined {
  return fn.params.find((param) => param.type !== T.Identifier || param.name !== "this");
}

const TAKES_HANDLER = /^(catch|then|on|once|addListener|prependListener|use)$/;

/** The functions that a file registers for rejections and `error` events, each with that call. */
const rejectionHandlers = memoized((source: Source) => {
  const registered = new Map<Node, ES.CallExpression>();
  for (const call of source.callsWhere((name) => TAKES_HANDLER.test(name))) {
    const given = rejectionHandlerOf(call);
    const fn = given && functionOf(source, given);
    if (fn) registered.set(fn, call);
  }
  return registered;
});

function asHandler(source: Source, node: FunctionNode): Handler | undefined {
  const param = firstParam(node);
  const name = param?.type === T.Identifier ? param.name : "";
  const registration = rejectionHandlers(source).get(node);
  if (registration) {
    // A named function without a parameter may have callers that are not failures.
    const isHandler =
      (param !== undefined || callTaking(node) === registration) && !DOM_EVENT.test(name);
    return isHandler ? { node, param, runsOnSuccess: false } : undefined;
  }
  const call = node.parent;
  const isErrorFirst =
    call.type === T.CallExpression &&
    call.arguments.at(-1) === node &&
    !rejectionHandlerOf(call) &&
    ERROR_NAME.test(name) &&
    !ITERATES.test(lastName(call.callee) ?? "");
  return isErrorFirst ? { node, param, runsOnSuccess: true } : undefined;
}

/** The calls of executors' second parameters, whatever those are named. */
function executorRejections(source: Source): ES.CallExpression[] {
  return source.all(T.NewExpression).flatMap(({ arguments: [executor] }) => {
    const reject = isFunction(executor) && isExecutor(executor) && executor.params[1];
    return reject ? source.occurrences(reject).flatMap((use) => callOf(use) ?? []) : [];
  });
}

function allOutlets(source: Source): Outlet[] {
  const rejections = new Set([...source.callsNamed("reject"), ...executorRejections(source)]);
  const callbacks = source
    .callsWhere((name) => CALLBACK_NAME.test(name))
    .filter((call) => !receiverOf(call) && !rejections.has(call));
  return [
    ...source
      .all(T.ThrowStatement)
      .map((node) => ({ node, value: node.argument, isCallback: false })),
    ...[...rejections, ...callbacks].flatMap((node) => {
      const [value] = node.arguments;
      return value ? { node, value, isCallback: !rejections.has(node) } : [];
    }),
  ];
}

/** The handler whose error is in hand at a node. */
function handlerAround(source: Source, inner: Node): Handler | undefined {
  for (let node = inner.parent; node; node = node.parent) {
    if (node.type === T.CatchClause) {
      return { node, param: node.param ?? undefined, runsOnSuccess: false };
    }
    if (isFunction(node) && !isExecutor(node)) return asHandler(source, node);
  }
  return undefined;
}

function isExecutor(fn: Node): boolean {
  const promise = callTaking(fn);
  return promise?.type === T.NewExpression && lastName(promise.callee) === "Promise";
}

/** Whether a node is reached because the callback's error is there. */
function isOnFailure(source: Source, node: Node, param: Node): boolean {
  const implies = (test: Node, outcome: boolean): boolean => {
    const { subject, truthy } = atomOf(test, outcome);
    if (subject.type !== T.LogicalExpression) {
      return truthy && source.variableOf(subject) === source.variableOf(param);
    }
    return implies(subject.left, truthy) || implies(subject.right, truthy);
  };
  const branches = dominatingBranches(node);
  const isRuledOut = branches.some(
    ({ test, outcome }) => unwrap(test).type !== T.LogicalExpression && implies(test, !outcome),
  );
  return !isRuledOut && branches.some(({ test, outcome }) => implies(test, outcome));
}

/** Every throw, rejection and error callback that runs with a caught error in hand. */
export function findOutlets(source: Source): { handler: Handler; outlet: Outlet }[] {
  return allOutlets(source).flatMap((outlet) => {
    const handler = handlerAround(source, outlet.node);
    if (!handler) return [];
    const { runsOnSuccess, param } = handler;
    return !runsOnSuccess || (param && isOnFailure(source, outlet.node, param))
      ? [{ handler, outlet }]
      : [];
  });
}
