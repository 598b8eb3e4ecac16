import { type Creation, handleOf, handleParameterOf } from "../flow/handles";
import { CHAINS, TAKES_MESSAGE } from "../knowledge/pair-words";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  outermostAwait,
  ownStatement,
  receiverOf,
  routineOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized, pushTo } from "../syntax/collections";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type NamedSpec, callName, callsTo } from "./pair-specs";
import type { Start } from "./starts";

export function receiverKey(source: Source, call: Creation): string {
  const receiver = receiverOf(call);
  return receiver ? source.keyOf(receiver) : "";
}

/** `span.setTag(a, b)` for the `span` of `span.setTag(a, b).finish()`: a setter gives its object back. */
function pastSetters(value: Node): Node {
  const access = accessOn(value);
  const call = access && callOf(access);
  return call && CHAINS.test(callName(call)) && accessOn(call) ? pastSetters(call) : value;
}

export function stopsOfHandle(source: Source, handle: Node, spec: NamedSpec, depth = 0): Node[] {
  return source.occurrences(handle).flatMap((use): Node[] => {
    const access = accessOn(pastSetters(use));
    const method = access && callOf(access);
    if (method) {
      const name = callName(method);
      const disposes = /Symbol\.(async)?dispose\]$/i.test(source.text(access));
      return disposes || [...spec.stops, ...(spec.handleStops ?? [])].includes(name)
        ? [method]
        : [];
    }
    const invoked = callOf(use);
    if (invoked) return spec.releaser ? [invoked] : [];
    const taker = callTaking(use);
    if (taker?.type !== T.CallExpression) return [];
    if (spec.stops.includes(callName(taker))) return [taker];
    const index = taker.arguments.findIndex((argument) => unwrap(argument) === use);
    const param = depth < 2 ? functionOf(source, taker.callee)?.params[index] : undefined;
    const isStopped =
      param &&
      stopsOfHandle(source, param, spec, depth + 1).some(
        (stop) => routineOf(stop) === routineOf(param),
      );
    return isStopped ? [taker] : [];
  });
}

function isAwaitedTogether(list: Node): boolean {
  const taker = callTaking(list);
  return !!taker && outermostAwait(taker).type === T.AwaitExpression;
}

/** `buffered.start(i)` and `buffered.end(i)` are getters: their results are all that they do. */
export function isCalledForEffect(call: ES.CallExpression): boolean {
  const { parent } = outermostAwait(call);
  const access = accessOn(call);
  const chained = access && callOf(access);
  return (
    ownStatement(call) !== undefined ||
    (parent?.type === T.ArrayExpression && isAwaitedTogether(parent)) ||
    parent?.type === T.ArrowFunctionExpression ||
    (parent?.type === T.LogicalExpression && ownStatement(parent) !== undefined) ||
    (chained !== undefined && /^(catch|then)$/.test(callName(chained)))
  );
}

export class StopFinder {
  private readonly byReceiver = new Map<string, ES.CallExpression[]>();
  private readonly matched = new Map<string, ES.CallExpression[]>();
  private readonly indexed = new Set<string>();

  constructor(private readonly source: Source) {}

  onReceiver(call: ES.CallExpression, spec: NamedSpec): Pick<Start, "key" | "allStops"> {
    const { source } = this;
    const receiver = receiverKey(source, call);
    const [first] = call.arguments;
    const isForEffect = isCalledForEffect(call);
    const label = first && callName(call) !== "BEGIN" ? source.keyOf(first) : "";
    const key = `${receiver} ${spec.stops.join()} ${label}`;
    const cacheKey = `${key} ${String(isForEffect)}`;
    const known = this.matched.get(cacheKey);
    if (known) return { key, allStops: known };

    const named = spec.stops
      .flatMap((name) => this.callsOn(receiver, name))
      .filter((stop) => isForEffect || isCalledForEffect(stop));
    const labelOf = ({ arguments: [value] }: ES.CallExpression): string =>
      value ? source.keyOf(value) : "";
    const sameLabel = named.filter((stop) => labelOf(stop) === label);
    // A text given to both is a label if the two agree, and otherwise a message.
    const mayBeMessage = (stop: ES.CallExpression): boolean =>
      !first ||
      !stop.arguments[0] ||
      (TAKES_MESSAGE.test(callName(call)) &&
        sameLabel.length === 0 &&
        (isText(first) || isText(stop.arguments[0])));
    const allStops = spec.shapes.includes("label")
      ? sameLabel
      : named.filter((stop) => label === "" || labelOf(stop) === label || mayBeMessage(stop));
    this.matched.set(cacheKey, allStops);
    return { key, allStops };
  }

  private callsOn(receiver: string, name: string): ES.CallExpression[] {
    if (!this.indexed.has(name)) {
      this.indexed.add(name);
      for (const call of callsTo(this.source, name)) {
        pushTo(this.byReceiver, `${receiverKey(this.source, call)} ${name}`, call);
      }
    }
    return this.byReceiver.get(`${receiver} ${name}`) ?? [];
  }
}

export function isText(node: Node): boolean {
  return node.type === T.TemplateLiteral || stringValue(node) !== undefined;
}

/** A quick test that spares most lifecycle calls the search for their stops. */
export function mayBeStopped(source: Source, call: Creation, spec: NamedSpec): boolean {
  const isCalled = (name: string): boolean => callsTo(source, name).length > 0;
  if (spec.scoped === true || spec.stops.some(isCalled)) return true;
  return (
    (handleOf(call) ?? handleParameterOf(call, false)) !== undefined &&
    (spec.releaser === true ||
      spec.handleStops?.some(isCalled) === true ||
      usesDisposeSymbols(source))
  );
}

const usesDisposeSymbols = memoized(({ code }: Source) =>
  /Symbol\.(asyncD|d)ispose/.test(code.text),
);
