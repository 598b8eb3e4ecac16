import {
  type Node,
  type Routine,
  T,
  accessOn,
  ancestry,
  callOf,
  callTaking,
  contains,
  functionName,
  isFunction,
  isInCatch,
  isLoop,
  lastName,
  receiverOf,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { lazy, memoized } from "../syntax/collections";
import { enclosingBranches } from "../syntax/conditions";
import { mentionsOf } from "../syntax/declarations";
import { sliceWithin } from "../syntax/node-index";
import type { Source } from "../syntax/source";
import { isChainLink } from "./promise-uses";

/**
 * - `stop`: the release itself.
 * - `helper`: a call to a same-file function that always releases.
 * - `handler`: a promise handler that always releases.
 * - `handover`: anything after which releasing may be someone else's duty.
 */
export type ReleaseKind = "stop" | "helper" | "handler" | "handover";

/** The places in one function that settle a duty. */
export class Releases {
  readonly kinds = new Map<Node, ReleaseKind>();
  /** The releases, and every node that contains one. */
  readonly holders = new Set<Node>();
  private sorted: Node[] | undefined;

  add(node: Node, kind: ReleaseKind): void {
    if (this.kinds.has(node) && kind === "handover") return;
    this.kinds.set(node, kind);
    this.sorted = undefined;
    this.holders.add(node);
    for (const [parent] of ancestry(node)) this.holders.add(parent);
  }

  /** The releases that show that this function means to release, in source order. */
  get deliberate(): Node[] {
    return (this.sorted ??= [...this.kinds]
      .filter(([, kind]) => kind !== "handover")
      .map(([node]) => node)
      .sort((a, b) => a.range[0] - b.range[0]));
  }
}

/** A call that does away with an object also settles all that was started on it. */
export function addDisposals(
  source: Source,
  releases: Releases,
  owner: Node,
  routine: Routine,
): void {
  if (owner.type === T.ThisExpression) return;
  const calls = ["dispose", "destroy", "close", "hide"].flatMap((name) =>
    sliceWithin(source.callsNamed(name), routine),
  );
  for (const call of calls) {
    const receiver = receiverOf(call);
    if (receiver && routineOf(call) === routine && source.keyOf(receiver) === source.keyOf(owner)) {
      releases.add(call, "handover");
    }
  }
}

const MAX_HELPER_DEPTH = 3;

/**
 * Spreads the stops of one flag or pair over the functions that reach them.
 * A function that has a start of its own releases for itself, not for its callers.
 */
export function releasesByRoutine(
  source: Source,
  stops: readonly Node[],
  starters: ReadonlySet<Routine>,
): Map<Routine, Releases> {
  const byRoutine = new Map<Routine, Releases>();
  const spread = new Map<Routine, boolean>();

  function add(node: Node, kind: ReleaseKind, depth: number): void {
    const routine = routineOf(node);
    const releases = byRoutine.get(routine) ?? new Releases();
    byRoutine.set(routine, releases);
    releases.add(node, kind);
    if (!isFunction(routine) || starters.has(routine) || depth >= MAX_HELPER_DEPTH) return;
    const isCertain = (kind === "stop" || kind === "helper") && alwaysRuns(source, node);
    if (spread.get(routine) === true || spread.get(routine) === isCertain) return;
    spread.set(routine, isCertain);
    for (const mention of mentionsOf(source, routine)) {
      const [site, reached] = reachedThrough(mention);
      add(site, isCertain ? reached : "handover", depth + 1);
    }
  }

  for (const stop of stops) add(stop, "stop", 0);
  return byRoutine;
}

/**
 * A quick test, by names alone, of whether a function can reach any of these stops. Most starts
 * and raises begin a lifecycle, fail it, and need no search for the mentions of each helper.
 */
export function mayReachStop(
  source: Source,
  stops: readonly Node[],
): (routine: Routine) => boolean {
  const homes = new Set(stops.map(routineOf));
  const helpers = lazy(() => {
    const names = new Set<string>();
    let level = [...homes];
    for (let depth = 0; depth < MAX_HELPER_DEPTH; depth++) {
      const fresh = level
        .flatMap((routine) => helperName(routine) ?? [])
        .filter((name) => !names.has(name));
      for (const name of fresh) names.add(name);
      level = fresh.flatMap((name) => source.callsNamed(name)).map(routineOf);
    }
    return [...names];
  });
  return (routine) =>
    homes.has(routine) ||
    [...homes].some((home) => contains(routine, home)) ||
    helpers().some((name) => source.text(routine).includes(name));
}

/** A function's own name, or that of the variable that holds it through a wrapper such as `useCallback`. */
function helperName(routine: Routine): string | undefined {
  const holder = callTaking(routine)?.parent;
  return holder?.type === T.VariableDeclarator ? lastName(holder.id) : functionName(routine);
}

function reachedThrough(mention: Node): [Node, ReleaseKind] {
  const call = callOf(mention);
  if (call) return [call, "helper"];
  const access = accessOn(mention);
  const value = (access && lastName(access) === "bind" ? callOf(access) : undefined) ?? mention;
  const taker = callTaking(value);
  return [value, taker && isChainLink(taker) ? "handler" : "handover"];
}

const firstReturnOf = memoized((source: Source) =>
  memoized((body: Node) => source.find(body, (node) => node.type === T.ReturnStatement)),
);

/** Whether a function that ends normally has been through this node. */
function alwaysRuns(source: Source, node: Node): boolean {
  const routine = routineOf(node);
  if (!isFunction(routine) || isInCatch(node) || enclosingBranches(node).length > 0) return false;
  if ([...ancestry(node)].some(([parent]) => isLoop(parent) || parent.type === T.SwitchCase)) {
    return false;
  }
  const early = firstReturnOf(source)(routine.body);
  return !early || early.range[1] >= node.range[1];
}

/** Whether a function does nothing but one thing. */
export function hasOneStatement(fn: Node): boolean {
  return isFunction(fn) && statementsIn(fn.body).length === 1;
}
