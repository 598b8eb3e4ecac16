import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callIn,
  contains,
  isBefore,
  isFunction,
  isWritten,
  ownStatement,
  outermost,
  receiverOf,
  routineOf,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { type Clearing, clearingInChain, clearingInTry, clearingInValue } from "./clearings";
import {
  type Opening,
  declaratorOf,
  expressionOf,
  isInLookup,
  isNamedBy,
  openingOf,
  reads,
} from "./lookups";
import { type Home, homeOf, isEmptyValue, startsEmpty, valueStoredBy } from "./slots";

interface Filling {
  /** The expression that works out the result. */
  value: Node;
  /** The statement that holds it. */
  fill: Node;
  /** The statement that puts the result in the slot. It may be the same. */
  store: Node;
  /** The function's own variable for the result. */
  local?: Node | undefined;
}

interface Steps extends Filling {
  work: Node[];
  /** The statements that hand the result out. There are none if the fill does. */
  ending: Node[];
  /** The work between the fill and the ending. */
  finishing: Node[];
  clearing: Clearing | undefined;
}

/** A function that keeps its result, and alone uses the place where it does. */
export interface Cache extends Opening, Steps {
  fn: FunctionNode;
  home: Home;
  /** Whether the work can return early with a result that counts as none. */
  hasEmptyResult: boolean;
}

/** How the key is worked out: in a constant of its own, or in place. */
export function keyOf({ key, slot }: Cache): Node | undefined {
  return key?.init ?? slot.key;
}

/** `work()` for `x = work()`, where `x` is the variable that read the slot. */
function stagedValue(source: Source, { hit }: Opening, node: Node): Node | undefined {
  const write = unwrap(node);
  const isPlain = write.type === T.AssignmentExpression && write.operator === "=";
  return isPlain && isNamedBy(source, hit, write.left) ? write.right : undefined;
}

function fillingOf(source: Source, opening: Opening, work: Node[]): Filling | undefined {
  const { slot, hit, shortFill } = opening;
  if (shortFill) return work[0] && { value: shortFill, fill: work[0], store: work[0] };
  const storedBy = (statement: Node): Node | undefined => {
    const expression = expressionOf(statement);
    const write = expression && (stagedValue(source, opening, expression) ?? expression);
    // `set` gives the map, not the value.
    const isResult = statement.type === T.ReturnStatement || write !== expression;
    return write && !(isResult && slot.key) ? valueStoredBy(source, slot, write) : undefined;
  };
  const store = work.find(storedBy);
  const stored = store && storedBy(store);
  if (!store || !stored) return undefined;
  const writes = hit ? source.occurrences(hit.id).filter(isWritten) : [];
  const [write, ...more] = writes.map((use) => outermost(use).parent ?? use);
  if (more.length > 0) return undefined;
  if (write && contains(store, write)) {
    const value = stagedValue(source, opening, stored) ?? stored;
    return { value, fill: store, store, local: hit?.id };
  }
  if (write) {
    const [fill, value] = [ownStatement(write), stagedValue(source, opening, write)];
    const isStored =
      fill && work.includes(fill) && isBefore(fill, store) && isNamedBy(source, hit, stored);
    return isStored && value ? { value, fill, store, local: hit?.id } : undefined;
  }
  const own = work.map(declaratorOf).find((each) => isNamedBy(source, each, stored));
  if (own?.init && source.constantValue(stored)) {
    return { value: own.init, fill: own.parent, store, local: own.id };
  }
  return { value: stored, fill: store, store };
}

/** `return x`, or `const result = await x; return result`, at the end of the work. */
function endingOf(
  source: Source,
  work: Node[],
  isResult: (node: Node) => boolean,
): Node[] | undefined {
  const [before, last] = [work.at(-2), work.at(-1)];
  const expression = expressionOf(last);
  if (!last || !expression) return undefined;
  if (last.type === T.ExpressionStatement) {
    const fn = routineOf(last);
    const type = isFunction(fn) && fn.returnType && source.text(fn.returnType.typeAnnotation);
    const isAwaited = expression.type === T.AwaitExpression && isResult(unwrapAwait(expression));
    return isAwaited && type === "Promise<void>" ? [last] : undefined;
  }
  if (isResult(unwrapAwait(expression))) return [last];
  const awaited = declaratorOf(before);
  const isPassedOn = awaited?.init && isResult(unwrapAwait(awaited.init));
  return isPassedOn && isNamedBy(source, awaited, expression) ? [awaited.parent, last] : undefined;
}

