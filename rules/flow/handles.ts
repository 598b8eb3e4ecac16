import { ERROR_PARAMETER } from "../knowledge/callback-roles";
import {
  CLOSERS,
  CONSUMES_HANDLE,
  FAILURE_EVENT,
  LISTENS,
  OPENS,
  TAKES_OWNERSHIP,
} from "../knowledge/pair-words";
import { useOfArgument } from "../project/argument-uses";
import { traced } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  contains,
  isAwaited,
  isBefore,
  isFunction,
  isInCatch,
  lastName,
  outermost,
  outermostAwait,
  receiverOf,
  rootOf,
  routineOf,
  stringValue,
  unwrapAwait,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { isChainLink } from "./promise-uses";
import { isLoggingCall, runsAtOnce } from "./trusted-calls";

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

/** Decides which uses of a handle give it a new owner. */
class Ownership {
  private readonly holders = new Set<Node>();

  constructor(
    private readonly source: Source,
    private readonly start: Creation,
    private readonly stops: readonly string[],
  ) {}

  handovers(handle: Node, hasStop: boolean): Node[] {
    const home = routineOf(handle);
    return this.source.occurrences(handle).flatMap((use): Node[] => {
      let closure: Node | undefined;
      for (let at = routineOf(use); at !== home && isFunction(at); at = routineOf(at)) closure = at;
      if (!closure) return !callOf(use) && this.handsOver(use, hasStop) ? [use] : [];

      const isKept =
        outermost(closure).parent?.type === T.ReturnStatement || (!hasStop && !runsAtOnce(closure));
      return isKept || this.handsOver(use, hasStop) ? [closure] : [];
    });
  }

