import { isInertJump, isLastStep } from "../edits/bracket";
import {
  decoratableMember,
  decorate,
  decoratorCall,
  exitOf,
  resultOf,
  skipOptions,
} from "../edits/decorators";
import { Draft } from "../edits/draft";
import { removeGuard } from "../edits/guard-removal";
import { attempt, refuse } from "../edits/rewrite";
import { removeStop, tryEndedBy } from "../edits/stop-removal";
import { type Cleanup, finallyToUsing, stopsToUsing } from "../edits/using";
import { flagKey, writeIn } from "../flow/flag-writes";
import {
  type ES,
  type Node,
  T,
  contains,
  isInFinally,
  isJump,
  lastName,
  listedBy,
  ownStatement,
  siblingOf,
  statementsIn,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { operandsOf } from "../syntax/conditions";
import { onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { checkLaterReleaseIsHarmless } from "./async-exactness";
import { removeFlagField } from "./flag-fields";
import type { FlagGuard } from "./flag-guards";
import { type ReentryFlag, findReentryFlags } from "./reentry-flags";
import { gradeFlagRepair } from "./flag-repair";

const sharers = memoized((source: Source) =>
  groupBy(findReentryFlags(source), ({ raise }) => flagKey(source, raise)),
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
  if (!body.includes(guard.holder)) refuse("the guard is not at the top of the method");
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

/** Strips the flag from one method, and returns the options that its decorator needs. */
function stripFlag(draft: Draft, flag: ReentryFlag): string[] {
  const { source } = draft;
  const { fn, guard } = flag;
  const exit = exitOf(guard.holder, guard.outcome);
  const raise = statementFor(flag.raise.node);
  checkOpening(source, flag, raise, exit);
  const stops = flag.stops.map(statementFor);
  const isInert = (node: Node): boolean =>
    isJump(node) && (onlyReads(source, node) || isInertJump(source, node));
  if (!stops.every((stop) => isLastStep(stop, fn.body, isInert))) {
    refuse("code runs after the flag is lowered");
  }
  if (fn.async) checkLaterReleaseIsHarmless(source, fn, guard.holder);
  const options = skipOptions(draft, fn, exit);
  removeFlagTest(draft, guard);
  draft.removeStatement(raise);
  for (const stop of stops) removeStop(draft, stop);
  return options;
}

/** Replaces a flag with `@nonReentrant` on every method that shares it. */
export function flagToDecorator(draft: Draft, flag: ReentryFlag): void {
  const group = sharers(draft.source).get(flagKey(draft.source, flag.raise)) ?? [flag];
  const members = group.map(({ fn }) => decoratableMember(draft, fn));
  if (new Set(members).size < members.length) refuse("the method raises the flag more than once");
  const accounted = group.flatMap(({ guard, raise, stops }) => [
    guard.operand,
    raise.node,
    ...stops,
  ]);
  const comments = removeFlagField(draft, flag.raise, members, accounted);
  const className = members[0]?.parent.parent.id?.name ?? "";
  const name = `${className}.${lastName(flag.raise.target) ?? ""}`;
  const shared = group.length > 1 ? [`group: ${draft.layout.quoted(name)}`] : [];
  group.forEach((sharer, index) => {
    const options = [...shared, ...stripFlag(draft, sharer)];
    const decorator = draft.use(sharer.fn.async ? "nonReentrantAsync" : "nonReentrant");
    const member = decoratableMember(draft, sharer.fn);
    decorate(draft, member, decoratorCall(decorator, [], options), index === 0 ? comments : []);
  });
}

/** Keeps the flag and its guard, and lowers it with `using`. */
export function flagToUsing(draft: Draft, flag: ReentryFlag): void {
  const [stop, ...more] = flag.stops.map(statementFor);
  const raise = statementFor(flag.raise.node);
  const node = stop && more.length === 0 ? tryEndedBy(stop) : undefined;
  if (
    node?.finalizer &&
    (siblingOf(raise, 1) === node || (contains(node, raise) && !contains(node, flag.guard.test)))
  ) {
    finallyToUsing(draft, { node, finalizer: node.finalizer, starts: [raise], isFlag: true });
    return;
  }
  if (
    flag.stops.some(
      (lower) => isInFinally(lower) && contains(lower.parent?.parent?.parent ?? lower, raise),
    )
  ) {
    refuse("the `finally` does more than lower the flag");
  }
  gradeFlagRepair(draft, flag);
  stopsToUsing(draft, flag.duty, flag.stops);
}

/** `using` would hide from `no-reentry-flag` a flag that a decorator can replace altogether. */
export function yieldToDecorator({ source, project }: Draft, { finalizer }: Cleanup): void {
  const lower = writeIn(source, finalizer.body[0]);
  const [flag] = (lower && sharers(source).get(flagKey(source, lower))) ?? [];
  const outcome =
    flag &&
    attempt(() => {
      flagToDecorator(new Draft(source, project), flag);
      return true;
    });
  if (outcome === true) refuse("the fix of no-reentry-flag replaces the whole flag");
}

/** Takes the flag out of a guard, or the whole guard when it tests nothing else. */
export function removeFlagTest(draft: Draft, { holder, test, outcome, operand }: FlagGuard): void {
  const { source } = draft;
  const others = operandsOf(test, outcome).filter((other) => other !== operand);
  if (others.length === 0) {
    removeGuard(draft, holder, outcome);
    return;
  }
  if (!onlyReads(source, test)) refuse("the guard's other conditions call code");
  if (source.code.getCommentsInside(test).length > 0) refuse("a comment stands inside the guard");
  const spell = (node: Node): string => {
    const binds = /^(Logical|Conditional|Sequence)Expression$/.test(node.type);
    return binds && others.length > 1 ? `(${source.text(node)})` : source.text(node);
  };
  draft.replace(test.range, others.map(spell).join(outcome ? " && " : " || "));
}
