import { disposalIn } from "../edits/disposal";
import type { Cleanup } from "../edits/using";
import { flagKey, undoes, writeIn } from "../flow/flag-writes";
import { handleOf } from "../flow/handles";
import { DISPOSES } from "../knowledge/clean-ups";
import {
  type ES,
  type Node,
  T,
  callIn,
  contains,
  isFunction,
  lastName,
  receiverOf,
  siblingOf,
  statementsIn,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import type { PairOptions } from "./pair-specs";
import { findPairs } from "./pairs";
import type { OpenPair } from "./starts";

/** The one statement under `if (condition)`, or the statement itself. */
export function underCondition(statement: Node): Node {
  if (statement.type !== T.IfStatement || statement.alternate) return statement;
  const [only, ...more] = statementsIn(statement.consequent);
  return only && more.length === 0 ? only : statement;
}

/** `const x = make()` and `x.dispose()`: a pair, whatever `make` is called. */
function disposesResult(source: Source, start: Node, stop: ES.CallExpression): boolean {
  const [declarator] = start.type === T.VariableDeclaration ? start.declarations : [];
  const made = declarator?.init && unwrapAwait(declarator.init);
  if (made?.type !== T.CallExpression && made?.type !== T.NewExpression) return false;
  const [handle, receiver] = [handleOf(made), receiverOf(stop)];
  const name = lastName(stop.callee) ?? source.text(unwrap(stop.callee));
  return (
    !!handle &&
    !!receiver &&
    source.keyOf(handle) === source.keyOf(receiver) &&
    (DISPOSES.test(name) || /Symbol\.(async)?dispose\]$/i.test(name))
  );
}

/** A declaration that only reads, such as `const previous = this.mode`, is no work. */
function isBookkeeping(source: Source, statement: Node): boolean {
  return (
    statement.type === T.VariableDeclaration &&
    onlyReads(source, statement) &&
    !isFunction(statement.declarations[0].init)
  );
}

export function findCleanups(source: Source, options: PairOptions): Cleanup[] {
  let startsByStop: Map<Node, OpenPair[]> | undefined;
  const pairsEndedBy = (stop: Node): OpenPair[] => {
    if (!startsByStop) {
      startsByStop = new Map();
      for (const pair of findPairs(source, options).flat()) {
        for (const node of pair.stops) {
          startsByStop.set(node, [...(startsByStop.get(node) ?? []), pair]);
        }
      }
    }
    return startsByStop.get(stop) ?? [];
  };

  function isUndoneBy(start: Node, stop: Node): boolean {
    const [raise, lower] = [start, stop].map((node) => writeIn(source, underCondition(node)));
    if (
      raise &&
      lower &&
      flagKey(source, raise) === flagKey(source, lower) &&
      undoes(lower, raise)
    ) {
      return true;
    }
    const call = callIn(underCondition(stop));
    return (
      call !== undefined &&
      (disposesResult(source, start, call) ||
        pairsEndedBy(call).some((pair) => pair.from === pair.call && contains(start, pair.call)))
    );
  }

  return source.all(T.TryStatement).flatMap((node) => {
    const { finalizer } = node;
    if (!finalizer?.body.length) return [];
    const disposal = disposalIn(source, node);
    const isMade = !!disposal && /^(Call|New)Expression$/.test(unwrapAwait(disposal.made).type);
    if (isMade && DISPOSES.test(disposal.stop ?? "dispose")) {
      return [{ node, finalizer, starts: [disposal.declaration], isFlag: false }];
    }
    const open = new Set<Node>(finalizer.body);
    const starts: Node[] = [];
    for (let start = siblingOf(node, -1); start && open.size > 0; start = siblingOf(start, -1)) {
      const undone = start;
      const stop = [...open].find((candidate) => isUndoneBy(undone, candidate));
      if (stop) {
        open.delete(stop);
        starts.push(start);
      } else if (!isBookkeeping(source, start)) {
        break;
      }
    }
    const isFlag = finalizer.body.every((stop) => writeIn(source, underCondition(stop)));
    return open.size === 0 ? [{ node, finalizer, starts, isFlag }] : [];
  });
}
