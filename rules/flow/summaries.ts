import { Tracer } from "../project/tracer";
import type { Term, Value } from "../project/values";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  isFunction,
  routineOf,
} from "../syntax/ast";
import { missesDefaultedFunction } from "../syntax/conditions";
import { returnedBy } from "../syntax/declarations";
import type { ImportReader } from "../syntax/source";
import { isWait } from "./coroutines";
import { alwaysExits } from "./process-ends";
import { Rejections } from "./rejections";
import {
  type Judge,
  type Risk,
  type RiskKind,
  inside,
  oneCallUp,
  passedOn,
  sourced,
  worse,
  worstOf,
} from "./risks";
import { isSwitchedOff } from "./switched-off";
import { keepsFailedRequests } from "./taken-failures";
import { kindOfThrow } from "./throw-statements";
import { thrownAt } from "./throws";
import { runsAtOnce } from "./trusted-calls";

/** Past these, a function counts as code that cannot be traced. */
const MAX_DEPTH = 30;
const MAX_ENTRIES = 2000;

/** `throw`: on the spot. The others: also through the result, which is meant to be a promise or may be one. */
type Question = "throw" | "promise" | "value";

interface Summary {
  risk: Risk | undefined;
  /** It holds for unknown arguments. A call that shows them has an answer of its own. */
  restsOnArguments: boolean;
}

/** How functions fail, each worked out once and when it is asked for. */
export class Summaries implements Judge {
  readonly rejections = new Rejections(this);
  private readonly known = new Map<Node, Map<string, Summary>>();
  /** The functions that are being judged, outermost first. */
  private readonly open: { fn: Node; restsOnArguments: boolean; isPartial: boolean }[] = [];
  private entries = 0;
  private isLenient = false;

  constructor(
    readonly trusts: (callee: Node) => boolean,
    readonly read: ImportReader | undefined,
  ) {}

  get depth(): number {
    return this.open.length;
  }

  risk(kind: RiskKind, at: Term): Risk {
    const isExcused = this.isLenient && kind !== "io" && kind !== "disk" && kind !== "unread";
    return { kind: isExcused ? "possible" : kind, at, distance: 0 };
  }

  leniently(judge: () => Risk | undefined): Risk | undefined {
    const outer = this.isLenient;
    this.isLenient = true;
    const risk = judge();
    this.isLenient = outer;
    return risk;
  }

  trace(place: Term, byArguments: boolean): Value | undefined {
    const tracer = new Tracer(this.read);
    const value = tracer.valueOf(place);
    if (byArguments) for (const parameter of tracer.parametersMet) this.restsOn(parameter);
    // Whatever was found on the way past an unread import may change once that is read.
    return tracer.unread ?? value;
  }

  restsOn({ parent }: Node): void {
    for (const entry of this.open) {
      if (parent && contains(parent, entry.fn)) entry.restsOnArguments = true;
    }
  }

  thrownBy(fn: Term, args?: readonly Value[]): Risk | undefined {
    const isDeferred = isFunction(fn.node) && (fn.node.async || fn.node.generator);
    return isDeferred ? undefined : this.summarise(fn, args, "throw");
  }

  outcomeOf(fn: Term, isPromise: boolean, args?: readonly Value[]): Risk | undefined {
    return this.summarise(fn, args, isPromise ? "promise" : "value");
  }

  /** How a node itself fails, once its operands have been evaluated. */
  at(place: Term): Risk | undefined {
    const { node, source } = place;
    switch (node.type) {
      case T.AwaitExpression:
      case T.YieldExpression:
        return isWait(source, node)
          ? this.rejections.ofWait(place, node)
          : this.risk("possible", place);
      case T.ForOfStatement:
        return node.await ? this.risk("unknown", inside(place, node.right)) : undefined;
      case T.CallExpression:
      case T.NewExpression:
        return thrownAt(this, place, node);
      case T.TaggedTemplateExpression:
        return this.risk("possible", place);
      default:
        return undefined;
    }
  }

