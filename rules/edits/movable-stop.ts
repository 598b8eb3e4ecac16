import { ASSERTS } from "../knowledge/clean-ups";
import {
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  contains,
  isWritten,
  lastName,
  unwrapAwait,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { isNarrowed } from "../syntax/types";
import type { Draft } from "./draft";
import { type Range, refuse } from "./rewrite";

/** Whether the compiler may know more of a reference after this use of it. */
export function mayNarrow(use: Node): boolean {
  const check = callTaking(use)?.callee;
  const isAsserted = check !== undefined && ASSERTS.test(lastName(check) ?? "");
  return accessOn(use)?.optional !== false && (isTested(use) || isWritten(use) || isAsserted);
}

/** Whether a reference compiles whatever is known of it. */
export function needsNoType(node: Node): boolean {
  return (
    isWritten(node) ||
    accessOn(node)?.optional === true ||
    node.parent?.type === T.TSNonNullExpression
  );
}

/** The stop has to make sense, and to compile, at any point of the code that it is to cover. */
export function checkStopIsMovable(draft: Draft, stop: Node, [from, to]: Range): void {
  const { source, project } = draft;
  const isInside = (node: Node): boolean =>
    node.range[0] >= from && node.range[1] <= to && !contains(stop, node);
  for (const id of source.within(T.Identifier, stop)) {
    if (source.variableOf(id)?.identifiers.some(isInside)) {
      refuse(`the stop uses '${id.name}', which is declared after the start`);
    }
  }
  const call = stop.type === T.ExpressionStatement ? unwrapAwait(stop.expression) : undefined;
  const operands = call?.type === T.CallExpression ? [call.callee, ...call.arguments] : [];
  if (operands.some((operand) => source.isWrittenBetween(operand, from, to))) {
    refuse("what the stop acts on is reassigned after the start");
  }
  if (!project.isTypeScript || stop.type === T.IfStatement) return;
  const narrowed = source.find(
    stop,
    (node) =>
      !needsNoType(node) &&
      (!callOf(node) || node.type === T.Identifier) &&
      source.occurrences(node).some((use) => isInside(use) && mayNarrow(use)) &&
      isNarrowed(source, node) !== false,
  );
  if (narrowed) {
    draft.doubt(`the stop may rely on an earlier check of '${source.text(narrowed)}' to compile`);
  }
}
