// A function that removes what another one adds is its teardown, whatever the two are named.
import {
  type Node,
  type Routine,
  contains,
  functionName,
  isFunction,
  lineOf,
  routineOf,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import type { Owner } from "./object-owners";
import { Reach } from "./reach";
import { isSameTarget, removalsIn, removes } from "./removals";
import { type Start, findStarts } from "./starts";

const listenersByRoutine = memoized((source: Source) =>
  groupBy(
    findStarts(source).filter(({ kind }) => kind === "listener"),
    ({ call }) => routineOf(call),
  ),
);

/** The functions that remove a listener, other than in answer to one of the listeners beside it. */
function removersOf(source: Source, listener: Start, routine: Routine, handlers: Reach): Node[] {
  return removalsIn(source).flatMap((removal) => {
    const remover = routineOf(removal.call);
    const isApart =
      isFunction(remover) && !contains(remover, routine) && !handlers.has(removal.call);
    return isApart &&
      removal.callback &&
      isSameTarget(source, listener, removal) &&
      removes(source, removal, listener)
      ? remover
      : [];
  });
}

function pairedOwner(source: Source, routine: Routine): Owner | undefined {
  const listeners =
    isFunction(routine) && removalsIn(source).length > 0
      ? (listenersByRoutine(source).get(routine) ?? [])
      : [];
  if (listeners.length === 0) return undefined;
  const handlers = new Reach(
    source,
    listeners.flatMap(({ callback }) => callback ?? []),
    routine,
  );
  const removers = listeners.map((listener) => removersOf(source, listener, routine, handlers));
  const ends = [...new Set(removers.flat())].map((node) => {
    const name = functionName(node);
    return { node, label: name ? `${name}()` : `the function on ${lineOf(node)}` };
  });
  if (ends.length === 0) return undefined;
  const undone = removers.filter((found) => found.length > 0).length;
  const pairing = undone * 2 >= listeners.length ? "close" : "loose";
  return { node: routine, kind: "closure", setUps: [routine], ends, pairing };
}

const owners = memoized((source: Source) =>
  memoized((routine: Routine) => pairedOwner(source, routine)),
);

export function pairedOwnerAt(source: Source, start: Node): Owner | undefined {
  return owners(source)(routineOf(start));
}
