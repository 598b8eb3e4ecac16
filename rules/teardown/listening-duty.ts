// A listener or a subscription must be let go if its source lasts longer than its owner.
import { type Fact, absent, strong, weak } from "../flow/evidence";
import { HOST, HOST_TYPE, OWN_SCOPE, VIEW_PART } from "../knowledge/lifetimes";
import { ONE_EXCHANGE } from "../knowledge/pair-words";
import {
  type Node,
  T,
  callTaking,
  contains,
  lastName,
  lineOf,
  receiverOf,
  rootOf,
  routineOf,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Handle } from "./handles";
import type { Lifetime } from "./lifetime";
import { isPartOf, pathOf, spellingsOf } from "./paths";
import { isSameTarget, removalsIn } from "./removals";
import type { Start } from "./starts";
import { standingOf } from "./targets";

/** A stop in the teardown of something like this one: on the same object, or set up beside it. */
function siblingOf(lifetime: Lifetime, start: Start, { holders }: Handle): Node | undefined {
  const { source, owner, end } = lifetime;
  const isInReach = (call: Node): boolean =>
    lifetime.teardown().has(call) && (owner.kind !== "effect" || contains(owner.node, call));
  const removals = removalsIn(source).filter(({ call }) => isInReach(call));
  if (start.kind === "subscription") {
    return removals.find(
      ({ call }) => holders.length > 0 && lastName(call.callee) === "unsubscribe",
    )?.call;
  }
  const isBeside =
    owner.kind === "closure" &&
    owner.node === routineOf(start.call) &&
    !!start.target &&
    pathOf(source, start.target).startsWith("this.");
  return removals.find(
    (removal) =>
      removal.event &&
      (isSameTarget(source, start, removal) ??
        (isBeside && end && contains(end.node, removal.call))),
  )?.call;
}

/** A function that a hook keeps, or a service that it looks up, seldom makes an effect run again. */
function isKeptByHook(source: Source, dependency: Node): boolean {
  const made = source.constantValue(dependency);
  return (
    made?.type === T.CallExpression &&
    (made.arguments.length === 0 || functionOf(source, dependency) !== undefined)
  );
}

/** Whether an effect can run again while the object that it listens to stays the same. */
function outlastsEffect({ source, owner }: Lifetime, target: Node): boolean {
  const call = owner.kind === "effect" ? callTaking(owner.node) : undefined;
  const dependencies = call?.arguments[1];
  if (dependencies?.type !== T.ArrayExpression) return false;
  let root = rootOf(target);
  for (
    let read = source.constantValue(root);
    read && contains(owner.node, read) && read.range[1] < root.range[0];
    read = source.constantValue(root)
  ) {
    root = rootOf(read);
  }
  const variable = source.variableOf(root);
  return (
    !!variable &&
    !contains(owner.node, variable.scope.block) &&
    variable.references.every((use) => !use.isWrite() || !contains(owner.node, use.identifier)) &&
    dependencies.elements.some(
      (element) =>
        element &&
        source.variableOf(rootOf(element)) !== variable &&
        !isKeptByHook(source, element),
    )
  );
}

/** A component can go while it waits for the end of a gesture. */
function dutyOfSingleUse(lifetime: Lifetime, { call, target }: Start): Fact {
  const isGesture = lifetime.owner.kind === "component" && !lifetime.setUp().has(call);
  return isGesture && standingOf(lifetime, target, false) === "global"
    ? weak("it goes with its first event")
    : absent("it goes with its first event");
}

/** Whether a source is the element or the parent that its owner was put in. The two mostly go together. */
function isHost({ source }: Lifetime, target: Node): boolean {
  const declared = source.variableOf(rootOf(target))?.identifiers[0];
  const type = declared?.typeAnnotation?.typeAnnotation;
  return (
    HOST.test(pathOf(source, target).replace(/^this\.|\..*/g, "")) ||
    (!!type && HOST_TYPE.test(source.text(type)))
  );
}

export function dutyToLetGo(lifetime: Lifetime, start: Start, handle: Handle): Fact {
  const { source } = lifetime;
  const { call, target, kind } = start;
  const receiver = receiverOf(call);
  if (start.isOnce) return dutyOfSingleUse(lifetime, start);
  if (!target) return strong("the window outlives it");
  const sender = receiver ? pathOf(source, receiver) : "";
  if (sender === "this" || OWN_SCOPE.test(sender)) {
    return absent("the owner keeps track of what it adds for itself");
  }
  const standing = standingOf(lifetime, target, kind === "subscription");
  const name = `'${source.text(target).replace(/\s*\.pipe\([^]*|\s+/g, "")}'`;
  if (standing === "global") return strong(`${name} outlives it`);
  const isLifelong = lifetime.setUp().has(call);
  if (isLifelong && kind === "listener" && outlastsEffect(lifetime, target)) {
    return strong(`${name} stays when the effect runs again`);
  }
  if (spellingsOf(source, target).some((path) => isPartOf(path, lifetime.endedObjects()))) {
    return absent("the teardown ends its source");
  }
  if (standing === "shared") {
    return strong(start.returnsCleanUp ? "its call returns a clean-up" : `${name} outlives it`);
  }
  if (ONE_EXCHANGE.test(lastName(target) ?? "")) return weak(`${name} may end with its request`);
  const isKept = handle.holders.length > 0 && kind === "subscription";
  if (
    standing === "given" &&
    (isLifelong || isKept) &&
    (kind !== "listener" || !isHost(lifetime, target))
  ) {
    // With no teardown at all, nothing shows that the component comes and goes.
    const isSure = kind !== "listener" || !!lifetime.end;
    return (isSure ? strong : weak)(`${name} comes from outside`);
  }
  const sibling = siblingOf(lifetime, start, handle);
  if (sibling) {
    const isSure = standing !== "own" && (isLifelong || standing === "given");
    return (isSure ? strong : weak)(`${lineOf(sibling)} stops one like it`);
  }
  const isOnView = spellingsOf(source, target).some((path) =>
    VIEW_PART.test(path.split(".").at(-1) ?? ""),
  );
  if (isOnView && isLifelong && lifetime.owner.kind === "effect") {
    return weak(`${name} may go with the component`);
  }
  if (standing === "own") return absent("its source ends with the owner");
  const isLasting = isLifelong && (kind === "listener" || target.type === T.MemberExpression);
  return standing === "given" || isKept || isLasting
    ? weak(`${name} may outlive it`)
    : absent("its source is not known to outlive the owner");
}
