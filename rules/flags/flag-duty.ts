import { bracketsWork } from "../flow/duties";
import { type Fact, absent, strong, weak } from "../flow/evidence";
import type { Failures } from "../flow/failures";
import type { FlagWrite } from "../flow/flag-writes";
import { isLocal } from "../flow/handles";
import {
  GIVES_UP,
  WALKER,
  namesActivity,
  namesAvailability,
  namesBusyItem,
  namesCondition,
  namesDepth,
  namesPlaceInWalk,
  namesResult,
} from "../knowledge/flag-names";
import { CALLED_OFF } from "../knowledge/stakes";
import { definitionOf } from "../project/definitions";
import {
  type Node,
  T,
  callTaking,
  contains,
  isBefore,
  isClass,
  isFunction,
  isInAsyncFunction,
  isInCatch,
  lineOf,
  rootOf,
  routineOf,
  siblingOf,
  statementOf,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { mentionsOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import { type Source, thisOwner } from "../syntax/source";
import { anyGuardOf, gateOf, guardsOf, turnsCallersAway } from "./flag-guards";
import { type RaisedFlag, raisedFlags } from "./raised-flags";

export interface FlagDuty {
  fact: Fact;
  /** The reset runs only under a condition, so that to skip it may be a choice. */
  choice?: Node;
}

/** A walk's depth, its visited set and its place in the tree are thrown away with a walk that fails. */
function belongsToWalk(source: Source, { name, style, node, target }: FlagWrite): boolean {
  const [root, routine] = [rootOf(target), routineOf(node)];
  const declared = source.variableOf(root)?.defs[0]?.node;
  if (style === "counter" && node.type === T.CallExpression) return false;
  if (style === "counter" || style === "keyed") {
    const isOfCaller = declared && (isFunction(declared) || isFunction(routineOf(declared)));
    if (!isOfCaller || !isFunction(routine)) return false;
    return (
      !routine.async ||
      mentionsOf(source, routine).some((use) => use !== routine && contains(routine, use))
    );
  }
  if (!namesPlaceInWalk(name) || isInAsyncFunction(node)) return false;
  const owner = root.type === T.ThisExpression ? thisOwner(root)?.parent : undefined;
  return isClass(owner)
    ? WALKER.test(owner.id?.name ?? "")
    : root !== target && isFunction(declared);
}

/** The two writes are to different objects, or to a copy of a record that is saved in between. */
function writesData(
  source: Source,
  { raise: { target, node, level }, stops }: RaisedFlag,
): boolean {
  const [record, end] = [rootOf(target), stops[0]?.range[0] ?? 0];
  if (target.type !== T.MemberExpression) return false;
  if (source.isWrittenBetween(target.object, node.range[1], end)) return true;
  const isLoaded =
    isLocal(source, record, node) && source.constantValue(record)?.type === T.AwaitExpression;
  const isSaved = (use: Node): boolean =>
    isBefore(node, use) && use.range[0] < end && !!callTaking(use);
  return level === "off" && isLoaded && source.occurrences(record).some(isSaved);
}

/** `shift(1)` and `shift(-1)` count only if the function adds up what it is given. */
function addsItsArgument(source: Source, callee: Node): boolean {
  const found = definitionOf(source, callee, source.readImport);
  const step = found?.fn.params[0] && found.source.variableOf(found.fn.params[0]);
  return (
    !!step &&
    found.source
      .within(T.AssignmentExpression, found.fn)
      .some(
        ({ operator, right }) =>
          /^[+-]=$/.test(operator) && found.source.variableOf(right) === step,
      )
  );
}

/** Why these writes are no flag that goes up and down, if they are not. */
function otherMeaningOf(source: Source, flag: RaisedFlag): string | undefined {
  const { raise } = flag;
  const { name, style, level, node } = raise;
  const isGuarded = anyGuardOf(source, raise) !== undefined;
  if (isInCatch(node)) return "it is set in answer to a failure";
  if (level === "on" && CALLED_OFF.test(name) && !namesActivity(name)) {
    return "it says that work was called off";
  }
  if (writesData(source, flag)) return "the writes fill in data";
  const outlastsCall = [...flag.duty.releases.followed.values()].some(
    ({ role }) => role === "link",
  );
  if (!outlastsCall && belongsToWalk(source, raise) && !(isGuarded && style === "value")) {
    return "it belongs to one walk, and goes with it";
  }
  if (style === "counter") {
    const counts =
      node.type === T.CallExpression
        ? addsItsArgument(source, node.callee)
        : isGuarded || namesDepth(name);
    return counts ? undefined : "nothing shows that it counts the calls under way";
  }
  if (level === "off") {
    const isFree =
      namesAvailability(name) || (turnsCallersAway(source, raise) && !namesCondition(name));
    return isFree && !namesResult(name) && !namesActivity(name)
      ? undefined
      : "it may be meant to stay false until the work succeeds";
  }
  return !isGuarded && namesResult(name) ? "it records how the work went" : undefined;
}

/** `if (ready) { work(); busy = false; }`, unlike a branch that gives up or rolls back. */
export function endsOneBranchOfWork(stop: Node): boolean {
  const statement = statementOf(stop);
  const [branch] = enclosingBranches(stop);
  const subject = branch?.outcome ? unwrap(branch.test) : undefined;
  const isOnSuccess =
    !!subject && subject.type !== T.UnaryExpression && !GIVES_UP.test(dottedName(subject));
  return isOnSuccess && !isInCatch(stop) && !!siblingOf(statement, -1) && !siblingOf(statement, 1);
}

/** One guard reads two busy flags, such as a ref and a state. If success lowers one, it forgot the other. */
function twinOf({ raise }: RaisedFlag, failures: Failures): RaisedFlag | undefined {
  const { source } = failures;
  const guard = guardsOf(source, raise)[0]?.holder;
  return raisedFlags(source).find(
    (other) =>
      other.raise !== raise &&
      guardsOf(source, other.raise)[0]?.holder === guard &&
      bracketsWork(other.duty, failures),
  );
}

/** The first fact: the function's own code shows that the flag is to come down again. */
export function dutyOfFlag(flag: RaisedFlag, failures: Failures): FlagDuty {
  const { source } = failures;
  const { raise, duty, stops, isLoweredElsewhere } = flag;
  const otherMeaning = otherMeaningOf(source, flag);
  if (otherMeaning) return { fact: absent(otherMeaning) };

  const last = stops.findLast((stop) => !isInCatch(stop));
  const resets = `${lineOf(last ?? stops[0] ?? raise.node)} resets it`;
  if (last && bracketsWork(duty, failures)) return { fact: strong(resets) };
  if ((raise.level === "other" && !namesBusyItem(raise.name)) || namesCondition(raise.name)) {
    return { fact: absent("it is meant to last, and only a failure takes it back") };
  }
  const isActivity = namesActivity(raise.status ?? raise.name);
  const locksOut = guardsOf(source, raise).length > 0 && !isLoweredElsewhere;
  // A raise that ends its block records work that is done.
  if (locksOut && siblingOf(statementOf(raise.node), 1) && stops.some(endsOneBranchOfWork)) {
    return { fact: strong(`${resets}, and no other function does`) };
  }
  const twin = locksOut && isActivity ? twinOf(flag, failures) : undefined;
  if (twin) {
    return { fact: strong(`its guard also reads '${twin.raise.name}', which success resets`) };
  }
  if (last && isActivity && raise.style !== "keyed") {
    return { fact: strong(`${resets}, under a condition`), choice: last };
  }
  return isActivity && !isLoweredElsewhere && gateOf(source, raise)
    ? { fact: weak("only a failure resets it") }
    : { fact: absent("the main path leaves it set, so it is meant to last") };
}
