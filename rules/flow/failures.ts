import { termAt } from "../project/values";
import { type ES, type Node, T, unwrap } from "../syntax/ast";
import { nameMatcher } from "../syntax/names";
import type { ImportReader, Source } from "../syntax/source";
import { isWait } from "./coroutines";
import { endsProcess } from "./process-ends";
import { type Odds, type Risk, describeRisk, oddsOf, sourced } from "./risks";
import { Summaries } from "./summaries";

export type Failure = "call" | "await" | "yield";

/** Where a failure comes from. */
export interface Cause {
  /** Completes "which it does when ...": "fetch() fails (api.ts:31)". Empty if the call itself is the source. */
  readonly text: string;
  readonly odds: Odds;
}

/**
 * Knows which expressions of one file can throw or reject, and why. It expects the worst of an
 * imported function until `confirm` reads it, so reading can only take a finding away.
 */
export class Failures {
  private readonly summaries: Summaries;
  private readonly risks = new Map<Node, Risk | undefined>();
  private readonly endings = new Map<Node, boolean>();
  private wider: Failures | undefined;

  constructor(
    readonly source: Source,
    private readonly trustedCalls: readonly string[] = [],
    private readonly read?: ImportReader,
  ) {
    this.summaries = new Summaries(nameMatcher(trustedCalls), read);
  }

  /** A finding, if it still holds once the imported functions that it rests on have been read. */
  confirm<Finding>(find: (failures: Failures) => Finding | undefined): Finding | undefined {
    return !this.read && find(this) === undefined ? undefined : find(this.reading());
  }

  /** How this node itself can possibly fail, once its operands have been evaluated. */
  of(node: Node): Failure | undefined {
    if (!this.riskAt(node)) return undefined;
    if (node.type === T.ForOfStatement || isWait(this.source, node)) return "await";
    return node.type === T.YieldExpression ? "yield" : "call";
  }

  /** The source of the failure that `of` allows for. Without one, that failure is only possible. */
  causeOf(node: Node): Cause | undefined {
    const isWaiting = node.type === T.AwaitExpression || node.type === T.YieldExpression;
    const work = isWaiting ? node.argument : node.type === T.ForOfStatement ? node.right : node;
    return this.causeFrom(this.riskAt(node), work ?? node);
  }

  /** The source of a promise's rejection. */
  causeOfRejection(promise: Node): Cause | undefined {
    return this.causeFrom(this.rejectionOf(promise), promise);
  }

  canReject(promise: Node): boolean {
    return this.rejectionOf(promise) !== undefined;
  }

  /** Whether an error can come out of a statement or expression. */
  canFail(node: Node): boolean {
    return this.summaries.within(termAt(this.source, node)) !== undefined;
  }

  /** Whether a rejection handler passes a failure on. Its plain calls are trusted, as in `catch`. */
  rethrows(handler: Node): boolean {
    // Either answer can lead to a leak, so there is no worst to expect.
    return !!sourced(this.reading().summaries.rejections.ofHandler(termAt(this.source, handler)));
  }

  endsProcess(call: ES.CallExpression): boolean {
    const ends = this.endings.get(call) ?? endsProcess(this.source, call, this.read);
    this.endings.set(call, ends);
    return ends;
  }

  private reading(): Failures {
    const { source, trustedCalls, read } = this;
    return read
      ? this
      : (this.wider ??= new Failures(source, trustedCalls, source.readImport ?? (() => undefined)));
  }

  private riskAt(node: Node): Risk | undefined {
    if (!this.risks.has(node)) this.risks.set(node, this.summaries.at(termAt(this.source, node)));
    return this.risks.get(node);
  }

  private rejectionOf(promise: Node): Risk | undefined {
    return this.summaries.rejections.of(termAt(this.source, promise), true);
  }

  private causeFrom(risk: Risk | undefined, work: Node): Cause | undefined {
    if (!risk || !sourced(risk)) return undefined;
    const { file } = this.source;
    return {
      odds: oddsOf(risk),
      // Most causes are only weighed, and never shown.
      get text() {
        return unwrap(risk.at.node) === unwrap(work) ? "" : describeRisk(risk, file);
      },
    };
  }
}
