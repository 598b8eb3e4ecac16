import { type Definition, definitionOf } from "../project/definitions";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  isBefore,
  isFunction,
  lastName,
  receiverOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { missesDefaultedFunction } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { dottedName, nameMatcher } from "../syntax/names";
import { isPlainValue } from "../syntax/plain-values";
import type { ImportReader, Source } from "../syntax/source";
import { typeText } from "../syntax/types";
import { isWait } from "./coroutines";
import { type Call, catchesItsWaits, isEvidentRisk, onlyPrepares } from "./incidental-calls";
import { isChainLink, isUsedAsPromise } from "./promise-uses";
import {
  isTrustedCall,
  isTrustedConstruction,
  iteratesWithCallback,
  returnsItsError,
} from "./trusted-calls";
import { onlyFulfils, waitsForUser, waitsForView } from "./trusted-waits";

export type Failure = "call" | "await" | "yield";

/** Where a failure comes from. */
export interface Cause {
  /** Completes "which it does when ...", with its place: "fetch() fails (api.ts:31)". */
  text: string;
}

// Past this depth a same-file function counts as unknown code, which keeps the stack shallow.
const MAX_CALL_DEPTH = 40;

/** The files that one judgement may look into, and how many calls deep it is. */
interface Scope {
  /** The file that is being linted. */
  home: Source;
  files: Map<Source, Failures>;
  depth: number;
  read?: ImportReader | undefined;
}

/** Knows which expressions of one file can throw or reject. */
export class Failures {
  private readonly verdicts = new Map<FunctionNode, boolean>();
  private readonly resultVerdicts = new Map<FunctionNode, boolean>();
  private readonly isTrustedByUser: (callee: Node) => boolean;
  private wider: Failures | undefined;

  constructor(
    readonly source: Source,
    private readonly trustedCalls: readonly string[] = [],
    private readonly scope: Scope = { home: source, files: new Map(), depth: 0 },
  ) {
    this.isTrustedByUser = nameMatcher(trustedCalls);
    scope.files.set(source, this);
  }

  /** A finding, if it still holds once the imported functions that it rests on have been read. */
  confirm<Finding>(find: (failures: Failures) => Finding | undefined): Finding | undefined {
    const { source, trustedCalls } = this;
    if (find(this) === undefined) return undefined;
    this.wider ??= new Failures(source, trustedCalls, {
      home: source,
      files: new Map(),
      depth: 0,
      read: source.readImport,
    });
    return find(this.wider);
  }

  /** How this node itself can fail, once its operands have been evaluated. */
  of(node: Node): Failure | undefined {
    switch (node.type) {
      case T.AwaitExpression:
        return this.canWaitFail(node) ? "await" : undefined;
      case T.ForOfStatement:
        return node.await ? "await" : undefined;
      case T.YieldExpression:
        if (!isWait(this.source, node)) return "yield";
        return this.canWaitFail(node) ? "await" : undefined;
      case T.CallExpression:
        return this.canCallThrow(node) ? "call" : undefined;
      case T.NewExpression:
        return isTrustedConstruction(node) ||
          this.isTrustedByUser(node.callee) ||
          this.onlyPrepares(node)
          ? undefined
          : "call";
      case T.TaggedTemplateExpression:
        return "call";
      default:
        return undefined;
    }
  }

  /** The source of the failure that `of` allows for. Without one, that failure is only possible. */
  causeOf(node: Node): Cause | undefined {
    const kind = this.of(node);
    const isCall = node.type === T.CallExpression || node.type === T.NewExpression;
    if (kind === "await") return { text: "the awaited work fails" };
    return kind && isCall && isEvidentRisk(this.source, node) ? { text: "it throws" } : undefined;
  }

  /** The source of a promise's rejection. */
  causeOfRejection(promise: Node): Cause | undefined {
    return this.canReject(promise) ? { text: "its work fails" } : undefined;
  }

