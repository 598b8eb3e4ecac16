import {
  ADDS_LISTENER,
  ENDS_STREAM,
  GLOBAL_TARGET,
  LISTENERS,
  OBSERVER,
  RESOURCES,
  SUBSCRIPTIONS,
  TAKES_EVENT_ALONE,
  TIMERS,
} from "../knowledge/lifetimes";
import {
  type ES,
  type Node,
  T,
  booleanValue,
  inSourceOrder,
  isFunction,
  keyName,
  lastName,
  receiverOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { memberOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { isSameValue, assignedTargets, pathOf } from "./paths";

export type Call = ES.CallExpression | ES.NewExpression;

/** The parts of a call that adds a listener or removes one. */
export interface Listening {
  call: Call;
  /** There is none for a global function. */
  target?: Node | undefined;
  event?: Node | undefined;
  callback?: Node | undefined;
  options?: Node | undefined;
}

/** Something that goes on until it is stopped. */
export interface Start extends Listening {
  kind: "listener" | "subscription" | "interval" | "timer" | "observer" | "resource";
  /** The expression whose value can stop it. */
  handle: Node;
  /** The function or method that stops it, where that is known. */
  stop?: string | undefined;
  /** A listener that goes with its first event. */
  isOnce?: boolean;
  /** It is known only by the clean-up that its function returns. */
  returnsCleanUp?: true;
}

function isEventName(node: Node | undefined): boolean {
  return stringValue(node) !== undefined || node?.type === T.ArrayExpression;
}

/** `a` for `a.on("x", f).on("y", g)`. */
function startOfChain(receiver: Node | undefined, name: string | undefined): Node | undefined {
  return receiver?.type === T.CallExpression && lastName(receiver.callee) === name
    ? startOfChain(receiverOf(receiver), name)
    : receiver;
}

/** Reads `target.on(event, f)`, `target.addListener(f)` and `helper.on(target, event, f)`. */
export function listeningOf(call: ES.CallExpression): Listening {
  const name = lastName(call.callee);
  const args: Node[] = call.arguments;
  const isPlain = name?.endsWith("EventListener") === true && !isEventName(args[1]);
  const hasTarget =
    !isPlain &&
    !isEventName(args[0]) &&
    (isEventName(args[1]) ||
      (args.length > 2 && GLOBAL_TARGET.test(lastName(args[0] ?? call) ?? "")));
  const target = hasTarget ? args[0] : startOfChain(receiverOf(call), name);
  const [event, callback, options] = args.slice(Number(hasTarget));
  if (args.length === 1 && !isEventName(event) && !TAKES_EVENT_ALONE.test(name ?? "")) {
    return { call, target, callback: event };
  }
  // jQuery takes a selector between the two.
  return isEventName(callback)
    ? { call, target, event, callback: options }
    : { call, target, event, callback, options };
}

/** The value of a listener's option: `undefined` if it is not set, and the options if they cannot be read. */
export function optionOf(source: Source, { options }: Listening, name: string): Node | undefined {
  const value = options && (source.constantValue(options) ?? unwrap(options));
  if (!value || value.type === T.ThisExpression) return undefined;
  if (value.type === T.Literal) return name === "capture" ? value : undefined;
  if (value.type !== T.ObjectExpression) return value;
  const entry = value.properties.findLast(
    (item) => item.type !== T.Property || keyName(item.key, item.computed) === name,
  );
  return entry?.type === T.Property ? entry.value : entry;
}

/** The method that undoes this one, if it adds a listener. */
export function removerOf(name: string): string | undefined {
  if (ADDS_LISTENER.test(name)) return name.replace(ADDS_LISTENER, "remove$1");
  return Object.hasOwn(LISTENERS, name) ? LISTENERS[name] : undefined;
}

function listeners(source: Source): Start[] {
  return source
    .callsWhere((name) => removerOf(name) !== undefined)
    .flatMap((call) => {
      const name = lastName(call.callee) ?? "";
      const listening = listeningOf(call);
      const isGlobal = name === "addEventListener" && !source.variableOf(call.callee);
      const isSet = (option: string): boolean => {
        const value = optionOf(source, listening, option);
        return value !== undefined && booleanValue(value) !== false;
      };
      return listening.callback && (listening.target ?? isGlobal) && !isSet("signal")
        ? {
            ...listening,
            kind: "listener",
            handle: call,
            stop: removerOf(name),
            isOnce: isSet("once"),
          }
        : [];
    });
}

function timers(source: Source): Start[] {
  return source
    .callsWhere((name) => Object.hasOwn(TIMERS, name))
    .flatMap((call) => {
      const timer = TIMERS[pathOf(source, call.callee).replace(/^(self|global)\./, "")];
      const isPlatform =
        !source.variableOf(call.callee) ||
        /^(node:)?timers$/.test(source.moduleOf(call.callee) ?? "");
      return timer && isPlatform
        ? {
            call,
            kind: timer.repeats ? "interval" : "timer",
            handle: call,
            callback: call.arguments[0],
            stop: timer.stop,
          }
        : [];
    });
}

/** Whether an operator on the way to a subscription ends the stream. */
export function isBounded(source: Source, stream: Node | undefined, depth = 0): boolean {
  const field = stream && memberOf(source, stream);
  const stored = field?.type === T.PropertyDefinition ? field.value : undefined;
  const value = stream && (source.constantValue(stream) ?? unwrap(stored ?? stream));
  if (value?.type !== T.CallExpression || depth > 8) return false;
  const operators = lastName(value.callee) === "pipe" ? value.arguments : [value];
  return (
    operators.some((operator) =>
      ENDS_STREAM.test(lastName("callee" in operator ? operator.callee : operator) ?? ""),
    ) || isBounded(source, receiverOf(value), depth + 1)
  );
}

function subscriptions(source: Source): Start[] {
  const calls = source.callsWhere((called) => SUBSCRIPTIONS.some(({ name }) => name.test(called)));
  return calls.flatMap((call) => {
    const receiver = receiverOf(call);
    const known = SUBSCRIPTIONS.find(
      (row) =>
        row.name.test(lastName(call.callee) ?? "") &&
        (row.module
          ? row.module.test(source.moduleOf(call.callee) ?? "")
          : receiver && (row.receiver?.test(dottedName(receiver)) ?? true)),
    );
    const [first, second] = call.arguments;
    // An event takes the list that its subscription goes into as a third argument.
    if (
      !known ||
      !first ||
      (first.type === T.ObjectExpression && call.parent.type === T.AwaitExpression) ||
      (known.stop === "dispose" && call.arguments.length > 2) ||
      isBounded(source, receiver)
    ) {
      return [];
    }
    if (known.targetsFirst && !GLOBAL_TARGET.test(lastName(first) ?? stringValue(first) ?? "")) {
      return [];
    }
    const isConstant = !!second && /^[A-Z]/.test(dottedName(first));
    const hasTopic = (isEventName(first) || isConstant) && !known.targetsFirst;
    const callback = call.arguments.find(isFunction) ?? (hasTopic ? second : first);
    const target = receiver ?? call.callee;
    return callback
      ? {
          call,
          kind: "subscription",
          handle: call,
          target,
          event: hasTopic ? first : undefined,
          callback,
          stop: known.stop,
        }
      : [];
  });
}

/** An observer starts with its first `observe()`. */
function observers(source: Source): Start[] {
  const calls = source.callsNamed("observe");
  return source.all(T.NewExpression).flatMap((made) => {
    if (calls.length === 0 || !OBSERVER.test(lastName(made.callee) ?? "")) return [];
    const { parent } = made;
    const paths =
      parent.type === T.PropertyDefinition
        ? [`this.${keyName(parent.key, parent.computed) ?? ""}`]
        : [];
    const observing = calls.filter((call) => {
      const receiver = receiverOf(call);
      if (!receiver || receiver === made) return receiver === made;
      const isHolder = (holder: Node): boolean =>
        holder.type === T.Identifier && receiver.type === T.Identifier
          ? source.variableOf(holder) === source.variableOf(receiver)
          : isSameValue(source, holder, receiver);
      return paths.includes(pathOf(source, receiver)) || assignedTargets(made).some(isHolder);
    });
    const call = observing.find(({ range }) => range[1] > made.range[1]) ?? observing[0];
    return call
      ? {
          call,
          kind: "observer",
          handle: made,
          target: call.arguments[0],
          callback: made.arguments[0],
          stop: "disconnect",
        }
      : [];
  });
}

/** The known resources, and each field's `new`, whose class may turn out to have a teardown. */
function resources(source: Source): Start[] {
  const made = source.callsWhere((called) =>
    RESOURCES.some(({ name, module }) => module && name.test(called)),
  );
  return [...source.all(T.NewExpression), ...made].flatMap((call) => {
    const name = lastName(call.callee) ?? "";
    const from = source.moduleOf(call.callee)?.replace(/^node:/, "");
    const known = RESOURCES.find(
      (row) =>
        row.name.test(name) &&
        (row.module
          ? row.module.test(from ?? "")
          : !source.variableOf(call.callee) && pathOf(source, call.callee) === name),
    );
    const isField =
      call.parent.type === T.PropertyDefinition ||
      assignedTargets(call).some((to) => pathOf(source, to).startsWith("this."));
    const mayBeOwned =
      call.type === T.NewExpression &&
      isField &&
      source.variableOf(call.callee) &&
      !OBSERVER.test(name);
    return known || mayBeOwned ? { call, kind: "resource", handle: call, stop: known?.stop } : [];
  });
}

export const findStarts = memoized((source: Source): Start[] =>
  [listeners, timers, subscriptions, observers, resources]
    .flatMap((find) => find(source))
    .sort((a, b) => inSourceOrder(a.call, b.call)),
);

export function isListening({ kind }: Start): boolean {
  return kind === "listener" || kind === "subscription";
}
