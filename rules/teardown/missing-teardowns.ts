import { type Evidence, type Fact, absent, strong, verdictOf, weak } from "../flow/evidence";
import { isTestCode } from "../flow/stakes";
import { CALLS_BACK, ENDS_FIELDS, STOPS } from "../knowledge/lifetimes";
import { traced } from "../project/definitions";
import {
  type Node,
  T,
  callTaking,
  contains,
  functionName,
  isBefore,
  isClass,
  isFunction,
  lastName,
  lineOf,
  outermost,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { leadsTo } from "../syntax/conditions";
import { memberOf, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { dutyOf } from "./duties";
import { Handle } from "./handles";
import { type Lifetime, lifetimeAt } from "./lifetime";
import { decoratorsOf, dropsCleanUp } from "./owners";
import { isSameValue, pathOf } from "./paths";
import { Reach } from "./reach";
import { type Mismatch, isFresh, mismatchOf, removalsIn, removes } from "./removals";
import { stakesOf } from "./stakes";
import { type Start, findStarts } from "./starts";

export interface MissingTeardown {
  start: Start;
  evidence: Evidence;
  lifetime?: Lifetime | undefined;
  handle?: Handle | undefined;
  mismatch?: Mismatch | undefined;
}

const isListening = ({ kind }: Start): boolean => kind === "listener" || kind === "subscription";

/** The code of a class's bases, as far as it can be read, and whether that is all of it. */
function basesOf({ source, node }: Lifetime): { text: string; isWhole: boolean } {
  let [home, base, text] = [source, node.type === T.ClassBody ? node.parent.superClass : null, ""];
  for (let depth = 0; base && depth < 8; depth++) {
    const found = traced(home, base, source.readImport);
    if (found?.kind !== "code" || !isClass(found.node))
      return { text, isWhole: found?.kind === "global" || found?.kind === "package" };
    [home, base, text] = [
      found.source,
      found.node.superClass,
      text + found.source.text(found.node),
    ];
  }
  return { text, isWhole: true };
}

/** Whether the teardown, or a base class, may stop it in a way that this file does not show. */
function mayStopUnseen(lifetime: Lifetime, start: Start, { holders }: Handle): boolean {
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
  )
    return true;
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
  const { text, isWhole } = basesOf(lifetime);
  return !isWhole || inherited.some((field) => text.includes(pathOf(source, field)));
}

/** What a stop outside the teardown says: whether it is a clean-up of another form, or only runs on request. */
function weighStop(lifetime: Lifetime, start: Start, stop: Node): Fact | undefined {
  const { source, node } = lifetime;
  const routine = routineOf(stop);
  if (routine === routineOf(start.call)) {
    // One that comes first is a restart, and one on another branch is a switch.
    const follows = isBefore(start.call, stop) && leadsTo(start.call, stop);
    return follows ? absent("the function that starts it stops it") : undefined;
  }
  const holder = outermost(routine).parent;
  if (holder?.type === T.ReturnStatement && dropsCleanUp(routineOf(holder))) return undefined;
  if (start.callback && new Reach(source, [start.callback], node).has(stop))
    return weak("only its own callback stops it");
  const taker = callTaking(routine);
  const isKept = taker && lastName(taker.callee) === "useCallback";
  if (taker && !isKept && !CALLS_BACK.test(lastName(taker.callee) ?? ""))
    return absent("its stop is handed on");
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
  if (isHook || (isListening(start) && !lifetime.setUp().has(start.call)))
    return weak(`only ${lineOf(stop)} stops it`);
  return undefined;
}

function missOf(lifetime: Lifetime, start: Start, handle: Handle, removals: Node[]): Fact {
  const stops = [...handle.stops, ...removals];
  if (stops.some((stop) => lifetime.teardown().has(stop))) return absent("the teardown stops it");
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
  if (owner.kind !== "effect") return strong("nothing stops it when the component is removed");
  return strong(
    dropsCleanUp(owner.node) ? "an async effect has no clean-up" : "the effect returns no clean-up",
  );
}

/** A removal that was meant for a listener and removes none, or a teardown that adds it once more. */
function botchedRemoval(
  source: Source,
  start: Start,
  all: Start[],
  within: Node,
): Mismatch | undefined {
  const listeners = all.filter(isListening);
  return removalsIn(source)
    .filter(
      (removal) =>
        contains(within, removal.call) &&
        !listeners.some((other) => removes(source, removal, other)),
    )
    .map((removal) => mismatchOf(source, start, removal))
    .find(Boolean);
}

function repeatedInTeardown(lifetime: Lifetime, start: Start, all: Start[]): Mismatch | undefined {
  const { source, end } = lifetime;
  const twin = all.find(
    (other) =>
      other !== start &&
      end &&
      contains(end.node, other.call) &&
      source.keyOf(other.call) === source.keyOf(start.call),
  );
  return (
    twin && {
      removal: twin,
      part: "method",
      text: `${lineOf(twin.call)} adds it again instead of removing it`,
    }
  );
}

function judge(source: Source, start: Start, all: Start[]): MissingTeardown | undefined {
  const lifetime = lifetimeAt(source, start.call);
  // What the teardown itself starts is part of the ending.
  if (lifetime?.end && contains(lifetime.end.node, start.call)) return undefined;
  const scope = lifetime?.node ?? source.code.ast;
  const removals = isListening(start)
    ? removalsIn(source)
        .filter(
          (removal) =>
            (contains(scope, removal.call) || lifetime?.teardown().has(removal.call)) &&
            removes(source, removal, start),
        )
        .map(({ call }) => call)
    : [];
  const handle = lifetime && new Handle(lifetime, start);
  const isStopped = removals.length > 0 || !!handle?.isHandedOn || !!handle?.stops.length;
  const mismatch =
    start.kind === "listener" && !isStopped
      ? (botchedRemoval(source, start, all, scope) ??
        (lifetime && repeatedInTeardown(lifetime, start, all)))
      : undefined;
  if (mismatch) {
    const stakes = isTestCode(source, start.call)
      ? weak("it is in a test")
      : strong("the listener stays");
    return {
      start,
      lifetime,
      handle,
      mismatch,
      evidence: {
        duty: strong("the code means to remove it"),
        miss: strong(mismatch.text),
        stakes,
      },
    };
  }
  if (!lifetime?.isFinite || !handle) return undefined;
  const unweighed = strong("it goes on until it is stopped");
  const miss = missOf(lifetime, start, handle, removals);
  if (miss.strength === "absent")
    return { start, evidence: { duty: unweighed, miss, stakes: unweighed } };
  const duty = dutyOf(lifetime, start, handle);
  const isUnseen = duty.strength !== "absent" && mayStopUnseen(lifetime, start, handle);
  const evidence = {
    duty,
    miss: isUnseen ? absent("other code may stop it") : miss,
    stakes: stakesOf(lifetime, start),
  };
  return { start, lifetime, handle, evidence };
}

export function findMissingTeardowns(source: Source): MissingTeardown[] {
  const all = findStarts(source);
  const found = all.flatMap((start) => judge(source, start, all) ?? []);
  // One line in the teardown stops all that go into one holder.
  const sharesHolder = ({ handle, lifetime }: MissingTeardown, other: MissingTeardown): boolean => {
    const [first, second] = [handle?.holders.at(-1), other.handle?.holders.at(-1)];
    return (
      !!first &&
      !!second &&
      lifetime?.node === other.lifetime?.node &&
      source.keyOf(first) === source.keyOf(second)
    );
  };
  const ranked = ["report", "strict", "none"].flatMap((verdict) =>
    found.filter(({ evidence }) => verdictOf(evidence) === verdict),
  );
  return ranked.filter(
    (finding, index) =>
      ranked.findIndex((other) => other === finding || sharesHolder(finding, other)) === index,
  );
}
