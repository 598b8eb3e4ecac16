import { type Fact, strong, weak } from "../flow/evidence";
import type { Exit } from "../flow/exit";
import { holderOf } from "../flow/flag-write";
import type { FlagWrite } from "../flow/flag-writes";
import { lowStakesOf } from "../flow/stakes";
import {
  namesActivity,
  namesAvailability,
  namesBlock,
  namesDepth,
  namesVisibility,
} from "../knowledge/flag-names";
import { CATCHES_ALL_REQUESTS } from "../knowledge/stakes";
import { OWN_BOX, OWN_STATE } from "../knowledge/state-setters";
import { othersHolding } from "../project/other-files";
import {
  type Node,
  T,
  accessOn,
  ancestry,
  callOf,
  isInAsyncFunction,
  isWritten,
  lastName,
  lineOf,
  receiverOf,
} from "../syntax/ast";
import { isReadByTemplate } from "../syntax/components";
import { memberOf, usesOfField } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { anyGuardOf, gateOf } from "./flag-guards";
import { isSharedPromise } from "./stored-promises";

function isMadeBy(init: Node | null | undefined, maker: RegExp): boolean {
  return init?.type === T.CallExpression && maker.test(lastName(init.callee) ?? "");
}

/** Every mention of a flag, where nothing outside this file can reach it. */
export function privateUsesOf(
  source: Source,
  { target, style, node }: FlagWrite,
): Node[] | undefined {
  const box = style === "setter" && node.type === T.CallExpression && receiverOf(node);
  const holder = box || holderOf(target);
  if (holder.type === T.MemberExpression) {
    const field = memberOf(source, holder);
    const isPrivate =
      field?.type === T.PropertyDefinition &&
      (field.accessibility === "private" || field.key.type === T.PrivateIdentifier);
    return isPrivate && !box ? usesOfField(source, holder) : undefined;
  }
  const declarator = source.variableOf(holder)?.defs[0]?.node;
  if (declarator?.type !== T.VariableDeclarator) return undefined;
  if (declarator.parent.parent.type === T.ExportNamedDeclaration) return undefined;
  const { id, init } = declarator;
  if (id.type === T.ArrayPattern) {
    const names = isMadeBy(init, OWN_STATE) ? id.elements : undefined;
    return names?.flatMap((name) => (name ? source.occurrences(name) : []));
  }
  const isOwn =
    id.type === T.Identifier &&
    (holder === target ? !box && style !== "setter" : isMadeBy(init, OWN_BOX));
  return isOwn ? source.occurrences(holder) : undefined;
}

function isUnread(source: Source, raise: FlagWrite): boolean {
  if (raise.style === "keyed" || isReadByTemplate(source, raise.name)) return false;
  const writes = (use: Node): boolean =>
    isWritten(accessOn(use) ?? use) || (lastName(use) === lastName(raise.target) && !!callOf(use));
  return privateUsesOf(source, raise)?.every(writes) === true;
}

function catchesAllRequests({ file }: Source): boolean {
  const { declares, handles } = CATCHES_ALL_REQUESTS;
  return declares.some((word) => othersHolding(file, word, handles).length > 0);
}

/** A panel that is left open shows the user where the work failed, so that is no harm. */
function isShownByView(source: Source, raise: FlagWrite): boolean {
  const isInMarkup = (use: Node): boolean =>
    !callOf(use) && [...ancestry(use)].some(([parent]) => parent.type === T.JSXExpressionContainer);
  return (
    raise.level === "on" &&
    !namesVisibility(raise.name) &&
    (isReadByTemplate(source, raise.name) || !!privateUsesOf(source, raise)?.some(isInMarkup))
  );
}

/** A variable of an async function is made for one run of it, whatever callbacks share it. */
export function lowStakesOfFlag(
  source: Source,
  { node, target, style }: FlagWrite,
  exit?: Exit,
): Fact | undefined {
  const declared = style === "value" ? source.variableOf(target)?.defs[0]?.node : undefined;
  const isOfOneRun = declared?.type === T.VariableDeclarator && isInAsyncFunction(declared);
  return isOfOneRun
    ? weak("it goes with one call of its function")
    : lowStakesOf(source, node, exit);
}

/** Once it is stuck, no later call gets as far as the reset. */
export function shutsOutForGood(source: Source, raise: FlagWrite): boolean {
  return anyGuardOf(source, raise) !== undefined || isSharedPromise(source, raise);
}

/** The third fact: someone goes by the flag, and the program runs on with it up. */
export function stakesOfFlag(source: Source, raise: FlagWrite, exit: Exit | undefined): Fact {
  const low = lowStakesOfFlag(source, raise, exit);
  if (low) return low;
  const guard = anyGuardOf(source, raise)?.operand ?? gateOf(source, raise);
  if (guard) return strong(`the guard on ${lineOf(guard)} reads it`);
  if (isSharedPromise(source, raise)) return strong("later callers are given the same promise");
  if (exit?.kind === "error" && !exit.caughtBy && catchesAllRequests(source)) {
    return weak("the project reports every failed request in one place");
  }
  if (isUnread(source, raise)) return weak("nothing reads it");
  const { style, node, status, name } = raise;
  if (status) return weak("no guard reads it, and a status may record how far the work got");
  if (style === "counter" && node.type === T.CallExpression) {
    return strong("the count stays off by one");
  }
  if (isShownByView(source, raise)) return strong("a view reads it");
  // Its readers may be in a template or in another file, so the name has to decide.
  const isWatched =
    style === "counter" ? [namesDepth] : [namesActivity, namesBlock, namesAvailability];
  return isWatched.some((says) => says(name))
    ? strong("it tells a view or other code that work is going on")
    : weak("no guard reads it, and its name does not say that work is going on");
}
