import { CHAIN_LINKS } from "../knowledge/callback-roles";
import {
  type ES,
  type Node,
  T,
  isBefore,
  isFunction,
  lastName,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import { type Exit, isFailure } from "./exit";
import type { Failures } from "./failures";
import { outcomeHandlersOf } from "./outcome-handlers";
import { isChainLink } from "./promise-uses";
import { observerOf, recovers, requestOf, splitStream } from "./streams";

/** The ways in which a duty is still open when a chain or a stream has run its course. */
export interface ChainOutcome {
  fulfilled: Exit[];
  rejected: Exit[];
}

/** The exits of a handler that leave the duty open. Nothing for a handler that has no release. */
export type HandlerWalk = (handler: Node | undefined) => Exit[] | undefined;

/** The promise that a chain starts from, and its links in order. */
export function splitChain(last: ES.CallExpression): { head: Node; links: ES.CallExpression[] } {
  const links: ES.CallExpression[] = [];
  let head: Node = last;
  while (isChainLink(head)) {
    links.unshift(head);
    head = receiverOf(head) ?? head.callee;
  }
  return { head, links };
}

/** Whether a step comes after the handler in which the duty begins, if it begins in one. */
function isAfter(from: Node | undefined, step: ES.CallExpression): boolean {
  return !from || step.arguments.some((handler) => isBefore(from, handler));
}

export function followChain(
  last: ES.CallExpression,
  walk: HandlerWalk,
  failures: Failures,
  mayReject: boolean,
  from?: Node,
): ChainOutcome {
  const { head, links } = splitChain(last);
  const rejection = (node: Node): Exit[] =>
    mayReject && failures.canReject(node) ? [{ kind: "rejection", node }] : [];
  let fulfilled: Exit[] = [{ kind: "end", node: last }];
  let rejected = (from ? workOf(failures, from) : [head]).flatMap(rejection);
  for (const link of links.filter((step) => isAfter(from, step))) {
    const name = CHAIN_LINKS.get(lastName(link.callee) ?? "");
    const [first, second] = link.arguments;
    if (name === "finally") {
      if (walk(first)) return { fulfilled: [], rejected: [] };
      continue;
    }
    const [onFulfilled, onRejected] = name === "catch" ? [undefined, first] : [first, second];
    // A handler with no release passes the duty on, and its own work may reject.
    const afterValue =
      fulfilled.length === 0
        ? []
        : (walk(onFulfilled) ?? [
            ...fulfilled,
            ...(onFulfilled && rejected.length === 0 ? workOf(failures, onFulfilled) : []).flatMap(
              rejection,
            ),
          ]);
    const afterError = rejected.length === 0 ? [] : walk(onRejected);
    const unreleased = afterError ? [] : rejected;
    const swallows = onRejected !== undefined && !failures.rethrows(onRejected);
    const exits = [...afterValue, ...(afterError ?? [])];
    fulfilled = [
      ...exits.filter((exit) => !isFailure(exit) || exit.caughtBy),
      ...(swallows ? unreleased.map((exit) => ({ ...exit, caughtBy: onRejected })) : []),
    ];
    rejected = [
      ...(swallows ? [] : unreleased),
      ...exits.filter((exit) => isFailure(exit) && !exit.caughtBy),
    ];
  }
  return { fulfilled, rejected };
}

/** The calls whose promises a handler awaits or returns. */
function workOf({ source }: Failures, handler: Node): Node[] {
  const fn = functionOf(source, handler);
  if (!fn || source.within(T.TryStatement, fn).length > 0) return [];
  const given = [...source.within(T.AwaitExpression, fn), ...source.within(T.ReturnStatement, fn)]
    .filter((node) => routineOf(node) === fn)
    .map(({ argument }) => argument);
  return [fn.body, ...given].filter((node) => node?.type === T.CallExpression);
}

export function followStream(
  last: Node,
  walk: HandlerWalk,
  failures: Failures,
  mayFail: boolean,
  from?: Node,
): ChainOutcome {
  const { head, steps } = splitStream(last);
  let fulfilled: Exit[] = [{ kind: "end", node: last }];
  let rejected: Exit[] = mayFail && !from ? [{ kind: "error", node: head }] : [];
  for (const step of steps.filter((later) => isAfter(from, later))) {
    const { next, error, complete } = observerOf(step);
    if (next && next === error && walk(next)) return { fulfilled: [], rejected: [] };
    if (fulfilled.length > 0) {
      const released = walk(complete) ?? walk(next);
      const request = mayFail && !released && requestOf(failures.source, step);
      if (request) rejected = [{ kind: "error", node: request }, ...rejected];
      fulfilled = released ?? fulfilled;
    }
    if (rejected.length === 0) continue;
    const forgets = error && isFunction(error) && !recovers(failures.source, step);
    rejected =
      walk(error) ??
      (recovers(failures.source, step)
        ? []
        : rejected.map((exit) => (forgets ? { ...exit, caughtBy: error } : exit)));
  }
  return { fulfilled, rejected };
}

export function followOutcomes(
  call: ES.CallExpression,
  walk: HandlerWalk,
  mayFail: boolean,
): ChainOutcome {
  const { success, failure, either } = outcomeHandlersOf(call) ?? {};
  if (walk(either)) return { fulfilled: [], rejected: [] };
  return {
    fulfilled: walk(success) ?? [{ kind: "end", node: call }],
    rejected: mayFail
      ? (walk(failure) ?? [{ kind: "rejection", node: call, caughtBy: failure }])
      : [],
  };
}
