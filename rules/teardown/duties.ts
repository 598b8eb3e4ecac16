// The first fact: whether the owner must stop a start.
import { type Fact, absent, strong, weak } from "../flow/evidence";
import { traced } from "../project/definitions";
import { type Node, T, callTaking, contains, isClass, isWritten, routineOf } from "../syntax/ast";
import { dominatingBranches, isTested } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import type { Handle } from "./handles";
import type { Lifetime } from "./lifetime";
import { dutyToLetGo } from "./listening-duty";
import { isTeardown, methodsOf } from "./object-owners";
import { isPartOf, pathOf } from "./paths";
import { Reach } from "./reach";
import { type Start, findStarts } from "./starts";
import { standingOf } from "./targets";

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
  const ended = lifetime.endedObjects();
  return pathsIn(lifetime, callback, isTested).some(
    (path) => changed.includes(path) || isPartOf(path, ended),
  );
}

const SHORTEST_DELAY = 100;

/** A wait that an effect begins, long enough for its component to go meanwhile. */
function isDelayOfEffect({ owner }: Lifetime, { call }: Start): boolean {
  const [, delay] = call.arguments;
  const isShort = !delay || (delay.type === T.Literal && Number(delay.value) < SHORTEST_DELAY);
  return owner.kind === "effect" && owner.node === routineOf(call) && !isShort;
}

/** No test stands on the way to a call, nor to the inner functions of the callback that it is in. */
function isUnconditional(call: Node, callback: Reach): boolean {
  const routine = routineOf(call);
  const isInner = !!callTaking(routine) && callback.has(routineOf(routine).body as Node);
  return dominatingBranches(call).length === 0 && (!isInner || isUnconditional(routine, callback));
}

function dutyToClear(lifetime: Lifetime, start: Start, handle: Handle): Fact {
  const callback = callbackOf(lifetime, start);
  const repeats = callback.has(start.call);
  const isKept = handle.holders.length > 0;
  if (!repeats && !isKept && !isDelayOfEffect(lifetime, start)) {
    return absent("it fires once, and nothing keeps it");
  }
  if (isCalledOff(lifetime, callback)) return absent("its callback sees that the owner has ended");
  const arming = [
    start.call,
    ...callback
      .all(T.CallExpression)
      .filter(({ callee }) => functionOf(lifetime.source, callee) === routineOf(start.call)),
  ];
  if (repeats && arming.every((call) => isUnconditional(call, callback))) {
    return strong("it sets itself again without end");
  }
  if (repeats && !isKept) return absent("it ends by itself, and nothing keeps it");
  const ended = lifetime.endedObjects();
  const used = pathsIn(
    lifetime,
    callback,
    ({ parent }) => parent?.type === T.MemberExpression,
  ).find((path) => ended.includes(path));
  if (used && isKept) return strong(`its callback uses '${used}', which has ended by then`);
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
      const { owner, end } = lifetime;
      const mayBeOwn = /^(own|unknown)$/.test(standingOf(lifetime, start.target, false));
      return mayBeOwn && owner.kind !== "effect" && !end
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
