// The second fact: whether the owner's end leaves a start going.
import { type Fact, absent, strong, weak } from "../flow/evidence";
import { CALLS_BACK, ENDS_FIELDS, STOPS } from "../knowledge/lifetimes";
import {
  type Node,
  T,
  callTaking,
  contains,
  functionName,
  isBefore,
  isFunction,
  lastName,
  lineOf,
  outermost,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { enclosingBranches, leadsTo } from "../syntax/conditions";
import { memberOf, mentionsOf } from "../syntax/declarations";
import type { Handle } from "./handles";
import type { Lifetime } from "./lifetime";
import { decoratorsOf } from "./object-owners";
import { dropsCleanUp } from "./owners";
import { isSameValue, pathOf } from "./paths";
import { Reach } from "./reach";
import { isFresh, removalsIn } from "./removals";
import { type Start, isListening } from "./starts";

/** Whether the teardown, or a base class, may stop it in a way that this file does not show. */
export function mayStopUnseen(lifetime: Lifetime, start: Start, { holders }: Handle): boolean {
  const { source, owners } = lifetime;
  const { callback } = start;
  const named = isListening(start) && callback && !isFresh(callback) ? callback : undefined;
  const calls = lifetime.teardown().all(T.CallExpression);
  const removals = new Set<Node>(removalsIn(source).map(({ call }) => call));
  const isHandedOver = (argument: Node): boolean => !!named && isSameValue(source, argument, named);
  if (
    calls.some(
      (call) =>
        !removals.has(call) &&
        lastName(call.callee) !== lastName(start.call.callee) &&
        call.arguments.some(isHandedOver),
    )
  ) {
    return true;
  }
  const fields = holders.filter(
    (holder) =>
      holder.parent?.type === T.PropertyDefinition || pathOf(source, holder).startsWith("this."),
  );
  if (fields.length === 0) return false;
  const walksFields =
    owners.flatMap(decoratorsOf).some((name) => ENDS_FIELDS.test(name)) ||
    lifetime
      .teardown()
      .all(T.MemberExpression)
      .some((access) => pathOf(source, access) === "this.[]") ||
    calls.some(
      (call) =>
        STOPS.test(lastName(call.callee) ?? "") &&
        !receiverOf(call) &&
        call.arguments.some(({ type }) => type === T.ThisExpression),
    );
  const inherited = fields.filter(
    (field) => field.type === T.MemberExpression && !memberOf(source, field),
  );
  if (walksFields || inherited.length === 0) return walksFields;
  const { classes, isWhole } = lifetime.bases();
  const text = classes.map((base) => base.source.text(base.node)).join();
  return !isWhole || inherited.some((field) => text.includes(pathOf(source, field)));
}

/** What a stop outside the teardown says: whether it is a clean-up of another form, or only runs on request. */
function weighStop(lifetime: Lifetime, start: Start, stop: Node): Fact | undefined {
  const { source, node } = lifetime;
  const routine = routineOf(stop);
  if (routine === routineOf(start.call)) {
    // One that comes first is a restart, and one on another branch is a switch.
    const follows = isBefore(start.call, stop) && leadsTo(start.call, stop);
    if (follows) return absent("the function that starts it stops it");
    const isRestart = isBefore(stop, start.call) && leadsTo(stop, start.call);
    return start.kind === "listener" && !isRestart
      ? weak(`it stays if the owner ends before ${lineOf(stop)} switches it off`)
      : undefined;
  }
  const holder = outermost(routine).parent;
  if (holder?.type === T.ReturnStatement && dropsCleanUp(routineOf(holder))) return undefined;
  if (start.callback && new Reach(source, [start.callback], node).has(stop)) {
    return weak("only its own callback stops it");
  }
  const taker = callTaking(routine);
  const isKept = taker && lastName(taker.callee) === "useCallback";
  if (taker && !isKept && !CALLS_BACK.test(lastName(taker.callee) ?? "")) {
    return absent("its stop is handed on");
  }
  const isMethod =
    holder?.parent?.type === T.ClassBody ||
    (holder?.type === T.Property && node.type === T.ObjectExpression);
  const isOwnFunction =
    (isKept ?? functionName(routine) !== undefined) &&
    lifetime.owners.some(
      (owner) => owner.kind === "component" && owner.node === routineOf(routine),
    );
  if (!isMethod && !isOwnFunction) {
    return holder?.type === T.Property && STOPS.test(functionName(routine) ?? "")
      ? absent("its stop is handed on")
      : weak("only a callback stops it");
  }
  const isHook =
    isFunction(routine) &&
    node.type === T.ClassBody &&
    !!node.parent.superClass &&
    mentionsOf(source, routine).length === 0;
  const mayBeForOneTask = isListening(start) || /^(resource|observer)$/.test(start.kind);
  if (isHook || (mayBeForOneTask && !lifetime.setUp().has(start.call))) {
    return weak(`only ${lineOf(stop)} stops it`);
  }
  return undefined;
}

/** The bare `return` by which an effect leaves after a start, when only its own clean-up stops that. */
function skipOf(
  { source, owner }: Lifetime,
  { call }: Start,
  { holders }: Handle,
  stops: Node[],
): Node | undefined {
  const isInCleanUp = (stop: Node): boolean => owner.ends.some(({ node }) => contains(node, stop));
  if (owner.kind !== "effect" || routineOf(call) !== owner.node || !stops.every(isInCleanUp)) {
    return undefined;
  }
  // `if (!subscription) return` leaves only when nothing was started.
  const asksHandle = ({ test }: { test: Node }): boolean =>
    holders.some((holder) => source.occurrences(holder).some((use) => contains(test, use)));
  return source
    .within(T.ReturnStatement, owner.node)
    .find(
      (exit) =>
        !exit.argument &&
        routineOf(exit) === owner.node &&
        isBefore(call, exit) &&
        leadsTo(call, exit) &&
        enclosingBranches(call).every(({ holder }) => contains(holder, exit)) &&
        !enclosingBranches(exit).some(asksHandle),
    );
}

export function missOf(lifetime: Lifetime, start: Start, handle: Handle, removals: Node[]): Fact {
  const stops = [...handle.stops, ...removals];
  if (stops.some((stop) => lifetime.teardown().has(stop))) {
    const skip = skipOf(lifetime, start, handle, stops);
    return skip
      ? strong(`the return on ${lineOf(skip)} gives no clean-up`)
      : absent("the teardown stops it");
  }
  if (handle.isHandedOn) return absent("its handle is handed on");
  const { end, owner } = lifetime;
  const weighed = stops.flatMap((stop) =>
    contains(lifetime.node, stop)
      ? (weighStop(lifetime, start, stop) ?? [])
      : weak("only code outside its owner stops it"),
  );
  const excuse = weighed.find(({ strength }) => strength === "absent") ?? weighed[0];
  if (excuse) return excuse;
  if (end) return strong(`${end.label} does not stop it`);
  if (owner.kind === "object") {
    return strong("its owner has no teardown of its own");
  }
  if (owner.kind !== "effect") return strong("nothing stops it when the component is removed");
  return strong(
    dropsCleanUp(owner.node) ? "an async effect has no clean-up" : "the effect returns no clean-up",
  );
}
