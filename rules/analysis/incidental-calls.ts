import {
  type ES,
  type Node,
  T,
  ancestry,
  callTaking,
  isFunction,
  lastName,
  outermost,
  rootOf,
} from "./ast";
import { functionOf } from "./declarations";

import type { Source } from "./source";

// Any unknown call can throw. These are the ones of which that is not worth saying.

export type Call = ES.CallExpression | ES.NewExpression;

const KNOWN_TO_THROW =
  /parse|Sync$|assert|validat|ensure|require|throw|^(URL|RegExp|BigInt)$|decode/i;
const LOOKS_UP = /^_?(get|find|format|to)[A-Z]/;

/** A `throw` under `default:` is there for a case that cannot come up. */
function isExpectedThrow(node: Node): boolean {
  return (
    node.type === T.ThrowStatement &&
    ![...ancestry(node)].some(([parent]) => parent.type === T.SwitchCase && !parent.test)
  );
}

/** A callback, a check, or a function of this file with a `throw` in it. */
export function isEvidentRisk(source: Source, { callee }: Call): boolean {
  const target = functionOf(source, callee);
  if (target) return !!source.find(target.body, isExpectedThrow);
  const definition = source.variableOf(callee)?.defs[0];
  return isFunction(definition?.node) || KNOWN_TO_THROW.test(lastName(callee) ?? "");
}

/** Whether a value goes straight into a property, a literal or a text. */
function fillsInData(value: Node): boolean {
  const { parent } = outermost(value);
  switch (parent?.type) {
    case T.AssignmentExpression:
      return parent.left.type === T.MemberExpression;
    case T.Property:
    case T.ArrayExpression:
    case T.TemplateLiteral:
      return true;
    case T.ConditionalExpression:
    case T.LogicalExpression:
    case T.SpreadElement:
      return fillsInData(parent);
    default: {
      const taker = callTaking(value);
      return taker !== undefined && fillsInData(taker);
    }
  }
}

/** Beside asynchronous work, a call that only looks something up or fills in data is not the work. */
export function onlyPrepares(source: Source, call: Call): boolean {
  return (
    (LOOKS_UP.test(lastName(call.callee) ?? "") || fillsInData(call)) &&
    !isEvidentRisk(source, call)
  );
}

/**
 * Between a canvas's `save()` and `restore()`, a project's own helpers work out shapes and draw them.
 * The worry is code from outside that is handed the context.
 */
export function onlyDraws(source: Source, call: Call, context: Node): boolean {
  if (isEvidentRisk(source, call)) return false;
  const isOwnHelper =
    !!functionOf(source, call.callee) || source.moduleOf(rootOf(call.callee)) !== undefined;
  const isGivenContext = call.arguments.some(
    (argument) => source.keyOf(argument) === source.keyOf(context),
  );
  return isOwnHelper || !isGivenContext;
}