/** Whether the cache's own steps are all that touch its variable or field. */
function isSelfContained(source: Source, cache: Cache): boolean {
  const { home, hit, fill, store, value, ending, finishing, clearing, slot } = cache;
  const isOwn = (use: Node): boolean => {
    if (clearing && contains(clearing.statement, use)) return true;
    if (contains(value, use)) return false;
    if (finishing.some((statement) => contains(statement, use))) {
      return !slot.key && !isWritten(use) && isBefore(store, use);
    }
    const link = clearing?.holder.type === T.CallExpression ? [clearing.holder] : [];
    return (
      isInLookup(cache, use) ||
      [fill, store, ...link, ...ending].some((step) => contains(step, use))
    );
  };
  const isEarly = (use: Node): boolean => isBefore(use, fill) && !isOwn(use);
  const hitUses = hit ? source.occurrences(hit.id) : [];
  const isHitStale =
    cache.local !== hit?.id && !hitUses.every((use) => isBefore(use, cache.work[0] ?? use));
  return (
    home.uses.every(isOwn) &&
    !isHitStale &&
    !hitUses.some((use) => isEarly(use) || contains(value, use))
  );
}

/** The work up to its result, without a closing `try` that only clears. */
function stepsOf(source: Source, opening: Opening): Steps | undefined {
  const { slot } = opening;
  const closing = clearingInTry(source, slot, opening.work.at(-1));
  const attempt = closing?.holder.type === T.TryStatement ? closing.holder : undefined;
  if (attempt && (!closing?.isAll || (attempt.handler && attempt.finalizer))) return undefined;
  const flattened = (statements: Node[]): Node[] =>
    statements.flatMap((each) => (each === attempt ? attempt.block.body : [each]));
  const work = flattened(opening.work);
  const filling = fillingOf(source, opening, work);
  if (!filling) return undefined;
  const { value, fill, store, local } = filling;
  const holders = [local, value].flatMap((name) => (name && source.variableOf(name)) ?? []);
  const isResult = (node: Node): boolean =>
    reads(source, opening, node) || holders.some((holder) => holder === source.variableOf(node));
  const givesResult = store === work.at(-1) && store.type !== T.ExpressionStatement;
  const ending = givesResult ? [] : endingOf(source, work, isResult);
  // What follows the `if` runs for a kept result too, which a decorator would skip.
  const runsAlways = flattened(opening.work.slice(opening.work.length - opening.shared));
  if (!ending || !runsAlways.every((each) => ending.includes(each))) return undefined;
  // Without an await, the `try` is over before the promise is.
  const waits = ending.some((node) => source.within(T.AwaitExpression, node).length > 0);
  if (attempt && !waits) return undefined;

  const sideBranch = work
    .flatMap((statement) => callIn(statement) ?? [])
    .filter(
      (call) => call.parent.type === T.ExpressionStatement && isResult(receiverOf(call) ?? call),
    )
    .map((call) => clearingInChain(source, slot, call, true))
    .find((found) => found?.isAll);
  const clearing = closing ?? clearingInValue(source, slot, value) ?? sideBranch;
  const finishing = work
    .slice(work.indexOf(fill) + 1)
    .filter((each) => each !== store && !ending.includes(each))
    .filter((each) => !clearing || !contains(each, clearing.statement));
  return { ...filling, work, ending, finishing, clearing };
}

export function cacheIn(source: Source, fn: FunctionNode): Cache | undefined {
  const opening = fn.generator ? undefined : openingOf(source, fn);
  const home = opening && homeOf(source, fn, opening.slot);
  const isEmpty = opening && home && startsEmpty(opening.slot, opening.filled, home.initial);
  const steps = isEmpty && stepsOf(source, opening);
  if (!steps) return undefined;
  const { work, store, ending, clearing } = steps;
  // One result whatever the arguments are is a singleton with a set-up, not a cache.
  if (!opening.slot.key && fn.params.length > 0 && clearing?.when !== "settled") return undefined;
  const early = work
    .flatMap((statement) => source.within(T.ReturnStatement, statement))
    .filter((exit) => routineOf(exit) === fn && exit !== store && !ending.includes(exit));
  // Any other result that is returned without being kept would be kept by a decorator.
  const countsAsNone = (exit: ES.ReturnStatement): boolean =>
    !clearing && isBefore(exit, store) && isEmptyValue(opening.filled, exit.argument ?? undefined);
  const cache = { ...opening, ...steps, fn, home, hasEmptyResult: early.length > 0 };
  return early.every(countsAsNone) && isSelfContained(source, cache) ? cache : undefined;
}

export function findCaches(source: Source): Cache[] {
  const writes = [...source.all(T.AssignmentExpression), ...source.callsNamed("set")];
  return [...new Set(writes.map(routineOf))]
    .filter(isFunction)
    .flatMap((fn) => cacheIn(source, fn) ?? []);
}