  /** Whether an error can come out of a statement or expression. */
  canFail(node: Node): boolean {
    if (isFunction(node)) return false;
    if (node.type === T.ThrowStatement || this.of(node)) return true;
    if (node.type === T.TryStatement && node.handler) {
      // As in the function that is being walked, the plain calls of a `catch` are trusted.
      const passesOn = (part: Node): boolean =>
        part.type === T.ThrowStatement || (part.type === T.AwaitExpression && !!this.of(part));
      return (
        !!this.source.find(node.handler, passesOn) ||
        (!!node.finalizer && this.canFail(node.finalizer))
      );
    }
    const isDead = node.type === T.IfStatement && missesDefaultedFunction(this.source, node.test);
    const parts = isDead ? [node.test, node.alternate] : this.source.children(node);
    return parts.some((part) => part && this.canFail(part));
  }

  canReject(promise: Node): boolean {
    const held = this.source.constantValue(promise);
    // Looking only backwards, the search ends even where constants are made of each other.
    const node = held && isBefore(held, promise) ? held : unwrap(promise);
    if (node.type === T.Literal || waitsForUser(node) || waitsForView(node)) return false;
    if (node.type === T.NewExpression) return !this.onlyResolves(node);
    if (node.type !== T.CallExpression) return true;
    const name = dottedName(node.callee);
    if (this.isTrustedByUser(node.callee) || name === "Promise.allSettled") return false;

    if (name === "Promise.resolve") return node.arguments.some((value) => this.canReject(value));
    const [list] = node.arguments;
    if (/^Promise\.(all|race)$/.test(name) && list?.type === T.ArrayExpression) {
      return list.elements.some((item) => item !== null && this.canReject(item));
    }
    if (isChainLink(node)) return this.canLinkReject(node);
    const target = functionOf(this.source, node.callee);
    if (target) return this.canResultReject(target);
    if (onlyFulfils(this.source, node)) return false;
    const { read } = this.scope;
    const found = read && definitionOf(this.source, node.callee, read);
    return !found || this.inFileOf(found).canResultReject(found.fn);
  }

  /** Whether a rejection handler passes a failure on. Its plain calls are trusted, as in `catch`. */
  rethrows(handler: Node): boolean {
    const fn = functionOf(this.source, handler);
    const passesOn = (node: Node): boolean =>
      node.type === T.ThrowStatement ||
      (node.type === T.CallExpression && dottedName(node.callee) === "Promise.reject");
    return fn !== undefined && this.source.find(fn.body, passesOn) !== undefined;
  }

  /** `process.exit()`, and calls typed `never` whose names say that they end the process. */
  endsProcess(call: ES.CallExpression, depth = 0): boolean {
    if (/^(process\.(exit|abort)|Deno\.exit)$/.test(dottedName(call.callee))) return true;
    const target = functionOf(this.source, call.callee);
    if (target) {
      const last = target.body.type === T.BlockStatement ? target.body.body.at(-1) : target.body;
      const tail = last?.type === T.ExpressionStatement ? last.expression : last;
      return depth < 3 && tail?.type === T.CallExpression && this.endsProcess(tail, depth + 1);
    }
    if (!/exit|die|fatal|quit|terminate/i.test(lastName(call.callee) ?? "")) return false;
    const declared = this.source.variableOf(call.callee)?.defs[0]?.node;
    return (
      /^(node:)?process$/.test(this.source.moduleOf(call.callee) ?? "") ||
      (declared?.type === T.TSDeclareFunction &&
        declared.returnType?.typeAnnotation.type === T.TSNeverKeyword) ||
      typeText(this.source, call) === "never"
    );
  }

  private canWaitFail(wait: ES.AwaitExpression | ES.YieldExpression): boolean {
    const { argument } = wait;
    // The `error` of a parsed reply is the server's, and says nothing of the parse.
    const isParse = argument?.type === T.CallExpression && lastName(argument.callee) === "json";
    return !!argument && (isParse || !returnsItsError(wait)) && this.canReject(argument);
  }

