// A function of the project that returns its own clean-up starts something, whatever it is named.
import { COMPONENTS, EFFECT, MOUNT_HOOK, NAMES_LISTENER, SET_UP } from "../knowledge/lifetimes";
import { ONE_EXCHANGE } from "../knowledge/pair-words";
import { type Definition, definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  callTaking,
  contains,
  functionName,
  isFunction,
  lastName,
  receiverOf,
  rootOf,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { functionOf, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { lifetimeAt } from "./lifetime";
import { cleanUpIn } from "./owners";
import { type Start, findStarts } from "./starts";

/** The clean-up that a function ends with and gives to nobody else, if it always returns a function. */
function onlyCleanUpOf({ source, fn }: Definition): Node | undefined {
  const exit = statementsIn(fn.body).at(-1);
  if (fn.async || exit?.type !== T.ReturnStatement || !exit.argument) return undefined;
  const cleanUp = cleanUpIn(source, fn, exit.argument);
  const isAlways = source
    .within(T.ReturnStatement, fn)
    .every((other) => routineOf(other) !== fn || other === exit || isFunction(other.argument));
  return isAlways && cleanUp && mentionsOf(source, cleanUp).every((use) => contains(exit, use))
    ? cleanUp
    : undefined;
}

/** What is listened to: the argument that gets all the listeners, or else the function's own side. */
function targetOf(call: ES.CallExpression, { source, fn }: Definition, starts: Start[]): Node {
  const [index = -1, ...others] = starts.map(({ target }) => {
    const variable = target && source.variableOf(rootOf(target));
    return variable ? fn.params.findIndex((param) => source.variableOf(param) === variable) : -1;
  });
  const given = others.every((other) => other === index) ? call.arguments[index] : undefined;
  return given ?? receiverOf(call) ?? call.callee;
}

function startOf(source: Source, call: ES.CallExpression): Start | [] {
  const lifetime = lifetimeAt(source, call);
  if (!lifetime?.isFinite || !lifetime.setUp().has(call)) return [];
  const found = definitionOf(source, call.callee, source.readImport);
  const cleanUp = found && onlyCleanUpOf(found);
  if (!cleanUp) return [];
  const starts = findStarts(found.source).filter(
    (start) => contains(found.fn, start.call) && !contains(cleanUp, start.call),
  );
  const mayEndItself = call.arguments.some((given) => ONE_EXCHANGE.test(lastName(given) ?? ""));
  if (starts.length === 0 || mayEndItself) return [];
  const target = targetOf(call, found, starts);
  return { call, kind: "subscription", handle: call, target, stop: "", returnsCleanUp: true };
}

/** Each candidate can cost the parse of another file, so only those that hand over a listener count. */
function mayHandOverListener(source: Source, call: ES.CallExpression): boolean {
  const isListener = (given: Node): boolean =>
    isFunction(given) || NAMES_LISTENER.test(lastName(given) ?? "") || !!functionOf(source, given);
  return call.arguments.some(isListener);
}

function beginsOwner(routine: Node): boolean {
  const hook = callTaking(routine);
  const name = hook ? (lastName(hook.callee) ?? "") : (functionName(routine) ?? "");
  return [EFFECT, MOUNT_HOOK, SET_UP, ...COMPONENTS.map(({ begin }) => begin)].some((begins) =>
    begins.test(name),
  );
}

/** The calls that are given a clean-up as their owner begins, and drop it. */
export function droppedStops(source: Source): Start[] {
  const known = new Set(findStarts(source).map(({ call }) => call));
  return source
    .all(T.CallExpression)
    .filter((call) => call.parent.type === T.ExpressionStatement && beginsOwner(routineOf(call)))
    .filter((call) => !known.has(call) && mayHandOverListener(source, call))
    .flatMap((call) => startOf(source, call));
}
