import { isExecutor } from "../flow/callbacks";
import {
  ADDS_LISTENER,
  CALLBACK,
  ERROR_PARAMETER,
  EVENT_PARAMETER,
  INTERCEPTOR,
  ITERATES,
} from "../knowledge/errors";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callOf,
  callTaking,
  inSourceOrder,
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
  /** An error-first callback also runs when nothing failed, and a listener may be given no error. */
  kind: "catch" | "rejection" | "listener" | "callback";
  /** The code whose failure it handles: a `try` block, or the call that takes the handler. */
  guarded: Node;
}

/** A place where an error leaves. */
export interface Outlet {
  node: ES.ThrowStatement | ES.CallExpression;
  value: Node;
  /** A callback, whose first argument need not be an error at all. */
  isCallback: boolean;
}

function rejectionHandlerOf(call: ES.CallExpression): Node | undefined {
  if (!receiverOf(call)) return undefined;
  const [first, second] = call.arguments;
  const name = lastName(call.callee) ?? "";
  if (name === "catch") return first;
  const isSecond =
    name === "then" ||
    (ADDS_LISTENER.test(name) && stringValue(first) === "error") ||
    (name === INTERCEPTOR.method && INTERCEPTOR.path.test(dottedName(call.callee)));
  return isSecond ? second : undefined;
}

function firstParam(fn: FunctionNode): Node | undefined {
  return fn.params.find((param) => param.type !== T.Identifier || param.name !== "this");
}

function takesHandler(name: string): boolean {
  return ["catch", "then", INTERCEPTOR.method].includes(name) || ADDS_LISTENER.test(name);
}

/** The functions that a file registers for rejections and `error` events, each with that call. */
const rejectionHandlers = memoized((source: Source) => {
  const registered = new Map<Node, ES.CallExpression>();
  for (const call of source.callsWhere(takesHandler)) {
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
      (param !== undefined || callTaking(node) === registration) && !EVENT_PARAMETER.test(name);
    const kind = ADDS_LISTENER.test(lastName(registration.callee) ?? "") ? "listener" : "rejection";
    const guarded = receiverOf(registration) ?? registration;
    return isHandler ? { node, param, kind, guarded } : undefined;
  }
  const call = node.parent;
  const isErrorFirst =
    call.type === T.CallExpression &&
    call.arguments.at(-1) === node &&
    !rejectionHandlerOf(call) &&
    ERROR_PARAMETER.test(name) &&
    !ITERATES.test(lastName(call.callee) ?? "");
  return isErrorFirst ? { node, param, kind: "callback", guarded: call.callee } : undefined;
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
    .callsWhere((name) => CALLBACK.test(name))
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
      return { node, param: node.param ?? undefined, kind: "catch", guarded: node.parent.block };
    }
    if (isFunction(node) && !isExecutor(node)) return asHandler(source, node);
  }
  return undefined;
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

/** Each handler with the throws, rejections and error callbacks that run with its error in hand. */
export function findHandlers(source: Source): { handler: Handler; outlets: Outlet[] }[] {
  const found = new Map<Node, { handler: Handler; outlets: Outlet[] }>();
  for (const outlet of allOutlets(source).sort((a, b) => inSourceOrder(a.node, b.node))) {
    const handler = handlerAround(source, outlet.node);
    if (!handler) continue;
    const { node, kind, param } = handler;
    if (kind === "callback" && !(param && isOnFailure(source, outlet.node, param))) continue;
    found.set(node, { handler, outlets: [...(found.get(node)?.outlets ?? []), outlet] });
  }
  return [...found.values()];
}
