import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callTaking,
  isFunction,
  lastName,
  receiverOf,
  stringValue,
  unwrap,
} from "./ast";
import { atomOf, dominatingBranches } from "./conditions";
import { functionOf } from "./declarations";
import { dottedName } from "./names";
import type { Source } from "./source";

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

export function findHandlers(source: Source): Map<Node, Handler> {
  const handlers = new Map<Node, Handler>();
  for (const node of source.all(T.CatchClause)) {
    handlers.set(node, { node, param: node.param ?? undefined, runsOnSuccess: false });
  }
  for (const call of source.all(T.CallExpression)) {
    const given = rejectionHandlerOf(call);
    const last = call.arguments.at(-1);
    const node = given ? functionOf(source, given) : isFunction(last) ? last : undefined;
    if (!node) continue;
    const param = firstParam(node);
    const name = param?.type === T.Identifier ? param.name : "";
    if (given) {
      // A named function without a parameter may have callers that are not failures.
      const isHandler = (param !== undefined || callTaking(node) === call) && !DOM_EVENT.test(name);
      if (isHandler) handlers.set(node, { node, param, runsOnSuccess: false });
    } else if (ERROR_NAME.test(name) && !ITERATES.test(lastName(call.callee) ?? "")) {
      handlers.set(node, { node, param, runsOnSuccess: true });
    }
  }
  return handlers;
}

function isExecutorReject(source: Source, callee: Node): boolean {
  const definition = source.variableOf(callee)?.defs[0];
  const executor = definition?.node;
  return isFunction(executor) && isExecutor(executor) && executor.params[1] === definition?.name;
}

function outletOf(source: Source, node: ES.CallExpression): Outlet | undefined {
  const [value] = node.arguments;
  if (!value) return undefined;
  const name = lastName(node.callee) ?? "";
  if (name === "reject" || isExecutorReject(source, node.callee)) {
    return { node, value, isCallback: false };
  }
  return !receiverOf(node) && CALLBACK_NAME.test(name)
    ? { node, value, isCallback: true }
    : undefined;
}

/** The handler whose error is in hand at a node. */
function handlerAround(node: Node, handlers: Map<Node, Handler>): Handler | undefined {
  for (let current = node.parent; current; current = current.parent) {
    const handler = handlers.get(current);
    if (handler) return handler;
    if (isFunction(current) && !isExecutor(current)) return undefined;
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
  const handlers = findHandlers(source);
  if (handlers.size === 0) return [];
  const outlets: Outlet[] = [
    ...source
      .all(T.ThrowStatement)
      .map((node) => ({ node, value: node.argument, isCallback: false })),
    ...source.all(T.CallExpression).flatMap((node) => outletOf(source, node) ?? []),
  ];
  return outlets.flatMap((outlet) => {
    const handler = handlerAround(outlet.node, handlers);
    if (!handler) return [];
    const { runsOnSuccess, param } = handler;
    return !runsOnSuccess || (param && isOnFailure(source, outlet.node, param))
      ? [{ handler, outlet }]
      : [];
  });
}