  /** In a function that never stops the handle itself, any function that is given it may be the one that does. */
  handsOver(use: Node, hasStop: boolean): boolean {
    const value = outermost(use);
    const access = accessOn(value);
    if (access) {
      const isConsumed = !!callOf(access) && CONSUMES_HANDLE.test(lastName(access) ?? "");
      return isConsumed || (!hasStop && listens(access));
    }
    const taker = callTaking(value);
    if (taker?.type === T.NewExpression) return this.isWrappedForGood(taker, hasStop);
    if (taker) return this.takes(taker, value, hasStop);
    const { parent } = value;
    switch (parent?.type) {
      case T.Property:
        return parent.value === value && this.handsOver(parent.parent, hasStop);
      case T.ConditionalExpression:
        return parent.test !== value && this.handsOver(parent, hasStop);
      case T.ArrayExpression:
      case T.SpreadElement:
      case T.LogicalExpression:
      case T.AwaitExpression:
        return this.handsOver(parent, hasStop);
      case T.AssignmentExpression:
        // `link.href = url` only lends it, where the function goes on to stop it.
        return (
          parent.right === value && (!hasStop || this.leavesThrough(rootOf(parent.left), true))
        );
      case T.VariableDeclarator:
        return parent.id.type === T.Identifier
          ? isDeclaredByUsing(parent.id) || this.leavesThrough(parent.id, hasStop)
          : this.source.within(T.Identifier, parent.id).some(({ name }) => this.isStop(name));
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

  private readonly isStop = (name: string): boolean =>
    this.stops.includes(name) || CLOSERS.includes(name);

  private takes(taker: ES.CallExpression, value: Node, hasStop: boolean): boolean {
    const { source } = this;
    if (isLoggingCall(taker)) return false;
    if (hasStop && this.isLent(taker, value)) return false;
    if (TAKES_OWNERSHIP.test(lastName(taker.callee) ?? "")) return true;
    const module = source.moduleOf(taker.callee);
    // What a callee does with an object says nothing of a handle inside it.
    const declared = source.variableOf(value)?.identifiers[0];
    const use = declared && !this.holders.has(declared) && useOfArgument(source, value);
    if (use) {
      const stopsIt = use.calls.has("") || [...use.calls, ...use.passedTo].some(this.isStop);
      return (
        use.keeps ||
        stopsIt ||
        (!hasStop && use.passedTo.size > 0 && !this.isUsedAfter(taker, value))
      );
    }
    if (module !== undefined && module === source.moduleOf(this.start.callee)) return false;
    return (
      outermost(taker).parent?.type === T.ReturnStatement ||
      !(hasStop || this.isUsedAfter(taker, value))
    );
  }

  /** A function that waits for a call, and then goes on to work with the handle, had only lent it. */
  private isUsedAfter(taker: ES.CallExpression, value: Node): boolean {
    const isLaterWork = (use: Node): boolean => {
      const method = callOf(accessOn(use) ?? use);
      return !!method && isBefore(taker, use) && !isInCatch(use) && isAwaited(method);
    };
    return isAwaited(taker) && this.source.occurrences(value).some(isLaterWork);
  }

  /** `scope(handle, () => handle.stop())` and `const view = viewOf(handle)` leave the stop with this function. */
  private isLent(taker: ES.CallExpression, value: Node): boolean {
    const callbacks = taker.arguments.filter(isFunction);
    const isUsedIn = (fn: Node): boolean =>
      this.source.occurrences(value).some((use) => contains(fn, use));
    const isView = !isAwaited(taker) && handleOf(taker) !== undefined;
    return callbacks.some(isUsedIn) || (isView && !this.handsOver(taker, true));
  }

  /** An object of a class that has no way to stop the handle only borrows it. */
  private isWrappedForGood(wrapper: ES.NewExpression, hasStop: boolean): boolean {
    const { source } = this;
    const made = hasStop ? undefined : traced(source, wrapper.callee, source.readImport);
    const cannotStop =
      made?.kind === "code" &&
      this.stops.every((name) => made.source.callsNamed(name).length === 0);
    return !(hasStop || cannotStop) || this.handsOver(wrapper, true);
  }

  /** Whether a variable that holds the handle, or an object with it, is handed on or stopped. */
  private leavesThrough(holder: Node, hasStop: boolean): boolean {
    const declared = this.source.variableOf(holder)?.identifiers[0];
    if (!declared || !isLocal(this.source, holder, this.start)) return true;
    if (this.holders.has(declared)) return false;
    this.holders.add(declared);
    const stopsIt = (use: Node): boolean => {
      const access = accessOn(use);
      return access
        ? this.isStop(lastName(access) ?? "") || stopsIt(access)
        : !!callOf(use) && use.type === T.Identifier;
    };
    const uses = this.source.occurrences(declared);
    return uses.some(stopsIt) || this.handovers(declared, hasStop).length > 0;
  }
}

/** What is listened to, for more than its failure, is meant to go on. */
function listens(access: Node): boolean {
  const event = callOf(access)?.arguments[0];
  return LISTENS.test(lastName(access) ?? "") && stringValue(event) !== FAILURE_EVENT;
}

/** The uses after which a local handle is no longer the duty of the function that made it. */
export function handovers(
  source: Source,
  handle: Node,
  start: Creation,
  hasStop: boolean,
  stops: readonly string[] = CLOSERS,
): Node[] {
  return new Ownership(source, start, stops).handovers(handle, hasStop);
}

/** The variables that a plain call makes from a handle, as in `const view = framed(handle)`. */
export function viewsOf(source: Source, handle: Node): Node[] {
  return source.occurrences(handle).flatMap((use) => {
    const taker = callTaking(use);
    const view = taker && !isAwaited(taker) ? handleOf(taker) : undefined;
    return view?.type === T.Identifier ? view : [];
  });
}

/** Whether a result that no variable keeps is used where it stands, and then out of reach. */
export function isUsedInline(source: Source, start: Creation, stops: readonly string[]): boolean {
  const value = outermostAwait(start);
  const access = accessOn(value);
  if (!access) {
    const isWrapped = callTaking(value)?.type === T.NewExpression;
    return isWrapped && !new Ownership(source, start, stops).handsOver(value, false);
  }
  const name = lastName(access) ?? "";
  const method = callOf(access);
  const isWork = !!method && !isChainLink(method) && isAwaited(method);
  return (
    isWork &&
    ![CONSUMES_HANDLE, OPENS, LISTENS].some((words) => words.test(name)) &&
    !stops.includes(name)
  );
}
