import {
  type ES,
  type Node,
  T,
  ancestry,
  firstFrom,
  isFunction,
  outermost,
  statementOf,
  unwrap,
} from "../syntax/ast";
import { leadsTo } from "../syntax/conditions";
import { type Exit, isFailure } from "./exit";
import type { Failures } from "./failures";
import {
  type HandlerWalk,
  followChain,
  followOutcomes,
  followStream,
  splitChain,
} from "./promise-chains";
import { outcomeHandlersOf } from "./outcome-handlers";
import { isChainLink } from "./promise-uses";
import { isStreamLink, pipelineOf, splitStream } from "./streams";
import { type Duty, type Failing, Walk } from "./walk";

export { type Duty, type Exit, type Failing, isFailure };

/** The ways out that leave a duty open, in the order in which they are met. */
export function findLeaks(duty: Duty, failures: Failures, failing: Failing = "all"): Exit[] {
  return new HandlerAwareWalk(duty, failures, failing).fromStart();
}

/** Whether any path from the start gets to a release. One in another `case` is no partner. */
export function reachesRelease(duty: Duty, failures: Failures): boolean {
  // A release in the start's own block is meant for it, even below a `return`.
  const { deliberate } = duty.releases;
  const next = deliberate[firstFrom(deliberate, duty.start.range[1])];
  const block = statementOf(duty.start).parent;
  if (next && statementOf(next).parent === block && block?.type !== T.IfStatement) return true;
  const walk = new HandlerAwareWalk(duty, failures, "all");
  walk.fromStart();
  return [...walk.visited].some(
    (node) => (duty.releases.kinds.get(node) ?? "handover") !== "handover",
  );
}

/** Whether a path on which nothing fails gets to a node with the duty still open. */
export function arrivesOpen(duty: Duty, failures: Failures, node: Node): boolean {
  const walk = new HandlerAwareWalk(duty, failures, "none");
  walk.fromStart();
  return walk.visited.has(node);
}

/** A walk that also takes the callbacks and helpers that release for paths. */
class HandlerAwareWalk extends Walk {
  /** The helpers that this walk is inside. They may call each other. */
  private entered: readonly Node[] = [];

  protected throughHandlers(node: ES.AwaitExpression | ES.CallExpression): boolean | undefined {
    if (node.type === T.AwaitExpression) {
      // A chain that releases accounts for its own rejection.
      return this.releasesInHandler(node.argument) ? this.run(node.argument) : undefined;
    }
    if (this.releasesInHandler(node)) return this.chain(node);
    return this.releasesOnOutcome(node) ? this.outcomes(node) : undefined;
  }

  private releasesInHandler(last: Node): boolean {
    const { holders } = this.duty.releases;
    if (!holders.has(last)) return false;
    if (isStreamLink(last)) {
      return splitStream(last).steps.some((step) =>
        step.arguments.some((part) => holders.has(part)),
      );
    }
    return (
      isChainLink(last) &&
      splitChain(last).links.some((link) => link.arguments.some((handler) => holders.has(handler)))
    );
  }

  private releasesOnOutcome(call: ES.CallExpression): boolean {
    const { holders } = this.duty.releases;
    const handlers = holders.has(call) ? outcomeHandlersOf(call) : undefined;
    return Object.values(handlers ?? {}).some((handler) => handler && holders.has(handler));
  }

  private outcomes(call: ES.CallExpression): false {
    const { fulfilled, rejected } = followOutcomes(call, this.inside, this.mayReject);
    if (this.hasLastWord(call)) this.leaks.push(...rejected, ...fulfilled);
    return false;
  }

  private get mayReject(): boolean {
    return this.failing === "all" || this.failing === "awaits";
  }

  /** The exits of a handler that leave the duty open. Nothing for one that has no release. */
  private readonly inside: HandlerWalk = (handler) => {
    const { releases } = this.duty;
    const node = handler && unwrap(handler);
    if (!node || !releases.holders.has(node)) return undefined;
    this.visited.add(node);
    const within = releases.followed.get(node);
    if (!within || this.entered.includes(within.fn)) return [];
    const walk = new HandlerAwareWalk(
      { ...this.duty, releases: within.releases },
      this.failures,
      this.failing,
    );
    walk.entered = [...this.entered, within.fn];
    // A helper's and a handler's plain calls are trusted, as those of a `catch` are.
    const open =
      within.role === "scope" ? walk.run(within.fn.body) : walk.trusting("awaits", within.fn.body);
    return walk.finish(open, within.fn).map((exit) => ({ within, ...exit }));
  };

  protected follow(node: Node): boolean {
    const exits = this.inside(node) ?? [];
    // What they leave open, a release further on may well see to.
    if (this.hasLastWord(node)) this.leaks.push(...exits);
    return false;
  }

  private hasLastWord(node: Node): boolean {
    const { deliberate, holders } = this.duty.releases;
    const isGuarded = [...ancestry(node)].some(
      ([parent, child]) =>
        parent.type === T.TryStatement &&
        child === parent.block &&
        [parent.handler, parent.finalizer].some((part) => part && holders.has(part)),
    );
    const later = deliberate.slice(firstFrom(deliberate, node.range[1]));
    return !isGuarded && !later.some((release) => leadsTo(node, release));
  }

  /** A duty that begins in a handler goes on through the rest of that chain. */
  protected resumeChain(parent: Node): boolean | undefined {
    const { start } = this.duty;
    const last = isFunction(start) ? pipelineOf(start) : undefined;
    return last === parent && this.releasesInHandler(last) ? this.chain(last, start) : undefined;
  }

  private chain(last: ES.CallExpression, from?: Node): boolean {
    const isStream = isStreamLink(last);
    if (!from && !this.run((isStream ? splitStream(last) : splitChain(last)).head)) return false;
    const follow = isStream ? followStream : followChain;
    const { fulfilled, rejected } = follow(last, this.inside, this.failures, this.mayReject, from);
    if (outermost(last).parent?.type === T.AwaitExpression) {
      this.pending.push(...rejected);
      this.detour = fulfilled.find(({ node }) => node !== last) ?? this.detour;
      return fulfilled.length > 0;
    }
    // A later release may belong to the same promise, kept in a variable.
    if (this.hasLastWord(last)) this.leaks.push(...rejected, ...fulfilled);
    return false;
  }
}
