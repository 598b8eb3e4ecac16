import { type Exit, isFailure } from "../flow/exit";
import { findLeaks } from "../flow/exits";
import { Failures } from "../flow/failures";
import { Releases } from "../flow/releases";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  isFunction,
  lineOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches, evaluate } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import {
  checkSameStops,
  doubtBusyHelpers,
  isInertJump,
  isLastStep,
  stopStatement,
} from "./bracket";
import type { Draft } from "./draft";
import { checkStopIsMovable } from "./movable-stop";
import { AnyFailure, type Repair } from "./repair-grade";
import { refuse } from "./rewrite";
import { takeStop, tryEndedBy } from "./stop-removal";

/** A stop in a handler of a promise chain or a stream. */
export interface HandlerStop {
  handler: FunctionNode;
  /** The statement, or the expression that is the handler's whole body. */
  stop: Node;
  release: Node;
  /** The test around it that asks whether its owner is still there, as `isMounted` does. */
  guard: Node | undefined;
}

function stopsOfHandler(draft: Draft, { duty }: Repair, given: Node): HandlerStop[] {
  const { source } = draft;
  const handler = unwrap(given);
  const releases = duty.releases.followed.get(given)?.releases;
  if (!isFunction(handler) || !releases) refuse("the release is in a function of its own");
  if ([...releases.kinds.values()].some((kind) => kind === "handler" || kind === "handover")) {
    refuse("the handler leaves the release to other code");
  }
  doubtBusyHelpers(draft, releases, releases.deliberate);
  return releases.deliberate.map((release) => {
    const stop = unwrap(handler.body) === release ? release : stopStatement(source, duty, release);
    const isOwn = ({ type }: Node): boolean => type === T.ThisExpression;
    if (handler.type !== T.ArrowFunctionExpression && source.find(stop, isOwn)) {
      refuse("the stop uses the handler's own `this`");
    }
    if (tryEndedBy(stop)) refuse("an inner `finally` already holds the stop");
    checkStopIsMovable(draft, stop, handler.range);
    const guard = enclosingBranches(stop).find(
      ({ test, outcome }) => outcome && evaluate(source, test, duty.facts()) === true,
    )?.test;
    if (guard) checkStopIsMovable(draft, guard, handler.range);
    return { handler, stop, release, guard };
  });
}

/** The stops in the handlers of one chain, checked so that one later handler can stand for them all. */
export function stopsInHandlers(draft: Draft, repair: Repair, chain: Node): HandlerStop[] {
  const { source } = draft;
  const { duty } = repair;
  const elsewhere = findLeaks(duty, new Failures(source)).find(
    ({ kind, node }) => kind !== "call" && !contains(chain, node),
  );
  if (elsewhere) refuse(`${lineOf(elsewhere.node)} skips the release too, outside the handlers`);
  const found = [...duty.releases.kinds.keys()]
    .filter((node) => contains(chain, node))
    .sort((a, b) => a.range[0] - b.range[0])
    .flatMap((handler) => stopsOfHandler(draft, repair, handler));
  checkSameStops(
    source,
    found.map(({ stop }) => stop),
  );
  return found;
}

/** The failure of the work, and the ways through a handler that miss its stop by choice. */
export function exitsOfHandlers(draft: Draft, found: HandlerStop[], head: Node): Exit[] {
  const failures = new AnyFailure(draft.source);
  const skips = [...new Set(found.map(({ handler }) => handler))].flatMap(({ body }) => {
    const releases = new Releases();
    for (const { stop } of found) if (routineOf(stop) === body.parent) releases.add(stop, "stop");
    // A walk enters a function from any child of it that is not the body, as from a parameter.
    const start = { ...body };
    return findLeaks({ start, releases, facts: () => new Map() }, failures, "none");
  });
  return [{ kind: "rejection", node: head }, ...skips.filter((exit) => !isFailure(exit))];
}

export function endsItsHandler({ source }: Draft, { handler, stop }: HandlerStop): boolean {
  const last = handler.body.type === T.BlockStatement ? handler.body.body.at(-1) : undefined;
  return !last || isLastStep(stop, handler.body, (jump) => isInertJump(source, jump));
}

export function isAllOfItsHandler({ handler: { body }, stop }: HandlerStop): boolean {
  return body.type !== T.BlockStatement || (body.body.length === 1 && body.body[0] === stop);
}

/** Whether a call is of a function that a caller handed in, such as a callback or `resolve`. */
export function callsParameter(source: Source, { callee }: ES.CallExpression): boolean {
  const definition = source.variableOf(callee)?.defs[0];
  return isFunction(definition?.node) && definition.node.id !== definition.name;
}

/** `() => { stop; }` at an indentation. `textAt` gives the stop, laid out for a deeper one. */
export function callbackWith(
  { source, layout }: Draft,
  { stop, guard }: HandlerStop,
  indent: string,
  textAt: (indent: string) => string,
): string {
  const { unit } = layout;
  const isAsync = source.find(stop, ({ type }) => type === T.AwaitExpression) !== undefined;
  const body = guard
    ? [`if (${source.text(guard)}) {`, unit + textAt(indent + unit + unit), "}"]
    : [textAt(indent + unit)];
  const lines = [`${isAsync ? "async " : ""}() => {`, ...body.map((line) => unit + line), "}"];
  return lines.join(layout.eol + indent);
}

/** Takes the stops out of their handlers, and gives a callback that runs one of them. */
export function takeIntoCallback(draft: Draft, found: HandlerStop[], indent: string): string {
  const last = found.at(-1) ?? refuse("there is no stop to move");
  if (found.some(isAllOfItsHandler)) refuse("a handler would be left empty");
  const stops = found.map(({ stop }) => stop);
  return callbackWith(draft, last, indent, (deeper) => takeStop(draft, stops, deeper));
}
