import { type Form, applyAspect, formOf } from "../edits/aspects";
import { isInertJump, isLastStep } from "../edits/bracket";
import { baseCallDoubt } from "../edits/class-family";
import { Draft } from "../edits/draft";
import { liftBlock, removeGuard } from "../edits/guard-removal";
import { type Range, Refusal, attempt, refuse } from "../edits/rewrite";
import { exitOf, resultOf, skipOptions } from "../edits/skip-results";
import { groupFor } from "../edits/state-removal";
import { tryEndedBy } from "../edits/stop-removal";
import { type Cleanup, finallyToUsing, stopsToUsing } from "../edits/using";
import { verdictOf } from "../flow/evidence";
import { Failures } from "../flow/failures";
import { flagKey, writeIn } from "../flow/flag-writes";
import {
  type ES,
  type Node,
  T,
  contains,
  isInFinally,
  isJump,
  listedBy,
  ownStatement,
  siblingOf,
  statementsIn,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { operandsOf } from "../syntax/conditions";
import { memberOf } from "../syntax/declarations";
import { onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { checkLaterReleaseIsHarmless } from "./async-exactness";
import type { FlagGuard } from "./flag-guards";
import { removeFlag } from "./flag-removal";
import { gradeFlagRepair } from "./flag-repair";
import { type ReentryFlag, findReentryFlags } from "./reentry-flags";
import { judgeFlags } from "./stuck-flags";

const sharers = memoized((source: Source) =>
  groupBy(findReentryFlags(source), ({ raise }) => flagKey(source, raise)),
);

const leakingRaises = memoized(
  (source: Source) =>
    new Set(
      judgeFlags(new Failures(source))
        .filter(({ evidence }) => verdictOf(evidence) !== "none")
        .map(({ raise }) => raise.node),
    ),
);

function statementFor(node: Node): ES.ExpressionStatement {
  const statement = ownStatement(node);
  return statement && listedBy(statement.parent)
    ? statement
    : refuse("the flag is set inside a larger statement");
}

/** The decorator checks the flag first, so all that stands before the raise has to be a plain guard. */
function checkOpening(
  source: Source,
  { fn, guard }: ReentryFlag,
  raise: Node,
  exit: Node | undefined,
): void {
  const body = statementsIn(fn.body);
  if (!body.includes(guard.holder)) refuse("the guard is not at the top of the function");
  if (guard.outcome && body.at(-1) !== guard.holder) refuse("code follows the guarded block");
  const guarded = guard.outcome ? statementsIn(guard.holder.consequent) : body;
  const holder = guarded.find((statement) => contains(statement, raise));
  if (holder !== raise && !(holder?.type === T.TryStatement && holder.block.body[0] === raise)) {
    refuse("the flag is raised only on some paths");
  }
  const outcomeOf = (node: Node | undefined): string => {
    const value = resultOf(node);
    return value ? `${node?.type ?? ""} ${source.text(value)}` : "";
  };
  for (const statement of new Set([...body, ...guarded])) {
    if (statement === guard.holder || statement.range[1] > raise.range[0]) continue;
    const isPlainGuard = statement.type === T.IfStatement && onlyReads(source, statement);
    if (!isPlainGuard) refuse("code runs before the flag is raised");
    const isEarlier = statement.range[0] < guard.holder.range[0];
    if (outcomeOf(exitOf(statement, false)) !== outcomeOf(exit) && isEarlier) {
      refuse("an earlier guard gives a different result");
    }
  }
}

/** Removes a reset, and the `try` of a `catch` that it would leave only rethrowing. */
function liftFromBlock(draft: Draft, stop: Node): string[] {
  const { source } = draft;
  const [next, ...more] = statementsIn(stop.parent ?? stop).filter((other) => other !== stop);
  if (!next) refuse("the reset is all that its block does");
  const handler = stop.parent?.parent;
  const onlyRethrows =
    handler?.type === T.CatchClause &&
    !handler.parent.finalizer &&
    more.length === 0 &&
    next.type === T.ThrowStatement &&
    handler.param?.type === T.Identifier &&
    source.text(next.argument) === handler.param.name;
  if (!onlyRethrows) return draft.lift(stop);
  const { block, range } = handler.parent;
  return [...liftBlock(draft, block, range[0]), ...draft.notesIn([block.range[1], range[1]])];
}

/** Removes a reset, and a `finally` that it would leave empty. Returns their comments. */
function liftStop(draft: Draft, stop: Node): string[] {
  const node = tryEndedBy(stop);
  if (!node) return liftFromBlock(draft, stop);
  const tail: Range = [(node.handler ?? node.block).range[1], node.range[1]];
  if (node.handler) draft.replace(tail, "");
  const head = node.handler ? [] : liftBlock(draft, node.block, node.range[0]);
  return [...head, ...draft.notesIn(tail)];
}

/** Strips the flag from one function, and returns what its decorator takes over. */
function stripFlag(
  draft: Draft,
  flag: ReentryFlag,
  form: Form,
): { options: string[]; comments: string[] } {
  const { source } = draft;
  const { fn, guard } = flag;
  const exit = exitOf(guard.holder, guard.outcome);
  const raise = statementFor(flag.raise.node);
  checkOpening(source, flag, raise, exit);
  const stops = flag.stops.map(statementFor);
  const isGetter = (node: Node): boolean => memberOf(source, node)?.type === T.MethodDefinition;
  const isInert = (node: Node): boolean =>
    isJump(node) &&
    ((onlyReads(source, node) && !source.find(node, isGetter)) || isInertJump(source, node));
  if (!stops.every((stop) => isLastStep(stop, fn.body, isInert))) {
    refuse("code runs after the flag is lowered");
  }
  gradeFlagRepair(draft, flag);
  // Before its field is initialised, such a flag turns every call away.
  if (flag.raise.level === "off") draft.doubt(baseCallDoubt(source, fn));
  if (fn.async) checkLaterReleaseIsHarmless(draft, flag);
  const options = skipOptions(draft, form, exit);
  const comments = [
    ...removeFlagTest(draft, guard),
    ...draft.lift(raise),
    ...stops.flatMap((stop) => liftStop(draft, stop)),
  ];
  return { options, comments };
}

function replaceFlag(draft: Draft, flag: ReentryFlag): void {
  const group = sharers(draft.source).get(flagKey(draft.source, flag.raise)) ?? [flag];
  if (new Set(group.map(({ fn }) => fn)).size < group.length) {
    refuse("the function raises the flag more than once");
  }
  const sites = group.map((sharer) => ({ sharer, form: formOf(draft, sharer.fn) }));
  const forms = sites.map(({ form }) => form);
  const accounted = group.flatMap(({ guard, raise, stops }) => [
    guard.operand,
    raise.node,
    ...stops,
  ]);
  const ofFlag = removeFlag(draft, flag.raise, forms, accounted);
  const shared = group.length > 1 ? [`group: ${groupFor(draft, flag.raise.target)}`] : [];
  for (const { sharer, form } of sites) {
    const { options, comments } = stripFlag(draft, sharer, form);
    applyAspect(draft, form, {
      name: sharer.fn.async ? "nonReentrantAsync" : "nonReentrant",
      options: [...shared, ...options],
      comments: [...ofFlag.splice(0), ...comments],
    });
  }
}

/** Whether a way to rewrite a flag is a fix. */
function isSure({ source, project }: Draft, flag: ReentryFlag, write: typeof replaceFlag): boolean {
  const trial = new Draft(source, project);
  const outcome = attempt(() => {
    write(trial, flag);
    return trial.finish();
  });
  return !(outcome instanceof Refusal) && outcome.doubt === undefined;
}

/** Replaces a flag with `nonReentrant` on every function that shares it. */
export function flagToAspect(draft: Draft, flag: ReentryFlag): void {
  replaceFlag(draft, flag);
  if (draft.isDoubted && isSure(draft, flag, finallyToDeferral)) refuse("`using` is exact");
}

/** The `finally` that does nothing but lower a flag which is raised as its `try` begins. */
function cleanupOf(flag: ReentryFlag): Cleanup | undefined {
  const [stop, ...more] = flag.stops.map(statementFor);
  const raise = statementFor(flag.raise.node);
  const node = stop && more.length === 0 ? tryEndedBy(stop) : undefined;
  return node?.finalizer &&
    (siblingOf(raise, 1) === node || (contains(node, raise) && !contains(node, flag.guard.test)))
    ? { node, finalizer: node.finalizer, starts: [raise], isFlag: true }
    : undefined;
}

/** Keeps the flag and its guard, and puts `using` in place of the `finally` that lowers it. */
export function finallyToDeferral(draft: Draft, flag: ReentryFlag): void {
  const cleanup = cleanupOf(flag) ?? refuse("no `finally` only lowers the flag");
  if (cleanup.node.handler) refuse("the `try` has to stay for its `catch`");
  finallyToUsing(draft, cleanup);
}

/** The same, or else `using` in place of resets that some exit misses. */
export function flagToUsing(draft: Draft, flag: ReentryFlag): void {
  if (cleanupOf(flag)) {
    finallyToDeferral(draft, flag);
    return;
  }
  const coversRaise = (lower: Node): boolean =>
    isInFinally(lower) && contains(lower.parent?.parent?.parent ?? lower, flag.raise.node);
  if (flag.stops.some(coversRaise)) refuse("the `finally` does more than lower the flag");
  if (flag.stops.length === 1 && !leakingRaises(draft.source).has(flag.raise.node)) {
    refuse("`using` would make the function neither shorter nor safer");
  }
  gradeFlagRepair(draft, flag);
  stopsToUsing(draft, flag.duty, flag.stops);
}

/** `using` would hide from `no-reentry-flag` a flag that a decorator can replace altogether. */
export function yieldToDecorator(draft: Draft, { finalizer }: Cleanup): void {
  const { source } = draft;
  const lower = writeIn(source, finalizer.body[0]);
  const [flag] = (lower && sharers(source).get(flagKey(source, lower))) ?? [];
  if (flag && isSure(draft, flag, replaceFlag)) {
    refuse("the fix of no-reentry-flag replaces the whole flag");
  }
}

/** Takes the flag out of a guard, or the whole guard when it tests nothing else. */
function removeFlagTest(draft: Draft, { holder, test, outcome, operand }: FlagGuard): string[] {
  const { source } = draft;
  const others = operandsOf(test, outcome).filter((other) => other !== operand);
  if (others.length === 0) return removeGuard(draft, holder, outcome);
  if (!onlyReads(source, test)) refuse("the guard's other conditions call code");
  if (source.code.getCommentsInside(test).length > 0) refuse("a comment stands inside the guard");
  const spell = (node: Node): string => {
    const binds = /^(Logical|Conditional|Sequence)Expression$/.test(node.type);
    return binds && others.length > 1 ? `(${source.text(node)})` : source.text(node);
  };
  draft.replace(test.range, others.map(spell).join(outcome ? " && " : " || "));
  return [];
}
