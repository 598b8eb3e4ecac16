import type { Cleanup } from "../edits/using";
import { allWrites, flagKey, undoes, writeIn } from "../flow/flag-writes";
import { isTestCode } from "../flow/stakes";
import { namesResult } from "../knowledge/flag-names";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callIn,
  contains,
  functionName,
  isFunction,
  routineOf,
} from "../syntax/ast";
import { groupBy } from "../syntax/collections";
import { isPrimitiveLiteral } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { findCleanups } from "./cleanups";
import type { PairOptions } from "./pair-specs";
import { findPairs } from "./pairs";
import type { OpenPair } from "./starts";

/** A start and a stop around the whole body of a function. */
export interface Bracket {
  fn: FunctionNode;
  /** The statements that open the body. */
  head: [Node, ...Node[]];
  /** Those that close it. */
  tail: [Node, ...Node[]];
  /** The `try` whose `finally` holds the tail, if there is one. */
  guarded: ES.TryStatement | undefined;
  /** Without a `try`: the pair, unless it is a flag. */
  pair: OpenPair | undefined;
}

export type Brackets = [Bracket, ...Bracket[]];

function isFilled<Item>(items: Item[]): items is [Item, ...Item[]] {
  return items.length > 0;
}

/** A body without its directives, and without its last `return` if that only hands back a literal or a local. */
function stepsOf(source: Source, fn: FunctionNode): Node[] {
  const steps = (fn.body.type === T.BlockStatement ? fn.body.body : []).filter(
    (step) => step.type !== T.ExpressionStatement || typeof step.directive !== "string",
  );
  const last = steps.at(-1);
  if (last?.type !== T.ReturnStatement) return steps;
  const declared = last.argument && source.variableOf(last.argument)?.identifiers[0];
  const isInert =
    !last.argument || isPrimitiveLiteral(last.argument) || (!!declared && contains(fn, declared));
  return isInert ? steps.slice(0, -1) : steps;
}

function withFinally(source: Source, { node, finalizer }: Cleanup): Bracket | undefined {
  const fn = routineOf(node);
  const steps = isFunction(fn) ? stepsOf(source, fn) : [];
  const [head, tail] = [steps.slice(0, -1), [...finalizer.body] as Node[]];
  return isFunction(fn) && steps.at(-1) === node && isFilled(head) && isFilled(tail)
    ? { fn, head, tail, guarded: node, pair: undefined }
    : undefined;
}

function withoutFinally(source: Source, start: Node, pair?: OpenPair): Bracket | undefined {
  const fn = routineOf(start);
  const [first, ...rest] = isFunction(fn) ? stepsOf(source, fn) : [];
  const last = rest.at(-1);
  if (!isFunction(fn) || !first || !last || rest.length < 2 || !contains(first, start)) {
    return undefined;
  }
  const [raise, lower] = [first, last].map((step) => writeIn(source, step));
  const isClosed = pair
    ? pair.stops.length === 1 &&
      pair.stops[0] === callIn(last) &&
      (callIn(first) === start || first.type === T.VariableDeclaration)
    : raise?.node === start &&
      raise.level === "on" &&
      !raise.status &&
      !namesResult(raise.name) &&
      !!lower &&
      flagKey(source, raise) === flagKey(source, lower) &&
      undoes(lower, raise);
  return isClosed ? { fn, head: [first], tail: [last], guarded: undefined, pair } : undefined;
}

/** Whether the two ends need nothing of the body or the parameters, and the body nothing of them. */
function standsApart(source: Source, { fn, head, tail }: Bracket): boolean {
  const ends = [...head, ...tail];
  const isInEnds = (node: Node): boolean => ends.some((end) => contains(end, node));
  const [stop] = tail;
  const isRepeated = source.find(
    fn.body,
    (node) => node.type === stop.type && !isInEnds(node) && source.text(node) === source.text(stop),
  );
  return (
    !isRepeated &&
    source.within(T.Identifier, fn).every((id) => {
      const declared = source.variableOf(id)?.identifiers[0];
      if (!declared || !contains(fn, declared) || declared === fn.id) {
        return id.name !== "arguments" || !isInEnds(id);
      }
      return isInEnds(id) === isInEnds(declared);
    })
  );
}

/** The class or the block among whose functions one stands. */
export function homeOf(fn: FunctionNode): Node | undefined {
  let node: Node | undefined = fn.parent;
  while (
    node &&
    !/^(ClassBody|BlockStatement|Program|ObjectExpression|SvelteScriptElement)$/.test(node.type)
  ) {
    if (isFunction(node)) return undefined;
    node = node.parent;
  }
  return node;
}

export function isStatic({ parent }: FunctionNode): boolean {
  return "static" in parent && parent.static;
}

function keyOf(source: Source, { fn, head, tail }: Bracket): string {
  const texts = [...head, ...tail].map((step) =>
    source
      .text(step)
      .replace(/\s+|;$/g, " ")
      .trim(),
  );
  return [homeOf(fn)?.range[0], isStatic(fn), head.length, ...texts].join("\n");
}

/** The functions of one class or block that share a bracket, where there are enough of them. */
export function findRepeatedBrackets(
  source: Source,
  options: PairOptions,
  minimum: number,
): Brackets[] {
  const all = [
    ...findCleanups(source, options).map((cleanup) => withFinally(source, cleanup)),
    ...findPairs(source, options)
      .flat()
      .map((pair) => withoutFinally(source, pair.call, pair)),
    ...allWrites(source)
      .filter(({ level }) => level === "on")
      .map(({ node }) => withoutFinally(source, node)),
  ].filter((bracket) => bracket !== undefined);
  const named = all.filter(({ fn }) => functionName(fn) !== undefined && homeOf(fn));
  return [...groupBy(named, (bracket) => keyOf(source, bracket)).values()]
    .filter((alike) => alike.length >= minimum)
    .map((alike) =>
      [...new Map(alike.map((bracket) => [bracket.fn, bracket])).values()]
        .filter((bracket) => standsApart(source, bracket) && !isTestCode(source, bracket.fn))
        .sort((a, b) => a.fn.range[0] - b.fn.range[0]),
    )
    .filter((alike): alike is Brackets => alike.length >= minimum);
}
