// How the promise that an expression gives can reject.
import { AWAITS_STREAM } from "../knowledge/promises";
import { parameterNamed, pushedTo, storedIn } from "../project/held-values";
import { type Term, argumentFor } from "../project/values";
import {
  type ES,
  type Node,
  T,
  isFunction,
  lastName,
  receiverOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import { isPlainValue } from "../syntax/plain-values";
import { rejectionOfCall, unknownRejection } from "./awaited-calls";
import { bodyOf } from "./callees";
import { isTestedForFailure, returnsItsError } from "./failure-values";
import { isChainLink } from "./promise-uses";
import { type Judge, type Risk, inside, passedOn, sourced, worse, worstOf } from "./risks";
import { isStreamLink, observerOf, recovers, splitStream } from "./streams";
import { isSwitchedOff } from "./switched-off";
import { keepsFailedRequests } from "./taken-failures";
import { kindOfThrow } from "./throw-statements";
import { iteratesWithCallback } from "./trusted-calls";

export class Rejections {
  /** The variables and fields that are being followed: they can be made of each other. */
  private readonly following = new Set<string>();

  constructor(private readonly judge: Judge) {}

  /** How an `await`, or a `yield` that stands for one, fails. */
  ofWait(place: Term, wait: ES.AwaitExpression | ES.YieldExpression): Risk | undefined {
    const { argument } = wait;
    const judged = (): Risk | undefined =>
      argument ? this.of(inside(place, argument), true) : undefined;
    if (returnsItsError(wait)) return sourced(this.judge.leniently(judged));
    return isTestedForFailure(place.source, wait) ? this.judge.leniently(judged) : judged();
  }

  /** With `isPromise`, the code shows that it expects one. Else the value may as well be plain. */
  of(term: Term, isPromise: boolean): Risk | undefined {
    const node = unwrap(term.node);
    const place = inside(term, node);
    const among = (...parts: Node[]): Risk | undefined =>
      worstOf(parts, (part) => this.of(inside(place, part), isPromise));
    if (isFunction(node) || isPlainValue(place.source, node)) return undefined;
    switch (node.type) {
      case T.ConditionalExpression:
        return among(node.consequent, node.alternate);
      case T.LogicalExpression:
        return node.operator === "&&" ? among(node.right) : among(node.left, node.right);
      case T.AssignmentExpression:
        return among(node.right);
      case T.SequenceExpression:
        return among(...node.expressions.slice(-1));
      case T.Identifier:
      case T.MemberExpression:
        return this.held(place, isPromise, (value) => this.of(value, isPromise));
      case T.NewExpression:
        return lastName(node.callee) === "Promise" ? this.made(place, node) : undefined;
      case T.CallExpression:
        return this.called(place, node, isPromise);
      case T.ImportExpression:
        // A module of a fixed name is there.
        return this.judge.risk(stringValue(node.source) ? "possible" : "unknown", place);
      case T.TaggedTemplateExpression:
        return this.judge.risk(isPromise ? "unknown" : "possible", place);
      default:
        return undefined;
    }
  }

  /** How a handler of a chain fails. What it returns may well be no promise. */
  ofHandler(place: Term): Risk | undefined {
    const value = this.judge.trace(place, true);
    const fn = bodyOf(value);
    if (fn) return this.judge.outcomeOf(fn, false);
    if (dottedName(place.node) === "Promise.reject") return this.judge.risk("throw", place);
    return value?.kind === "unread" ? this.judge.risk("unread", place) : undefined;
  }

  /** Judges all that a variable, a parameter or a field is given. */
  private held(
    place: Term,
    isPromise: boolean,
    judgeValue: (value: Term) => Risk | undefined,
  ): Risk | undefined {
    const { source, node } = place;
    const parameter = parameterNamed(source, node);
    const argument = parameter && argumentFor(place, parameter);
    if (argument === "absent") return undefined;
    if (argument?.kind === "code") return judgeValue(argument);
    if (parameter) this.judge.restsOn(parameter);
    const values = storedIn(source, node);
    if (!values) {
      return isPromise ? unknownRejection(this.judge, place, node, undefined, true) : undefined;
    }
    const key = `${source.file} ${source.keyOf(node)}`;
    if (this.following.has(key)) return undefined;
    this.following.add(key);
    try {
      return worstOf(values, (value) => judgeValue(inside(place, value)));
    } finally {
      this.following.delete(key);
    }
  }

  /** `new Promise(executor)` rejects only by its second parameter, or by a `throw`. */
  private made(place: Term, promise: ES.NewExpression): Risk | undefined {
    const [given] = promise.arguments;
    const value = given && this.judge.trace(inside(place, given), true);
    const executor = bodyOf(value);
    if (!executor || !isFunction(executor.node)) {
      // A package's function, such as `noop`, is not written to reject anyone's promise.
      if (value?.kind === "package") return this.judge.risk("possible", place);
      return unknownRejection(this.judge, place, promise.callee, value, true);
    }
    const reject = executor.node.params[1];
    const uses = reject ? executor.source.occurrences(reject) : [];
    const use = uses.find((node) => !isSwitchedOff(this.judge, inside(executor, node)));
    return use
      ? this.judge.risk("throw", inside(executor, use))
      : sourced(this.judge.thrownBy(executor));
  }

  private called(place: Term, call: ES.CallExpression, isPromise: boolean): Risk | undefined {
    if (this.judge.trusts(call.callee)) return undefined;
    const [first] = call.arguments.map((argument) => inside(place, argument));
    switch (dottedName(call.callee)) {
      case "Promise.allSettled":
        return undefined;
      case "Promise.reject":
        if (isSwitchedOff(this.judge, place)) return undefined;
        return this.judge.risk(kindOfThrow(place.source, call), place);
      case "Promise.resolve":
        return first && this.of(first, false);
      case "Promise.all":
      case "Promise.race":
      case "Promise.any":
        return first && this.ofElements(first);
      default:
        break;
    }
    if (isChainLink(call)) return this.ofLink(place, call);
    if (isStreamLink(call)) return this.ofStream(place, call);
    const stream =
      AWAITS_STREAM.test(lastName(call.callee) ?? "") && (call.arguments[0] ?? receiverOf(call));
    return stream
      ? this.of(inside(place, stream), true)
      : rejectionOfCall(this.judge, place, call, isPromise);
  }

  /** A stream's error counts as a rejection. An operator can add one, or recover from all before it. */
  private ofStream(place: Term, last: ES.CallExpression): Risk | undefined {
    const { head, steps } = splitStream(last);
    const recovery = steps.findLastIndex((step) => recovers(place.source, step));
    const first = recovery < 0 ? this.of(inside(place, head), true) : undefined;
    return worse(first, () =>
      worstOf(steps.slice(recovery + 1), (step) => {
        const { next } = observerOf(step);
        return next && sourced(this.ofHandler(inside(place, next)));
      }),
    );
  }

  private ofLink(place: Term, link: ES.CallExpression): Risk | undefined {
    const name = lastName(link.callee);
    const [first, second] = link.arguments.map((argument) => inside(place, argument));
    const [onValue, onError] = name === "catch" ? [undefined, first] : [first, second];
    const before = (): Risk | undefined =>
      this.of(inside(place, receiverOf(link) ?? link.callee), true);
    const again = onError && sourced(this.ofHandler(onError));
    const passed = onError ? again && passedOn(before(), again) : before();
    const isKept =
      isFunction(onError?.node) && keepsFailedRequests(place.source, onError.node.body);
    const risk = passed && isKept ? this.judge.risk("possible", place) : passed;
    return worse(risk, () => onValue && sourced(this.ofHandler(onValue)));
  }

  /** How any of the promises in a list rejects. */
  private ofElements(term: Term): Risk | undefined {
    const node = unwrap(term.node);
    const place = inside(term, node);
    const among = (items: readonly (Node | null)[]): Risk | undefined =>
      worstOf(items, (item) => {
        if (item?.type === T.SpreadElement) return this.ofElements(inside(place, item.argument));
        return item ? this.of(inside(place, item), true) : undefined;
      });
    if (node.type === T.ArrayExpression) return among(node.elements);
    if (node.type === T.Identifier || node.type === T.MemberExpression) {
      const pushed = among(pushedTo(place.source, node));
      return worse(pushed, () => this.held(place, true, (value) => this.ofElements(value)));
    }
    const isMapped =
      node.type === T.CallExpression &&
      iteratesWithCallback(node) &&
      /map|from/i.test(lastName(node.callee) ?? "");
    const mapper = isMapped ? node.arguments.at(-1) : undefined;
    const value = mapper && this.judge.trace(inside(place, mapper), true);
    const fn = bodyOf(value);
    if (fn) return this.judge.outcomeOf(fn, true);
    return unknownRejection(this.judge, place, node, value, true);
  }
}
