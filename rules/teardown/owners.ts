// Effects, components and closures, whose hooks and results say how they end.
import {
  CLEARS_TIMER,
  DEFINES_COMPONENT,
  EFFECT,
  END_EVENT,
  KEEPS_LISTENER,
  MOUNT_HOOK,
  REMOVES_LISTENER,
  STATE_HOOK,
  TEARDOWN,
  UNMOUNT_HOOK,
} from "../knowledge/lifetimes";
import {
  type ES,
  type FunctionNode,
  type Node,
  type Routine,
  T,
  callTaking,
  contains,
  functionName,
  isFunction,
  isNullish,
  isRoutine,
  lastName,
  receiverOf,
  routineOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { scriptsIn } from "../syntax/components";
import { functionOf, returnedBy } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { type End, type Owner, objectOwner } from "./object-owners";

/** The hook to which a function is given, directly or through `useCallback`. */
function hookTaking(fn: Node): string {
  const call = callTaking(fn);
  return call && lastName(call.callee) === "useCallback"
    ? hookTaking(call)
    : call
      ? dottedName(call.callee)
      : "";
}

/** Whether a function's caller is known to throw away the clean-up that it returns. */
export function dropsCleanUp(fn: Node): boolean {
  const hook = hookTaking(fn);
  return MOUNT_HOOK.test(hook) || (EFFECT.test(hook) && isFunction(fn) && fn.async);
}

/** `onUnmounted(f)` or `this.on("dispose", f)`. */
function registeredEnd(call: ES.CallExpression): End | undefined {
  const name = lastName(call.callee) ?? "";
  const [first, second] = call.arguments;
  if (UNMOUNT_HOOK.test(name)) return first && { node: first, label: `${name}()` };
  const event = stringValue(first) ?? "";
  const isOwn = receiverOf(call)?.type === T.ThisExpression || event.startsWith("$");
  return second && isOwn && END_EVENT.test(event)
    ? { node: second, label: `the '${event}' handler` }
    : undefined;
}

function isHook(name: string): boolean {
  return [EFFECT, MOUNT_HOOK, STATE_HOOK].some((hook) => hook.test(name));
}

const hooksIn = memoized((source: Source) => {
  const calls = source.callsWhere(
    (name) =>
      isHook(name) ||
      UNMOUNT_HOOK.test(name) ||
      KEEPS_LISTENER.test(name) ||
      EFFECT.test(`$effect.${name}`),
  );
  return groupBy(
    calls.filter(
      (call) =>
        registeredEnd(call) ??
        (isHook(lastName(call.callee) ?? "") || EFFECT.test(dottedName(call.callee))),
    ),
    routineOf,
  );
});

const effectsIn = memoized((source: Source) => {
  const calls = [...hooksIn(source).values()]
    .flat()
    .filter(({ callee }) => EFFECT.test(dottedName(callee)));
  return new Set(
    calls.flatMap(({ arguments: [given] }) => (given && functionOf(source, given)) ?? []),
  );
});

function stopsSomething(source: Source, fn: Node): boolean {
  return source.within(T.CallExpression, fn).some(({ callee }) => {
    const name = lastName(callee) ?? "";
    return REMOVES_LISTENER.test(name) || CLEARS_TIMER.test(name) || name === "disconnect";
  });
}

/** The function that a result is, if it was made to stop what its maker started. */
export function cleanUpIn(
  source: Source,
  fn: FunctionNode,
  result: Node,
): FunctionNode | undefined {
  const cleanUp = functionOf(source, result);
  const isCleanUp =
    cleanUp?.params.length === 0 && contains(fn, cleanUp) && stopsSomething(source, cleanUp);
  return isCleanUp ? cleanUp : undefined;
}

/** What a function gives its caller to end it with: a clean-up, or an object that has a teardown. */
function returnedEnds(source: Source, fn: FunctionNode, isEffect: boolean): End[] {
  if (dropsCleanUp(fn)) return [];
  return returnedBy(source, fn).flatMap((result): End | End[] => {
    const value = source.constantValue(result) ?? unwrap(result);
    if (isEffect) return isNullish(value) ? [] : { node: result, label: "the effect's clean-up" };
    if (value.type === T.ObjectExpression) {
      const ends = objectOwner(source, value)?.ends ?? [];
      return ends.filter(({ phase }) => !phase);
    }
    const cleanUp = cleanUpIn(source, fn, result);
    return cleanUp ? { node: cleanUp, label: "the returned clean-up" } : [];
  });
}

/** `const cleanup = () => { ... }`, in a function that starts things for the length of one task. */
function localEnds(source: Source, fn: FunctionNode): End[] {
  return source.code.getScope(fn.body).variables.flatMap(({ name, identifiers: [id] }) => {
    const node = id && TEARDOWN.test(name) ? functionOf(source, id) : undefined;
    return node && stopsSomething(source, node) ? { node, label: `${name}()` } : [];
  });
}

/** Whether a node is in the script that runs for each instance of a Vue or Svelte component. */
function isInInstanceScript(source: Source, node: Node): boolean | undefined {
  const script = scriptsIn(source)?.find(
    ({ range }) => range[0] <= node.range[0] && node.range[1] <= range[1],
  );
  if (!script) return undefined;
  const { text } = source.code;
  const tag = text.slice(text.lastIndexOf("<script", script.range[0]), script.range[0]);
  return /\.vue$/i.test(source.file) ? /\bsetup\b/.test(tag) : !/\bmodule\b/.test(tag);
}

/** The `setup()` of `defineComponent({ ... })`. */
function isSetUp(node: Routine): boolean {
  const options = functionName(node) === "setup" ? node.parent?.parent : undefined;
  const definer = options && callTaking(options);
  return !!definer && DEFINES_COMPONENT.test(lastName(definer.callee) ?? "");
}

function routineOwner(source: Source, node: Routine): Owner | undefined {
  const hooks = hooksIn(source).get(node) ?? [];
  const isEffect =
    isFunction(node) && (effectsIn(source).has(node) || EFFECT.test(hookTaking(node)));
  const registered = hooks.flatMap((call) => registeredEnd(call) ?? []);
  const isComponent =
    hooks.some((call) => !receiverOf(call) || !registeredEnd(call)) ||
    isSetUp(node) ||
    (node.type === T.Program && !!scriptsIn(source));
  // What a component or a hook returns is for its caller to use, not to end it with.
  const ends = [
    ...registered,
    ...(isFunction(node) && (isEffect || !isComponent) ? returnedEnds(source, node, isEffect) : []),
  ];
  if (isFunction(node) && !isEffect && !isComponent && ends.length === 0 && !dropsCleanUp(node)) {
    ends.push(...localEnds(source, node));
  }
  const kind = isEffect ? "effect" : isComponent ? "component" : "closure";
  return kind !== "closure" || ends.length > 0 ? { node, kind, setUps: [node], ends } : undefined;
}

const ownersOf = memoized((source: Source) =>
  memoized((node: Node): Owner | undefined => {
    if (node.type === T.ClassBody || node.type === T.ObjectExpression) {
      return objectOwner(source, node);
    }
    return isRoutine(node) ? routineOwner(source, node) : undefined;
  }),
);

/** The owners of what is started at a node, innermost first. A static member belongs to no instance. */
export function ownersAround(source: Source, start: Node): Owner[] {
  const owners: Owner[] = [];
  for (let node = start.parent; node && !("static" in node && node.static); node = node.parent) {
    const owner = ownersOf(source)(node);
    if (node.type === T.Program && isInInstanceScript(source, start) === false) break;
    if (owner) owners.push(owner);
    if (node.type === T.ClassBody) break;
  }
  return owners;
}

/** The teardowns of the effects and hooks inside an owner. Each of them runs when it ends. */
export function innerEnds(source: Source, outer: Node): End[] {
  const routines = new Set<Node>([...hooksIn(source).keys(), ...effectsIn(source)]);
  return [...routines].flatMap((routine) =>
    contains(outer, routine) ? (ownersOf(source)(routine)?.ends ?? []) : [],
  );
}

/** The callbacks that a component's hooks run as it begins. */
export function mountCallbacks(source: Source, { node }: Owner): Node[] {
  const hooks = isRoutine(node) ? (hooksIn(source).get(node) ?? []) : [];
  return hooks.flatMap(({ callee, arguments: [given] }) =>
    given && (MOUNT_HOOK.test(dottedName(callee)) || EFFECT.test(dottedName(callee))) ? given : [],
  );
}
