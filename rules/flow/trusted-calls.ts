import {
  CANVAS,
  CANVAS_METHODS,
  CANVAS_STATE_METHODS,
  LOGGING,
  RUNS_CALLBACK_AT_ONCE,
  SAFE_CONSTRUCTOR,
  SAFE_GLOBALS,
  SAFE_METHODS,
  SAFE_PATH,
  STATE_SETTER,
  VALUE_METHODS,
} from "../knowledge/calls";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callTaking,
  isFunction,
  lastName,
  receiverOf,
  rootOf,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";

export type Call = ES.CallExpression | ES.NewExpression;

export function isLoggingCall(call: Call): boolean {
  const receiver = receiverOf(call);
  const name = lastName(call.callee) ?? "";
  if (!receiver || receiver.type === T.ThisExpression) return LOGGING.alone.test(name);
  const owner = lastName(receiver) ?? "";
  return LOGGING.logger.test(owner) || (LOGGING.likeLogger.test(owner) && LOGGING.level.test(name));
}

/** `setBusy` from `const [busy, setBusy] = useState()`, from props or from a store. */
export function isStateSetter(source: Source, callee: Node): boolean {
  const declared = source.variableOf(callee)?.defs[0];
  const holder = declared?.name.parent;
  const isHandedOut =
    holder?.type === T.ArrayPattern ||
    holder?.type === T.Property ||
    (isFunction(holder) && holder.id !== declared?.name);
  return isHandedOut && STATE_SETTER.test(lastName(callee) ?? "");
}

export function iteratesWithCallback(call: Call): boolean {
  return receiverOf(call) !== undefined && RUNS_CALLBACK_AT_ONCE.has(lastName(call.callee) ?? "");
}

/** Whether a function is the callback of `forEach` or the like, and so part of the code around it. */
export function runsAtOnce(fn: Node): boolean {
  const runner = callTaking(fn);
  return runner !== undefined && iteratesWithCallback(runner);
}

export function isSafeGlobal(source: Source, callee: Node): boolean {
  const root = rootOf(callee);
  return root.type === T.Identifier && SAFE_GLOBALS.has(root.name) && !source.variableOf(root);
}

function isCanvas(source: Source, receiver: Node): boolean {
  return (
    CANVAS.test(lastName(receiver) ?? "") ||
    source
      .occurrences(receiver)
      .some((use) => CANVAS_METHODS.has(lastName(accessOn(use) ?? use) ?? ""))
  );
}

/** Whether the name of a call says that it does not throw in working programs. */
export function isTrustedCall(source: Source, call: Call): boolean {
  const name = lastName(call.callee) ?? "";
  if (isSafeGlobal(source, call.callee)) return true;
  if (call.type === T.NewExpression) return SAFE_CONSTRUCTOR.test(name);
  if (isLoggingCall(call) || isStateSetter(source, call.callee)) return true;
  if (SAFE_PATH.test(dottedName(call.callee))) return true;
  const receiver = receiverOf(call);
  if (!receiver) return false;
  if (CANVAS_STATE_METHODS.has(name)) return isCanvas(source, receiver);
  return [VALUE_METHODS, SAFE_METHODS, SAFE_GLOBALS, CANVAS_METHODS].some((set) => set.has(name));
}