  private canLinkReject(link: ES.CallExpression): boolean {
    const name = lastName(link.callee);
    if (name === "finally") return this.canReject(receiverOf(link) ?? link);
    const onRejected = link.arguments[name === "catch" ? 0 : 1];
    return !onRejected || this.rethrows(onRejected);
  }

  /** `new Promise((resolve) => ...)` with no way to reject. */
  private onlyResolves(node: ES.NewExpression): boolean {
    const [executor] = node.arguments;
    return (
      lastName(node.callee) === "Promise" && isFunction(executor) && executor.params.length < 2
    );
  }

  private canCallThrow(call: ES.CallExpression): boolean {
    if (
      this.isTrustedByUser(call.callee) ||
      isUsedAsPromise(this.source, call) ||
      isChainLink(call) ||
      this.onlyPrepares(call)
    ) {
      return false;
    }
    const target = functionOf(this.source, call.callee);
    if (target) return this.canCallOfThrow(target);
    if (!iteratesWithCallback(call)) {
      if (isTrustedCall(this.source, call)) return false;
      const found = definitionOf(this.source, call.callee);
      return !found || this.canCallOfThrow(found.fn);
    }
    const takesData = /^(from|replace|replaceAll)$/.test(lastName(call.callee) ?? "");
    return call.arguments.some((argument, index) => {
      const callback = functionOf(this.source, argument);
      if (callback) return !callback.async && this.canFunctionFail(callback);
      return index === 0 && !takesData && !/^(Boolean|String|Number)$/.test(dottedName(argument));
    });
  }

  /** In a function that catches the failures of its work, the plain calls only set that work up. */
  private onlyPrepares(call: Call): boolean {
    const { source, scope } = this;
    if (scope.depth === 0) return false;
    if (source !== scope.home) return call.type === T.NewExpression || !isEvidentRisk(source, call);
    return catchesItsWaits(source)(routineOf(call)) && onlyPrepares(source, call);
  }

  private inFileOf({ source }: Definition): Failures {
    return this.scope.files.get(source) ?? new Failures(source, this.trustedCalls, this.scope);
  }

  private canResultReject(fn: FunctionNode): boolean {
    return this.canFunctionFail(fn) || this.returnsRejection(fn);
  }

  private canCallOfThrow(fn: FunctionNode): boolean {
    return !fn.async && !fn.generator && this.canFunctionFail(fn);
  }

  private canFunctionFail(fn: FunctionNode): boolean {
    return this.judgeOnce(this.verdicts, fn, () => this.canFail(fn.body));
  }

  private returnsRejection(fn: FunctionNode): boolean {
    const rejects = (value: Node | null): boolean =>
      value !== null &&
      /^(Call|New|Member|Conditional|Logical)Expression$|^Identifier$/.test(unwrap(value).type) &&
      !isPlainValue(this.source, value) &&
      this.canReject(value);
    const isRejectingReturn = (node: Node): boolean =>
      node.type === T.ReturnStatement && rejects(node.argument);
    return this.judgeOnce(this.resultVerdicts, fn, () =>
      fn.body.type === T.BlockStatement
        ? !!this.source.find(fn.body, isRejectingReturn)
        : rejects(fn.body),
    );
  }

  private judgeOnce(
    verdicts: Map<FunctionNode, boolean>,
    fn: FunctionNode,
    judge: () => boolean,
  ): boolean {
    const known = verdicts.get(fn);
    if (known !== undefined) return known;
    if (this.scope.depth > MAX_CALL_DEPTH) return true;
    // A recursive call adds no way to fail that the body does not show anyway.
    verdicts.set(fn, false);
    this.scope.depth += 1;
    try {
      verdicts.set(fn, judge());
    } finally {
      this.scope.depth -= 1;
    }
    return verdicts.get(fn) === true;
  }
}
