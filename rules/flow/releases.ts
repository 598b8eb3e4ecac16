import {
  type FunctionNode,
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
  isInFinally,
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
import { type CallbackRole, roleOf } from "./callbacks";
import { isOutcomeHandler } from "./outcome-handlers";
import { observesStream } from "./streams";

/**
 * - `stop`: the release itself.
 * - `helper`: a call to a same-file function that always releases.
 * - `handler`: a callback, or a call to a helper, whose own paths decide whether it releases.
 * - `handover`: anything after which releasing may be someone else's duty.
 */
export type ReleaseKind = "stop" | "helper" | "handler" | "handover";

/** A function with a release in it, as a handler reaches it. */
export interface Followed {
  fn: FunctionNode;
  role: CallbackRole | "callee";
  releases: Releases;
}

/** The places in one function that settle a duty. */
export class Releases {
  readonly kinds = new Map<Node, ReleaseKind>();
  /** The releases, and every node that contains one. */
  readonly holders = new Set<Node>();
  readonly followed = new Map<Node, Followed>();
  private sorted: Node[] | undefined;

  add(node: Node, kind: ReleaseKind): void {
    if (this.kinds.get(node) === "helper" || (this.kinds.has(node) && kind === "handover")) return;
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
 * A handle may well be left to a callback or to one branch of a helper. With `followsAll`, it is not.
 */
export function releasesByRoutine(
  source: Source,
  stops: readonly Node[],
  starters: ReadonlySet<Routine>,
  { followsAll = false } = {},
): Map<Routine, Releases> {
  const byRoutine = new Map<Routine, Releases>();
  const spread = new Set<string>();

  function releasesIn(routine: Routine): Releases {
    const releases = byRoutine.get(routine) ?? new Releases();
    byRoutine.set(routine, releases);
    return releases;
  }

  function add(node: Node, kind: ReleaseKind, depth: number): void {
    const fn = routineOf(node);
    const releases = releasesIn(fn);
    releases.add(node, kind);
    if (!isFunction(fn) || starters.has(fn) || depth >= MAX_HELPER_DEPTH) return;
    const reach = reachOf(source, node, kind);
    const key = `${String(fn.range[0])} ${reach}`;
    if (spread.has(key)) return;
    spread.add(key);
    const mentions = mentionsOf(source, fn);
    // A function that runs itself again releases in some later round.
    const repeats = mentions.some((mention) => mention !== fn && contains(fn, mention));
    for (const mention of mentions) {
      const call = callOf(mention);
      const site = call ?? boundForm(mention);
      const role = call ? "callee" : roleOf(site, fn, followsAll);
      const mayKeep = call && reach === "branch" && !followsAll;
      if (call && reach === "always") {
        add(site, "helper", depth + 1);
      } else if (!role || reach === "handed over" || repeats || mayKeep) {
        add(site, "handover", depth + 1);
      } else {
        releasesIn(routineOf(site)).followed.set(site, { fn, role, releases });
        add(site, "handler", depth + 1);
      }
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

/** A function's own name, that of the variable that holds it through a wrapper, or that of a callback's owner. */
function helperName(routine: Routine): string | undefined {
  if (!isFunction(routine)) return undefined;
  const holder = callTaking(routine)?.parent;
  if (holder?.type === T.VariableDeclarator) return lastName(holder.id);
  const isCallback = holder !== undefined || observesStream(routine) || isOutcomeHandler(routine);
  return isCallback ? helperName(routineOf(routine)) : functionName(routine);
}

/** `handler.bind(this)` for `handler`, where that is how it is mentioned. */
function boundForm(mention: Node): Node {
  const access = accessOn(mention);
  return (access && lastName(access) === "bind" ? callOf(access) : undefined) ?? mention;
}

const firstPauseOf = memoized((source: Source) =>
  memoized((body: Node) =>
    source.find(body, ({ type }) => type === T.ReturnStatement || type === T.AwaitExpression),
  ),
);

/** On which paths of its function a release lies. Those on the main path can be left early. */
function reachOf(
  source: Source,
  node: Node,
  kind: ReleaseKind,
): "always" | "main path" | "branch" | "handed over" {
  const fn = routineOf(node);
  if (kind === "handover" || !isFunction(fn)) return "handed over";
  const isInBranch =
    isInCatch(node) ||
    enclosingBranches(node).length > 0 ||
    [...ancestry(node)].some(([parent]) => isLoop(parent) || parent.type === T.SwitchCase);
  if (isInBranch) return "branch";
  const early = firstPauseOf(source)(fn.body);
  const isCertain = isInFinally(node) || !early || early.range[1] >= node.range[1];
  return isCertain && kind !== "handler" ? "always" : "main path";
}

/** Whether a function does nothing but one thing. */
export function hasOneStatement(fn: Node): boolean {
  return isFunction(fn) && statementsIn(fn.body).length === 1;
}
