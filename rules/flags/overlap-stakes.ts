import { type Fact, strong, weak } from "../flow/evidence";
import { type FlagWrite, readsFlag, undoes, writesLike } from "../flow/flag-writes";
import {
  ACCEPTS_OVERLAP,
  ASKS_USER,
  LOOK_UP,
  OPENS_RESOURCE,
  REPEATABLE_WORK,
  RUNS_REPEATEDLY,
  namesActivity,
  namesCache,
  namesCondition,
  namesFinding,
  namesStartUp,
} from "../knowledge/flag-names";
import { othersHolding } from "../project/other-files";
import {
  type Node,
  T,
  alwaysJumps,
  callOf,
  callTaking,
  functionName,
  isAwaited,
  isBefore,
  isFunction,
  isInCatch,
  lastName,
  positionOf,
  rootOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { FlagGuard } from "./flag-guards";
import { lowStakesOfFlag } from "./flag-stakes";

function isOnly(kinds: RegExp[], promise: Node | null): boolean {
  const node = promise && unwrap(promise);
  if (node?.type === T.AwaitExpression) return isOnly(kinds, node.argument);
  if (node?.type === T.ArrayExpression) return node.elements.every((item) => isOnly(kinds, item));
  if (node?.type !== T.CallExpression) return true;
  const name = lastName(node.callee) ?? "";
  return name === "all"
    ? node.arguments.every((list) => isOnly(kinds, list))
    : kinds.some((kind) => kind.test(name));
}

/** To fill a cache twice wastes work, and no more. To make two of something that callers share is worse. */
function isCache(source: Source, raise: FlagWrite, guard: FlagGuard, gaps: Node[]): boolean {
  const opens = (part: Node): boolean =>
    part.type === T.CallExpression && OPENS_RESOURCE.test(lastName(part.callee) ?? "");
  const handsBack =
    !guard.outcome &&
    !!source.find(
      guard.holder.consequent,
      (part) =>
        readsFlag(source, part, raise) ||
        (part.type === T.ReturnStatement && part.argument?.type === T.Identifier),
    );
  const isOpened = [...gaps, raise.node].some((work) => source.find(work, opens));
  // A key with nothing handed back is a claim on the work, and no cache.
  if (raise.entry) {
    return handsBack || guard.outcome ? !isOpened : gaps.every((gap) => isOnly([LOOK_UP], gap));
  }
  // An object's getter is there for any caller at any time.
  const isGetter = handsBack && rootOf(raise.target).type === T.ThisExpression;
  return !isGetter || (!isOpened && gaps.every((gap) => isOnly([REPEATABLE_WORK, LOOK_UP], gap)));
}

/**
 * The project uses the function, but its file neither leaves a call running nor gives it to a
 * timer or a listener. One that the project only offers is for any caller at any time.
 */
function hasOnlyOrderlyCallers(source: Source, { node, level, entry }: FlagWrite): boolean {
  const routine = routineOf(node);
  const name = functionName(routine);
  if (!name || !isFunction(routine)) return false;
  const mentions = mentionsOf(source, routine);
  const mayOverlap = (use: Node): boolean => {
    const [call, runner] = [callOf(use), callTaking(use) ?? callTaking(routineOf(use))];
    return (
      (!!call && !isAwaited(call)) ||
      RUNS_REPEATEDLY.test((runner && lastName(runner.callee)) ?? "")
    );
  };
  // The getter of a shared instance is written for callers that know nothing of each other.
  const isGetter = level === "other" && !entry;
  const isUsed = mentions.length > 0 || (!isGetter && othersHolding(source.file, name).length > 0);
  return isUsed && !mentions.some(mayOverlap);
}

/** Only declarations and other guards stand ahead of the guard: callers come for what it guards. */
function guardsWholeFunction({ holder }: FlagGuard, routine: Node): boolean {
  const { siblings, index } = positionOf(holder);
  const isPreamble = (statement: Node): boolean =>
    statement.type === T.VariableDeclaration ||
    (statement.type === T.IfStatement && alwaysJumps(statement.consequent));
  return holder.parent.parent === routine && siblings.slice(0, index).every(isPreamble);
}

/** The third fact for a late flag: the work that a second caller repeats should run once. */
export function stakesOfOverlap(
  source: Source,
  raise: FlagWrite,
  guard: FlagGuard,
  gaps: Node[],
): Fact {
  const low = lowStakesOfFlag(source, raise);
  if (low) return low;
  const { name, node, level, entry, style } = raise;
  const routine = routineOf(node);
  const comments = [guard.holder, routine.parent ?? routine].flatMap((at) =>
    source.code.getCommentsBefore(at),
  );
  if (comments.some(({ value }) => ACCEPTS_OVERLAP.test(value))) {
    return weak("a comment accepts the overlap");
  }

  const isLowered = writesLike(source, raise).some(
    (write) =>
      undoes(write, raise) &&
      routineOf(write.node) === routine &&
      isBefore(node, write.node) &&
      !isInCatch(write.node),
  );
  if (
    gaps.every((gap) => isOnly([ASKS_USER], gap) && source.within(T.CallExpression, gap).length > 0)
  ) {
    return weak("the dialog that it waits for keeps a second caller away");
  }
  const isOneStep = !guardsWholeFunction(guard, routine);
  if (isOneStep && guard.outcome) return weak("it guards one step of a longer task");
  if (hasOnlyOrderlyCallers(source, raise)) {
    return weak("nothing shows that two of its callers overlap");
  }
  if (isLowered) return strong("it is there to let in one caller at a time");
  if (namesStartUp(functionName(routine) ?? "")) return weak("its owner starts it once");
  const throws = source.find(guard.holder.consequent, ({ type }) => type === T.ThrowStatement);
  if (throws && !guard.outcome && namesCondition(name)) {
    return weak("the guard only checks the order of calls");
  }
  if (namesActivity(name)) return strong("it is there to let in one caller at a time");
  if (isOneStep) return weak("it guards one step of a longer task");
  if (style === "setter") return weak("it is a view's record of what it shows");

  // An object has callers of its own. Nothing shows that two come at once for what a module or a closure notes.
  if (raise.target.type === T.Identifier && level === "on" && !entry) {
    return weak("nothing shows that two callers overlap");
  }

  const isHarmless =
    level === "other" || (entry && node.type === T.CallExpression && node.arguments.length > 1)
      ? isCache(source, raise, guard, gaps)
      : gaps.every((gap) => isOnly([REPEATABLE_WORK], gap));
  return isHarmless || namesCache(name) || namesFinding(name)
    ? weak("a second caller only repeats a look-up")
    : strong("a second caller repeats work that is meant to run once");
}
