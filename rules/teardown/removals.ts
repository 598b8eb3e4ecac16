// Which calls remove a listener, and which only look as if they did.
import {
  GLOBAL_OBJECT,
  LISTENS_ONCE,
  MAKES_FUNCTION,
  REMOVES_LISTENER,
} from "../knowledge/lifetimes";
import { assignedTo } from "../project/members";
import {
  type Node,
  T,
  booleanValue,
  isFunction,
  lastName,
  lineOf,
  rootOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { functionOf } from "../syntax/declarations";
import { type Source, thisOwner } from "../syntax/source";
import { isSameValue, pathOf } from "./paths";
import { type Listening, findStarts, listeningOf, optionOf, removerOf } from "./starts";

export const removalsIn = memoized((source: Source): Listening[] =>
  source.callsWhere((name) => REMOVES_LISTENER.test(name)).map(listeningOf),
);

/** Whether an expression gives another function each time that it runs. */
export function isFresh(callback: Node): boolean {
  const value = unwrap(callback);
  return (
    isFunction(value) ||
    (value.type === T.CallExpression && MAKES_FUNCTION.test(lastName(value.callee) ?? ""))
  );
}

/** A parameter, a loop's variable or a look-up, which may be any of several things. */
function isVarying(source: Source, expression: Node): boolean {
  const value = unwrap(expression);
  if (value.type === T.SpreadElement) return true;
  if (value.type === T.CallExpression) return !isFresh(value) && value.arguments.length > 0;
  if (value.type === T.MemberExpression && lastName(value) === undefined) return true;
  const definition = source.variableOf(rootOf(value))?.defs[0]?.node;
  if (definition?.type !== T.VariableDeclarator) {
    return isFunction(definition) && !definition.id && !functionOf(source, value);
  }
  if (!definition.init) return /^For(In|Of)/.test(definition.parent.parent.type);
  return definition.range[1] < value.range[0] && isVarying(source, definition.init);
}

function eventsOf(source: Source, event: Node): string[] | undefined {
  const value = source.constantValue(event) ?? unwrap(event);
  const names = (value.type === T.ArrayExpression ? value.elements : [value]).map((item) =>
    stringValue(item ?? undefined),
  );
  return names.every((name) => name !== undefined)
    ? names.flatMap((name) => name.split(" "))
    : undefined;
}

function isSameEvent(
  source: Source,
  { event: added }: Listening,
  { event: removed }: Listening,
): boolean | undefined {
  if (!added || !removed) return undefined;
  const [names, others] = [eventsOf(source, added), eventsOf(source, removed)];
  // jQuery removes by namespace too.
  if (names && others) {
    return names.some((name) =>
      others.some((other) => name === other || (other.startsWith(".") && name.endsWith(other))),
    );
  }
  if (isSameValue(source, added, removed)) return true;
  const [first, second] = [unwrap(added), unwrap(removed)];
  const areMembers = first.type === T.MemberExpression && second.type === T.MemberExpression;
  return areMembers && isSameValue(source, first.object, second.object) ? false : undefined;
}

function globalOf(source: Source, target: Node | undefined): string | undefined {
  if (!target) return "window";
  const root = rootOf(target);
  const isGlobal = GLOBAL_OBJECT.test(lastName(root) ?? "") && !source.variableOf(root);
  return isGlobal
    ? pathOf(source, target).replace(/^(globalThis|self|global)$/, "window")
    : undefined;
}

export function isSameTarget(
  source: Source,
  added: Listening,
  removed: Listening,
): boolean | undefined {
  const [first, second] = [globalOf(source, added.target), globalOf(source, removed.target)];
  if (first && second) return first === second;
  return added.target && removed.target && isSameValue(source, added.target, removed.target)
    ? true
    : undefined;
}

function isSameCallback(source: Source, added: Node, removed: Node): boolean {
  // A function expression with a name can remove itself.
  if (isFunction(added) && source.variableOf(removed)?.defs[0]?.node === added) return true;
  if (isFresh(added) || isFresh(removed)) return false;
  const [first, second] = [added, removed].map((named) =>
    named.type === T.Identifier ? functionOf(source, named) : undefined,
  );
  return first && second
    ? first === second
    : isSameValue(source, added, removed) || isVarying(source, removed);
}

function isSamePhase(source: Source, added: Listening, removed: Listening): boolean {
  if (lastName(removed.call.callee) !== "removeEventListener") return true;
  const [first, second] = [added, removed].map((listening) => {
    const capture = optionOf(source, listening, "capture");
    return capture ? booleanValue(capture) : false;
  });
  return first === undefined || second === undefined || first === second;
}

/** Whether a call may remove a listener. Only what is known to differ counts against it. */
export function removes(source: Source, removed: Listening, added: Listening): boolean {
  const target = isSameTarget(source, added, removed);
  const event = isSameEvent(source, added, removed);
  if (target === false || event === false) return false;
  if (!removed.callback || !added.callback) {
    return (
      target ??
      event ??
      (!!removed.target &&
        (isVarying(source, removed.target) || removed.target.type === T.ThisExpression))
    );
  }
  // The one argument of `unsubscribe(x)` may be a topic or a token.
  if (!removed.event && target && (added.event ?? !isFresh(removed.callback))) {
    return !!added.event || isSameCallback(source, added.callback, removed.callback);
  }
  return (
    isSameCallback(source, added.callback, removed.callback) && isSamePhase(source, added, removed)
  );
}

/** The removals that match nothing which this file adds. */
export const idleRemovalsIn = memoized((source: Source): Listening[] => {
  const removals = removalsIn(source);
  const adding =
    removals.length > 0
      ? source.callsWhere((name) => removerOf(name) !== undefined || LISTENS_ONCE.test(name))
      : [];
  const added = [
    ...adding.map(listeningOf),
    ...findStarts(source).filter(({ kind }) => kind === "subscription"),
  ];
  return removals.filter(
    (removal) =>
      !added.some((listening) => listening.callback && removes(source, removal, listening)),
  );
});

export interface Mismatch {
  removal: Listening;
  part: "callback" | "options" | "event" | "target" | "method";
  text: string;
}

/** For `save`: a function that wraps it, as `save.bind(this)` does, or another one of that name. */
function resembles(source: Source, added: Node, removed: Node): boolean {
  const name = lastName(removed);
  if (added.type === T.Identifier && added.name === name) return removed.type === T.Identifier;
  const owner = added.type === T.MemberExpression ? thisOwner(added) : undefined;
  const stored = owner ? assignedTo(source, owner, lastName(added) ?? "") : [];
  return [source.constantValue(added) ?? added, ...stored].some(
    (made) => isFresh(made) && source.within(T.Identifier, made).some((id) => id.name === name),
  );
}

/** How a call that removes nothing differs from a listener, if it was plainly meant for it. */
export function mismatchOf(
  source: Source,
  added: Listening,
  removal: Listening,
): Mismatch | undefined {
  if (!added.callback || !removal.callback) return undefined;
  const target = isSameTarget(source, added, removal);
  const event = (added.event ?? removal.event) ? isSameEvent(source, added, removal) : true;
  const callback = isSameCallback(source, added.callback, removal.callback);
  const differs = (part: Mismatch["part"], what: string): Mismatch => ({
    removal,
    part,
    text: `the removal on ${lineOf(removal.call)} ${what}`,
  });
  if (target && event) {
    if (callback) return differs("options", "does not have the same capture option");
    return isFresh(removal.callback) || resembles(source, added.callback, removal.callback)
      ? differs("callback", "is given another function than was added")
      : undefined;
  }
  if (callback && target && event === false) return differs("event", "names another event");
  return callback && event && target === false
    ? differs("target", "is made on another object")
    : undefined;
}