  /** How an error comes out of a statement or an expression. */
  within(place: Term): Risk | undefined {
    const { node, source } = place;
    if (isFunction(node)) return undefined;
    if (node.type === T.ThrowStatement) {
      return isSwitchedOff(this, place) ? undefined : this.risk(kindOfThrow(source, node), place);
    }
    if (node.type === T.TryStatement && node.handler) {
      return this.pastCatch(place, node, node.handler);
    }
    const isDead = node.type === T.IfStatement && missesDefaultedFunction(source, node.test);
    const parts = isDead ? [node.test, node.alternate] : source.children(node);
    const inner = worstOf(parts, (part) => (part ? this.within(inside(place, part)) : undefined));
    return worse(inner, () => this.at(place));
  }

  /** The plain calls of a `catch` are trusted. Nobody is left to mind a failure that ends the process. */
  private pastCatch(place: Term, node: ES.TryStatement, handler: Node): Risk | undefined {
    if (alwaysExits(place.source, handler)) return undefined;
    const thrown = place.source.find(
      handler,
      (part) => part.type === T.ThrowStatement && !isSwitchedOff(this, inside(place, part)),
    );
    const again = worse(
      sourced(this.within(inside(place, handler))),
      () => thrown && this.risk("throw", inside(place, thrown)),
    );
    const caught = again && this.within(inside(place, node.block));
    // What is thrown again keeps its source, however else the handler can fail.
    const worst = worse(thrown && caught, () => passedOn(caught, again));
    const isKept = worst && keepsFailedRequests(place.source, handler);
    const passed = isKept ? this.risk("possible", inside(place, handler)) : worst;
    return worse(passed, () =>
      node.finalizer ? this.within(inside(place, node.finalizer)) : undefined,
    );
  }

  private summarise(
    term: Term,
    args: readonly Value[] | undefined,
    question: Question,
  ): Risk | undefined {
    const { node: fn } = term;
    if (!isFunction(fn)) return undefined;
    const answers = this.known.get(fn) ?? new Map<string, Summary>();
    this.known.set(fn, answers);
    const key = `${question} ${String(this.isLenient)}`;
    let summary = answers.get(key);
    if (!summary) {
      const fresh = this.enter({ ...term, frame: undefined }, fn, question);
      if (!fresh.isPartial) answers.set(key, fresh);
      summary = fresh;
    }
    const frame = args ? { fn, args, outer: term.frame } : term.frame;
    const { risk } = summary.restsOnArguments
      ? this.enter({ ...term, frame }, fn, question)
      : summary;
    // A callback that is written in place is part of the code around it.
    return !risk || runsAtOnce(fn) ? risk : oneCallUp(risk);
  }

  private enter(
    place: Term,
    fn: FunctionNode,
    question: Question,
  ): Summary & { isPartial: boolean } {
    const entry = { fn, restsOnArguments: false, isPartial: false };
    const index = this.open.findIndex((outer) => outer.fn === fn);
    if (this.depth === 0) this.entries = 0;
    const isTooFar = this.depth > MAX_DEPTH || ++this.entries > MAX_ENTRIES;
    if (index >= 0 || isTooFar) {
      // A recursive call adds no way to fail, but the functions in between have not seen them all.
      for (const between of this.open.slice(index + 1)) between.isPartial = true;
      const kind = !this.read ? "unread" : question === "promise" ? "unknown" : "possible";
      return { ...entry, isPartial: true, risk: index >= 0 ? undefined : this.risk(kind, place) };
    }
    this.open.push(entry);
    const risk = this.ofBody(place, fn, question);
    this.open.pop();
    return { ...entry, risk, isPartial: entry.isPartial && !sourced(risk) };
  }

  private ofBody(place: Term, fn: FunctionNode, question: Question): Risk | undefined {
    const { source } = place;
    const thrown = this.within(inside(place, fn.body));
    if (question === "throw") return thrown;
    // A function that catches what it awaits has seen to the failures that its authors expect.
    const catches = source
      .within(T.TryStatement, fn)
      .some(
        (node) =>
          node.handler &&
          routineOf(node) === fn &&
          source.find(node.block, (part) => isWait(source, part)),
      );
    // What an async function returns without a call is data that it has at hand.
    const isPromise = (value: Node): boolean =>
      question === "promise" &&
      !catches &&
      (!fn.async || !!source.find(value, (part) => "callee" in part));
    const risk = worse(thrown, () =>
      worstOf(returnedBy(source, fn), (value) =>
        this.rejections.of(inside(place, value), isPromise(value)),
      ),
    );
    return catches ? sourced(risk) : risk;
  }
}
