// The first fact and the third: whether the owner must stop a start, and what it costs if it does not.
import { type Fact, absent, strong, weak } from "../flow/evidence";
import { isTestCode } from "../flow/stakes";
import {
  REMOVES_LISTENER,
  ROOT_COMPONENT,
  SINGLETON_GETTER,
  SINGLE_EVENT,
  STOPS,
} from "../knowledge/lifetimes";
import { traced } from "../project/definitions";
import {
  type Node,
  T,
  contains,
  functionName,
  isClass,
  isWritten,
  keyName,
  lastName,
  lineOf,
  receiverOf,
  routineOf,
  stringValue,
} from "../syntax/ast";
import { dominatingBranches, isTested } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { isReassigned } from "../syntax/source";
import type { Handle } from "./handles";
import type { Lifetime } from "./lifetime";
import { isTeardown, methodsOf } from "./owners";
import { pathOf, spellingsOf } from "./paths";
import { Reach } from "./reach";
import { isSameTarget, removalsIn } from "./removals";
import { type Start, findStarts } from "./starts";
import { standingOf } from "./targets";

/** The paths of the objects that the teardown ends. */
function endedObjects({ source, teardown }: Lifetime): string[] {
  return teardown()
    .all(T.CallExpression)
    .flatMap((call) => {
      const name = lastName(call.callee) ?? "";
      if (!STOPS.test(name) || REMOVES_LISTENER.test(name)) return [];
      const receiver = receiverOf(call);
      return [...(receiver ? [receiver] : []), ...call.arguments].flatMap((part) =>
        spellingsOf(source, part),
      );
    })
    .filter((path) => path !== "this");
}

function isPartOf(path: string, wholes: string[]): boolean {
  return wholes.some((whole) => path === whole || path.startsWith(`${whole}.`));
}

/** A removal in the teardown of a listener like this one: on the same object, or set up beside it. */
function siblingOf(lifetime: Lifetime, start: Start): Node | undefined {
  const { source, owner } = lifetime;
  const removals = removalsIn(source).filter(
    ({ call, event }) => event && lifetime.teardown().has(call),
  );
  const isBeside = owner.kind === "closure" && owner.node === routineOf(start.call);
  const like = removals.find((removal) => isSameTarget(source, start, removal));
  return (like ?? removals.find(({ call }) => isBeside && contains(owner.node, call)))?.call;
}

function dutyToLetGo(lifetime: Lifetime, start: Start, handle: Handle): Fact {
  const { source, owner } = lifetime;
  const { call, target, kind } = start;
  const receiver = receiverOf(call);
  if (receiver && pathOf(source, receiver) === "this") {
    return absent("the owner keeps track of what it adds for itself");
  }
  const standing = standingOf(lifetime, target, kind === "subscription");
  const name = target
    ? `'${source.text(target).replace(/\s*\.pipe\([^]*|\s+/g, "")}'`
    : "the window";
  if (standing === "global") return strong(`${name} outlives it`);
  const ended = endedObjects(lifetime);
  if (target && spellingsOf(source, target).some((path) => isPartOf(path, ended)))
    return absent("the teardown ends its source");
  if (standing === "shared") return strong(`${name} outlives it`);
  const isLifelong = lifetime.setUp().has(call);
  if (standing === "given" && isLifelong) return strong(`${name} comes from outside`);
  const sibling = kind === "listener" ? siblingOf(lifetime, start) : undefined;
  if (sibling) {
    // An effect runs again while its component's elements stay.
    const goesAlong =
      standing === "own" &&
      (owner.kind !== "effect" ||
        (!!target &&
          contains(owner.node, source.constantValue(target) ?? lifetime.node) &&
          source.constantValue(target)?.type !== T.MemberExpression));
    return (goesAlong || !isLifelong ? weak : strong)(`${lineOf(sibling)} removes one like it`);
  }
  if (standing === "own") return absent("its source ends with the owner");
  const isKept = handle.holders.length > 0 && kind === "subscription";
  return standing === "given" ||
    isKept ||
    (isLifelong && (kind === "listener" || target?.type === T.MemberExpression))
    ? weak(`${name} may outlive it`)
    : absent("its source is not known to outlive the owner");
}

function callbackOf({ source, node }: Lifetime, { callback }: Start): Reach {
  return new Reach(source, callback ? [callback] : [], node);
}

/** The variables and properties that some code reads, or those that it tests. */
function pathsIn({ source }: Lifetime, code: Reach, accepts: (use: Node) => boolean): string[] {
  const uses = [
    ...code.all(T.MemberExpression),
    ...code.all(T.Identifier).filter((id) => source.variableOf(id)),
  ];
  return uses.filter(accepts).map((use) => pathOf(source, use));
}

