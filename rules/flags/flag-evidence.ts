import type { FlagWrite } from "../flow/flag-writes";
import {
  namesActivity,
  namesAvailability,
  namesCondition,
  namesDepth,
  namesPlaceInWalk,
  namesResult,
} from "../knowledge/flag-names";
import {
  type FunctionNode,
  T,
  contains,
  isClass,
  isFunction,
  isInAsyncFunction,
  rootOf,
  routineOf,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { mentionsOf } from "../syntax/declarations";
import { type Source, thisOwner } from "../syntax/source";
import { guardsOf, mutesAnother, turnsCallersAway } from "./flag-guards";

const WALKER = /Serializer|Parser|Printer|Visitor|Walker|Tokenizer|Lexer|Generator|Compiler/;

function isRecursive(source: Source, fn: FunctionNode): boolean {
  return mentionsOf(source, fn).some((mention) => mention !== fn && contains(fn, mention));
}

/** How sure we are that something is a flag: from its own guard, from its name or use, or barely. */
export function evidenceFor(
  source: Source,
  raise: FlagWrite,
): "guard" | "name" | "shape" | undefined {
  const { name, style, target, node } = raise;
  const routine = routineOf(node);
  const isGuarded = guardsOf(source, raise).length > 0;
  if (style === "counter" || style === "keyed") {
    // A walk's own depth or visited set is thrown away with the walk that fails.
    const isOfCaller = source.variableOf(rootOf(target))?.defs[0]?.node;
    const isPerWalk = isOfCaller && (isFunction(isOfCaller) || isFunction(routineOf(isOfCaller)));
    if (isPerWalk && isFunction(routine) && (!routine.async || isRecursive(source, routine))) {
      return undefined;
    }
    if (isGuarded) return "guard";
    const isChecked = style === "keyed" && source.occurrences(target).some(isTested);
    return namesDepth(name) || (isChecked && namesActivity(name)) ? "name" : undefined;
  }
  if (raise.level === "off") {
    if (namesResult(name) || namesActivity(name)) return undefined;
    if (turnsCallersAway(source, raise) && !namesCondition(name)) return "guard";
    return namesAvailability(name) ? "name" : undefined;
  }
  if (isGuarded) return "guard";
  if (namesResult(name) || marksPlaceInWalk(source, raise)) return undefined;
  return namesActivity(name) || mutesAnother(source, raise) ? "name" : "shape";
}

/** `state.inList` says where a serialiser is. Its state is thrown away with a run that fails. */
function marksPlaceInWalk(source: Source, { name, node, target }: FlagWrite): boolean {
  if (!namesPlaceInWalk(name) || isInAsyncFunction(node)) return false;
  const root = rootOf(target);
  const owner = root.type === T.ThisExpression ? thisOwner(root)?.parent : undefined;
  return isClass(owner)
    ? WALKER.test(owner.id?.name ?? "")
    : root !== target && isFunction(source.variableOf(root)?.defs[0]?.node);
}
