import {
  type ES,
  type Node,
  T,
  ancestry,
  contains,
  isFunction,
  isLoop,
  listedBy,
  positionOf,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { type Facts, evaluate } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { type Exit, type ExitKind, isFailure } from "./exit";
import type { Failures } from "./failures";
import type { Releases } from "./releases";

/** Something started at one node, which every way out of the function has to release. */
export interface Duty {
  start: Node;
  releases: Releases;
  /** What holds for as long as the duty is open. */
  facts: () => Facts;
  /** Whether an await is still part of the start, so that its failure leaves nothing to release. */
  completesStart?: (wait: Node) => boolean;
}

/**
 * - `all`: everything that can fail does.
 * - `awaits`: plain calls are trusted, as in a `finally`.
 * - `explicit`: only `throw` fails, as in a `catch`.
 * - `none`: the paths on which nothing goes wrong.
 */
export type Failing = "all" | "awaits" | "explicit" | "none";

/**
 * Follows only the paths on which the duty is open. Each method says whether such a path runs
 * past its node. With a single state to track, one visit to each node is enough, loops included.
 */
export abstract class Walk {
  readonly visited = new Set<Node>();
  /** Exits on their way to a handler, a loop or the caller. */
  protected pending: Exit[] = [];
  /** Exits that nothing further out can mend. */
  protected readonly leaks: Exit[] = [];
  /** The last exit that was caught or jumped to its target: why the end is reached open. */
  protected detour: Exit | undefined;
  /** Each `try` that only a caught failure gets past with the duty open. */
  private readonly onlyLeftBy = new Map<Node | null | undefined, Exit | undefined>();

  constructor(
    protected readonly duty: Duty,
    protected readonly failures: Failures,
    protected failing: Failing,
  ) {}

  /** Goes through a helper or a callback that releases. */
  protected abstract follow(node: Node): boolean;

  /** Goes through a chain, a stream or a request that releases in a handler. Nothing for any other. */
  protected abstract throughHandlers(
    node: ES.AwaitExpression | ES.CallExpression,
  ): boolean | undefined;

  protected abstract resumeChain(parent: Node): boolean | undefined;

  fromStart(): Exit[] {
    let open = true;
    for (const [parent, child] of ancestry(this.duty.start)) {
      open = this.resumeChain(parent) ?? this.resume(parent, child, open);
    }
    return this.finish(open, routineOf(this.duty.start));
  }

  protected finish(open: boolean, routine: Node): Exit[] {
    if (open) this.leaks.push(this.detour ?? { kind: "end", node: routine });
    return [...this.pending, ...this.leaks].sort(
      (a, b) => Number(a.kind === "end") - Number(b.kind === "end"),
    );
  }

  /** Runs what is left of a node after the child that holds the start. */
  private resume(parent: Node, child: Node, open: boolean): boolean {
    if (listedBy(parent)) {
      const { siblings, index } = positionOf(child);
      return open && this.sequence(siblings, index + 1);
    }
    if (isFunction(parent) && child !== parent.body) return this.run(parent.body);
    if (isLoop(parent)) return child === parent.body ? this.leaveLoop(parent, open) : open;
    switch (parent.type) {
      case T.AssignmentExpression:
        // A stored promise is released by its own work.
        return child === parent.left ? this.run(parent.right) : open;
      case T.CallExpression: {
        const [key, stored] = parent.arguments;
        const isStored =
          key === this.duty.start && stored && this.duty.releases.holders.has(stored);
        return isStored ? this.run(stored) : open;
      }
      case T.IfStatement:
        return child === parent.test ? this.branches(parent) : open;
      case T.TryStatement:
        return child === parent.finalizer ? open : this.afterTry(parent, 0, open, child);
      case T.SwitchStatement: {
        const later = parent.cases.filter((clause) => clause.range[0] >= child.range[1]);
        const fallsOut = open && later.every((clause) => this.sequence(clause.consequent));
        return this.land(parent, 0, "break") || fallsOut;
      }
      case T.LabeledStatement:
        return this.land(parent, 0, "break") || open;
      default:
        return open;
    }
  }

  /** When the last release is inside the loop, the next round starts anew with this one open. */
  private leaveLoop(loop: Node, open: boolean): boolean {
    const last = this.duty.releases.deliberate.at(-1);
    const continues = this.land(loop, 0, "continue");
    if ((open || continues) && last && contains(loop, last)) {
      this.leaks.push(this.detour ?? { kind: "end", node: loop });
      return this.land(loop, 0, "break");
    }
    return this.land(loop, 0, "break") || open || continues;
  }

  private sequence(nodes: readonly (Node | null)[], from = 0): boolean {
    for (let index = from; index < nodes.length; index++) {
      const failure = this.onlyLeftBy.get(nodes[index - 1]);
      const mark = this.pending.length;
      const open = this.run(nodes[index]);
      this.blame(failure, mark);
      if (!open) return false;
    }
    return true;
  }

  /** Notes that the latest exits are reached only by way of a failure that was caught. */
  private blame(failure: Exit | undefined, mark: number): void {
    if (failure) for (const exit of this.pending.slice(mark)) exit.enteredBy ??= failure;
  }

  protected run(node: Node | null | undefined): boolean {
    if (!node) return true;
    this.visited.add(node);
    const kind = this.duty.releases.kinds.get(node);
    if (kind) return kind === "handler" && this.follow(node);
    if (isFunction(node) || node.type === T.ClassBody) return true;
    if (isLoop(node)) return this.loop(node);
    switch (node.type) {
      case T.IfStatement:
      case T.ConditionalExpression:
        return this.run(node.test) && this.branches(node);
      case T.LogicalExpression:
        return this.run(node.left) && this.shortCircuit(node);
      case T.SwitchStatement:
        return this.run(node.discriminant) && this.cases(node);
      case T.TryStatement: {
        const mark = this.pending.length;
        return this.afterTry(node, mark, this.run(node.block), node.block);
      }
      case T.LabeledStatement: {
        const mark = this.pending.length;
        const open = this.run(node.body);
        return this.land(node, mark, "break") || open;
      }
      case T.ReturnStatement:
        return this.run(node.argument) && this.leave("return", node);
      case T.ThrowStatement:
        return this.run(node.argument) && this.failing !== "none" && this.leave("throw", node);
      case T.BreakStatement:
        return this.leave("break", node);
      case T.ContinueStatement:
        return this.leave("continue", node);
      case T.AwaitExpression:
        return this.throughHandlers(node) ?? this.operation(node);
      case T.CallExpression:
        return (
          this.throughHandlers(node) ?? (!this.failures.endsProcess(node) && this.operation(node))
        );
      default:
        return this.operation(node);
    }
  }

  protected operation(node: Node): boolean {
    const mark = this.pending.length;
    if (!this.sequence(this.failures.source.children(node))) {
      // Building the call that takes over the duty is part of the hand-over.
      if (node.type === T.CallExpression) this.dropCallsSince(mark);
      return false;
    }
    this.mayFail(node);
    return true;
  }

  private dropCallsSince(mark: number): void {
    this.pending.push(...this.pending.splice(mark).filter(({ kind }) => kind !== "call"));
  }

  private mayFail(node: Node): void {
    if (this.failing === "none" || this.failing === "explicit") return;
    // In a `finally`, awaiting the release itself does not skip it.
    if (this.failing === "awaits" && this.duty.releases.holders.has(node)) return;
    const kind = this.failures.of(node);
    const isSpared =
      kind === "call"
        ? this.failing !== "all" || this.meetsPreconditions(node)
        : this.duty.completesStart?.(node);
    if (kind && !isSpared) this.leave(kind, node);
  }

  /** A same-file function that throws only unless the duty is open does not throw now. */
  private meetsPreconditions(call: Node): boolean {
    const target =
      call.type === T.CallExpression ? functionOf(this.failures.source, call.callee) : undefined;
    const [check, ...rest] = target ? statementsIn(target.body) : [];
    return (
      check?.type === T.IfStatement &&
      !check.alternate &&
      this.known(check.test) === false &&
      !rest.some((statement) => this.failures.canFail(statement))
    );
  }

  private leave(kind: ExitKind, node: Node): false {
    this.pending.push({ kind, node });
    return false;
  }

  private known(test: Node): boolean | undefined {
    return evaluate(this.failures.source, test, this.duty.facts());
  }

  private branches(node: ES.IfStatement | ES.ConditionalExpression): boolean {
    const outcome = this.known(node.test);
    const viaConsequent = outcome !== false && this.run(node.consequent);
    return (outcome !== true && this.run(node.alternate)) || viaConsequent;
  }

  private shortCircuit(node: ES.LogicalExpression): boolean {
    const left = this.known(node.left);
    if (left === undefined) return this.run(node.right) || true;
    return left !== (node.operator === "&&") || this.run(node.right);
  }

  private cases(node: ES.SwitchStatement): boolean {
    const mark = this.pending.length;
    const fallsOut = node.cases.map((clause) => this.sequence(clause.consequent)).at(-1) ?? true;
    // Without a default, several cases that all release are taken to be exhaustive.
    const isTotal =
      node.cases.some(({ test }) => !test) ||
      (node.cases.length > 1 && this.duty.releases.holders.has(node));
    return this.land(node, mark, "break") || fallsOut || !isTotal;
  }

  private loop(node: Extract<Node, { body: ES.Statement }>): boolean {
    const mark = this.pending.length;
    const test = "test" in node ? node.test : undefined;
    const testsFirst = node.type !== T.DoWhileStatement;
    const head = ["init" in node ? node.init : null, "right" in node ? node.right : null];
    if (!this.sequence(head) || (testsFirst && !this.run(test))) return false;
    this.mayFail(node);
    const { detour } = this;
    const completes = this.run(node.body);
    const repeats = this.land(node, mark, "continue") || completes;
    if (repeats) this.run("update" in node ? node.update : testsFirst ? null : test);
    const isEndless = test === null || (test !== undefined && this.known(test) === true);
    const open = this.land(node, mark, "break") || (!isEndless && (testsFirst || repeats));
    // A jump within a loop that releases nothing skips no release.
    if (!this.duty.releases.deliberate.some((release) => contains(node, release))) {
      this.detour = detour;
    }
    return open;
  }

  /** Takes the jumps that target a statement out of the pending exits. */
  private land(target: Node, mark: number, kind: "break" | "continue"): boolean {
    return this.take(mark, (exit) => exit.kind === kind && jumpsTo(exit.node, target));
  }

  private take(mark: number, matches: (exit: Exit) => boolean): boolean {
    const recent = this.pending.splice(mark);
    const taken = recent.find(matches);
    for (const exit of recent) if (!matches(exit)) this.pending.push(exit);
    this.detour = taken ?? this.detour;
    return taken !== undefined;
  }

  private afterTry(node: ES.TryStatement, mark: number, wasOpen: boolean, ran: Node): boolean {
    let open = wasOpen;
    if (node.handler && ran === node.block) {
      const { detour } = this;
      // A consumer that abandons a generator passes `finally`, but never `catch`.
      const yields = this.pending.slice(mark).some(({ kind }) => kind === "yield");
      const isCaught = (exit: Exit): boolean => isFailure(exit) && exit.kind !== "yield";
      const caught = this.pending.slice(mark).filter(isCaught);
      if (this.take(mark, isCaught) || yields) {
        const clearest =
          caught.find((exit) => this.failures.causeOf(exit.node)?.odds === "likely") ??
          caught.find(({ kind }) => kind !== "call") ??
          caught.find((exit) => this.failures.causeOf(exit.node)) ??
          caught[0];
        const failure = clearest && { ...clearest, caughtBy: node.handler };
        const before = this.pending.length;
        const swallows = this.trusting("explicit", node.handler.body);
        this.blame(failure, before);
        if (!wasOpen) this.onlyLeftBy.set(node, failure);
        // Past the last release, the blame stays with what led around it.
        const last = this.duty.releases.deliberate.at(-1);
        const isPast = !!detour && !!last && last.range[1] <= node.range[0];
        this.detour = swallows && failure && !isPast ? failure : detour;
        open ||= swallows;
      }
    }
    if (!node.finalizer || (!open && this.pending.length === mark)) return open;
    const passing = this.pending.splice(mark);
    const { holders } = this.duty.releases;
    if (holders.has(node.finalizer)) {
      // A condition around the release is trusted, so what comes after it does not matter.
      for (const statement of node.finalizer.body) {
        if (!this.trusting("awaits", statement) || holders.has(statement)) break;
      }
      this.take(mark, ({ kind }) => kind !== "await");
      return false;
    }
    if (!this.trusting("awaits", node.finalizer)) return false;
    this.pending = [...this.pending.slice(0, mark), ...passing, ...this.pending.slice(mark)];
    return open;
  }

  protected trusting(failing: "awaits" | "explicit", block: Node): boolean {
    const outer = this.failing;
    if (outer === "all" || outer === "awaits") this.failing = failing;
    const open = this.run(block);
    this.failing = outer;
    return open;
  }
}

function jumpsTo(jump: Node, target: Node): boolean {
  const label = "label" in jump ? jump.label?.name : undefined;
  if (label === undefined) return target.type !== T.LabeledStatement;
  const labelled = jump.type === T.ContinueStatement ? target.parent : target;
  return labelled?.type === T.LabeledStatement && labelled.label.name === label;
}