/** Whether the teardown changes something that the callback looks at before it goes on. */
function isCalledOff(lifetime: Lifetime, callback: Reach): boolean {
  const changed = pathsIn(lifetime, lifetime.teardown(), isWritten);
  const ended = endedObjects(lifetime);
  return pathsIn(lifetime, callback, isTested).some(
    (path) => changed.includes(path) || isPartOf(path, ended),
  );
}

function dutyToClear(lifetime: Lifetime, start: Start, handle: Handle): Fact {
  const callback = callbackOf(lifetime, start);
  const repeats = callback.has(start.call);
  if (!repeats && handle.holders.length === 0) return absent("it fires once, and nothing keeps it");
  if (isCalledOff(lifetime, callback)) return absent("its callback sees that the owner has ended");
  const arming = [
    start.call,
    ...callback
      .all(T.CallExpression)
      .filter(({ callee }) => functionOf(lifetime.source, callee) === routineOf(start.call)),
  ];
  if (repeats && arming.every((call) => dominatingBranches(call).length === 0))
    return strong("it sets itself again without end");
  if (handle.holders.length === 0) return absent("it ends by itself, and nothing keeps it");
  const ended = endedObjects(lifetime);
  const used = pathsIn(
    lifetime,
    callback,
    ({ parent }) => parent?.type === T.MemberExpression,
  ).find((path) => ended.includes(path));
  if (used) return strong(`its callback uses '${used}', which has ended by then`);
  return weak(repeats ? "it may end by itself" : "it fires only once");
}

/** The teardown of a class of the project, if its objects start anything. */
export function teardownOfClass(
  { source }: Lifetime,
  { call }: Start,
): { name: string; isNeeded: boolean } | undefined {
  const made = traced(source, call.callee, source.readImport);
  if (made?.kind !== "code" || !isClass(made.node)) return undefined;
  const { node } = made;
  const name = methodsOf(made.source, node.body).find(
    (method) => isTeardown(method) || method.name === "close",
  )?.name;
  const isNeeded = findStarts(made.source).some(
    (start) => contains(node, start.call) && start.stop !== undefined && start.kind !== "timer",
  );
  return name === undefined ? undefined : { name, isNeeded };
}

export function dutyOf(lifetime: Lifetime, start: Start, handle: Handle): Fact {
  switch (start.kind) {
    case "interval":
      return strong("it fires without end");
    case "timer":
      return dutyToClear(lifetime, start, handle);
    case "observer": {
      // An observer is collected with the elements that it watches.
      const isOwn =
        standingOf(lifetime, start.target, false) === "own" && lifetime.owner.kind !== "effect";
      return isOwn && !lifetime.end
        ? weak("it may go with its element")
        : strong("it goes on observing");
    }
    case "resource": {
      if (start.stop !== undefined) {
        const isLifelong =
          handle.holders.some((holder) => holder.type !== T.Identifier) ||
          lifetime.setUp().has(start.call);
        return isLifelong ? strong("it stays open") : absent("it is made for one task");
      }
      const teardown = lifetime.end && teardownOfClass(lifetime, start);
      if (!teardown) return absent("it is not known to need an end");
      return (teardown.isNeeded ? strong : weak)(`its class has ${teardown.name}()`);
    }
    default:
      return dutyToLetGo(lifetime, start, handle);
  }
}

function isOneOfAKind({ source, node }: Lifetime): boolean {
  if (node.type !== T.ClassBody)
    return ROOT_COMPONENT.test(
      functionName(node) ?? /([^\\/]*)\.(vue|svelte)$/.exec(source.file)?.[1] ?? "",
    );
  const { id } = node.parent;
  return (
    ROOT_COMPONENT.test(id?.name ?? "") ||
    node.body.some(
      (member) =>
        "key" in member &&
        member.static &&
        SINGLETON_GETTER.test(keyName(member.key, member.computed) ?? ""),
    ) ||
    source
      .all(T.NewExpression)
      .some(
        (made) =>
          lastName(made.callee) === id?.name &&
          routineOf(made).type === T.Program &&
          !contains(node, made) &&
          made.parent.type !== T.ExpressionStatement,
      )
  );
}

/** Whether a variable outside the owner lets only the first of its kind get to a start. */
function isDoneOnce(lifetime: Lifetime, { call }: Start): boolean {
  const { source } = lifetime;
  return dominatingBranches(call).some(({ test }) =>
    source.within(T.Identifier, test).some((id) => {
      const variable = source.variableOf(id);
      return variable !== undefined && isReassigned(variable) && !lifetime.declares(id);
    }),
  );
}

export function stakesOf(lifetime: Lifetime, start: Start): Fact {
  if (isTestCode(lifetime.source, start.call)) return weak("it is in a test");
  if (SINGLE_EVENT.test(stringValue(start.event) ?? "")) return weak("the event comes only once");
  if (isDoneOnce(lifetime, start)) return weak("it is started once for all");
  return isOneOfAKind(lifetime)
    ? weak("its owner may last as long as the program")
    : strong("each owner leaves one more behind");
}
