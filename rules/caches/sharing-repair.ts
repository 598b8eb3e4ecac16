import { applyAspect, formOf } from "../edits/aspects";
import type { Draft } from "../edits/draft";
import { declaredAround, hookText, parametersOf } from "../edits/hooks";
import { refuse } from "../edits/rewrite";
import { makerOf } from "../edits/wrappers";
import type { FlagWrite } from "../flow/flag-writes";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callTaking,
  contains,
  isFunction,
  lastName,
  rootOf,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { classNamed, mentionsOf } from "../syntax/declarations";
import { importOf } from "../syntax/exports";
import { onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { cacheToAspect } from "./cache-rewrite";
import { cacheIn } from "./caches";

function functionAround({ node }: FlagWrite): FunctionNode {
  const fn = routineOf(node);
  return isFunction(fn) ? fn : refuse("it is not in a function");
}

/** Repairs a function that keeps a promise even when it rejects. */
export function forgetRejection(draft: Draft, raise: FlagWrite): void {
  const cache = cacheIn(draft.source, functionAround(raise));
  if (!cache || !contains(cache.store, raise.node)) {
    refuse("the function does more than keep a promise");
  }
  draft.doubt("a call after a failure would run the work again");
  cacheToAspect(draft, cache, "memoizeAsync");
}

/** Whether all callers that share the flag also share the aspect's state, and no others do. */
function hasOwnerOf(source: Source, fn: FunctionNode, target: Node): boolean {
  const root = rootOf(target);
  const isMember = fn.parent.parent?.type === T.ClassBody;
  if (root.type === T.ThisExpression) return isMember;
  if (isMember) return "static" in fn.parent && fn.parent.static && !!classNamed(source, root);
  const declared = source.variableOf(root)?.defs[0]?.node;
  return !!declared && !contains(fn, declared) && routineOf(declared) === routineOf(makerOf(fn));
}

/** What a caller that the guard turns away still runs. A shared call would run that only for the first. */
function runsRegardless(fn: FunctionNode, holder: ES.IfStatement, wraps: boolean): Node[] {
  const statements = statementsIn(fn.body);
  const index = statements.indexOf(holder);
  if (index < 0 || holder.alternate) refuse("the guard is not for the whole function");
  const skipped = wraps ? statements.slice(index + 1) : statementsIn(holder.consequent);
  return [...statements.slice(0, index), holder.test, ...skipped];
}

function entryOf({ target, entry }: FlagWrite): Node | undefined {
  return (
    entry ?? (target.type === T.MemberExpression && target.computed ? target.property : undefined)
  );
}

/** Whether `singleFlight` already keeps a second caller out of the function that sets a flag. */
export function sharesCalls(source: Source, raise: FlagWrite): boolean {
  const fn = routineOf(raise.node);
  if (!isFunction(fn)) return false;
  const decorators = "decorators" in fn.parent ? fn.parent.decorators : [];
  const uses = [...decorators.map(({ expression }) => expression), callTaking(fn) ?? []].flat();
  return uses.some((use) => {
    const [callee, options] =
      use.type === T.CallExpression ? [use.callee, use.arguments[0]] : [use];
    const name = importOf(source, callee)?.name ?? lastName(callee);
    // Calls with different keys overlap, which only a flag for each key can bear.
    return name === "singleFlight" && (!options || options === fn || !!entryOf(raise));
  });
}

/** Repairs a function that lets a second caller in before its flag is set, by giving that one the pending call. */
export function shareCall(
  draft: Draft,
  raise: FlagWrite,
  guard: { holder: ES.IfStatement; outcome: boolean },
): void {
  const { source, layout } = draft;
  const fn = functionAround(raise);
  if (mentionsOf(source, fn).some((use) => use !== fn && contains(fn, use))) {
    refuse("the function calls itself, and would wait for its own promise");
  }
  const cache = cacheIn(source, fn);
  draft.doubt("a second caller would wait for the first, and share its result or its failure");
  if (cache && contains(cache.store, raise.node)) {
    cacheToAspect(draft, cache);
    return;
  }
  if (!hasOwnerOf(source, fn, raise.target)) {
    refuse("the flag and the function have different owners");
  }
  const entry = entryOf(raise);
  const key = entry && (source.constantValue(entry) ?? entry);
  const always = runsRegardless(fn, guard.holder, guard.outcome);
  // A lookup under the flag's own key is no work.
  const isWork = (node: Node): boolean =>
    node.type === T.CallExpression &&
    !node.arguments.some((argument) => entry && source.keyOf(argument) === source.keyOf(entry));
  const isAnswer = (node: Node): boolean =>
    node === guard.holder.test ||
    (key !== undefined && contains(node, key)) ||
    (node.type === T.ReturnStatement && !source.find(node, isWork)) ||
    (node.type === T.VariableDeclaration && onlyReads(source, node));
  const inKey = key ? declaredAround(source, fn, [key]) : [];
  const isOtherArgument = (name: Node): boolean =>
    parametersOf(fn).some((param) => contains(param, name)) && !inKey.includes(name);
  if (!always.every(isAnswer) || declaredAround(source, fn, always).some(isOtherArgument)) {
    refuse("each caller has work of its own to do");
  }
  const form = formOf(draft, fn);
  const indent = layout.indentAt(fn.range[0]);
  const options = key
    ? [
        `key: ${hookText(draft, form, { pieces: [key], body: source.text(key), returns: true, indent })}`,
      ]
    : [];
  applyAspect(draft, form, { name: "singleFlight", options, needsFormat2: true });
}
