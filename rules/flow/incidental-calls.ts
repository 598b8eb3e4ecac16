import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  ancestry,
  callTaking,
  isFunction,
  lastName,
  outermost,
  rootOf,
  routineOf,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { isTrustedCall } from "./trusted-calls";

// Any unknown call can throw. These are the ones of which that is not worth saying.

export type Call = ES.CallExpression | ES.NewExpression;

const KNOWN_TO_THROW =
  /parse|Sync$|assert|validat|ensure|require|throw|^(URL|RegExp|BigInt)$|decode/i;
const GETS_OR_SETS = /^_?(get|set|find|format|to)[A-Z]/;

/** A `throw` under `default:` is there for a case that cannot come up. */
function isExpectedThrow(node: Node): boolean {
  return (
    node.type === T.ThrowStatement &&
    ![...ancestry(node)].some(([parent]) => parent.type === T.SwitchCase && !parent.test)
  );
}

function isCallbackOrCheck(source: Source, { callee }: Call): boolean {
  const definition = source.variableOf(callee)?.defs[0];
  const isParameter = isFunction(definition?.node) && definition.node.id !== definition.name;
  return isParameter || KNOWN_TO_THROW.test(lastName(callee) ?? "");
}

/** A callback, a check, or a function of this file that throws or makes such a call. */
export function isEvidentRisk(source: Source, call: Call): boolean {
  const target = functionOf(source, call.callee);
  return target ? holdsRisk(source)(target) : isCallbackOrCheck(source, call);
}

/** Whether a function's own code has such a node. Each function is searched once. */
function searchFor(
  matches: (source: Source, node: Node) => boolean,
): (source: Source) => (fn: FunctionNode) => boolean {
  return memoized((source: Source) =>
    memoized((fn: FunctionNode) => !!source.find(fn.body, (node) => matches(source, node))),
  );
}

const holdsRisk = searchFor(
  (source, node) =>
    isExpectedThrow(node) || (isUntrusted(source, node) && isCallbackOrCheck(source, node)),
);
const runsOutsideCode = searchFor(
  (source, node) => isUntrusted(source, node) && comesFromOutside(source, node),
);

/** Whether a function awaits something under a `catch`. */
export const catchesItsWaits = memoized((source: Source) =>
  memoized((routine: Node) =>
    source
      .within(T.TryStatement, routine)
      .some(
        (node) =>
          node.handler !== null &&
          routineOf(node) === routine &&
          !!source.find(node.block, ({ type }) => type === T.AwaitExpression),
      ),
  ),
);

function isUntrusted(source: Source, node: Node): node is ES.CallExpression {
  return node.type === T.CallExpression && !isTrustedCall(source, node);
}

/** A call on an argument, or of something that the file neither defines nor imports. */
function comesFromOutside(source: Source, { callee }: Call): boolean {
  const root = rootOf(callee);
  if (root.type !== T.Identifier) return false;
  const { node, name } = source.variableOf(root)?.defs[0] ?? {};
  if (node?.type === T.VariableDeclarator) return node.parent.declare;
  return !node || node.type === T.TSDeclareFunction || (isFunction(node) && node.id !== name);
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

/**
 * Where the work is awaited or sits in a `try`, the plain calls around it only set it up. Those
 * still count that are an evident risk, or that run code from outside for more than a value.
 */
export function onlyPrepares(source: Source, call: Call): boolean {
  if (isEvidentRisk(source, call)) return false;
  if (GETS_OR_SETS.test(lastName(call.callee) ?? "") || fillsInData(call)) return true;
  const target = functionOf(source, call.callee);
  return !(target ? runsOutsideCode(source)(target) : comesFromOutside(source, call));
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
