import { type Evidence, type Fact, absent, strong, weak } from "../flow/evidence";
import { isTestCode } from "../flow/stakes";
import {
  ADDING_METHOD,
  COLLECTION_METHOD,
  LOG_CALL,
  ORDERING_METHOD,
  TAKING_METHOD,
} from "../knowledge/debug-calls";
import {
  type ES,
  type Node,
  T,
  ancestry,
  contains,
  isBefore,
  isFunction,
  isLoop,
  lastName,
  lineOf,
  outermost,
  receiverOf,
  rootOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { memberOf } from "../syntax/declarations";
import { nameMatcher } from "../syntax/names";
import type { Source } from "../syntax/source";
import { type Skip, developmentCheckOf, skipOf } from "./debug-calls";

interface Effect {
  node: Node;
  /** The variable, property or object that it changes. */
  target: Node;
  /** The method that changes the target, where it is not assigned. */
  method?: string;
}

export interface DebugEffect extends Effect {
  call: ES.CallExpression;
  skip: Skip;
  evidence: Evidence;
}

const CHANGING = [TAKING_METHOD, ADDING_METHOD, COLLECTION_METHOD, ORDERING_METHOD];

function effectOf(node: Node): Effect | undefined {
  if (node.type === T.AssignmentExpression) return { node, target: unwrap(node.left) };
  if (node.type === T.UpdateExpression) return { node, target: unwrap(node.argument) };
  if (node.type === T.UnaryExpression && node.operator === "delete") {
    const property = unwrap(node.argument);
    if (property.type !== T.MemberExpression) return undefined;
    return { node, target: unwrap(property.object), method: "delete" };
  }
  if (node.type !== T.CallExpression) return undefined;
  const [target, method] = [receiverOf(node), lastName(node.callee) ?? ""];
  return target && CHANGING.some((kind) => kind.test(method))
    ? { node, target, method }
    : undefined;
}

/** The outermost effects that evaluating an expression has on something with a name. */
function effectsIn(source: Source, node: Node): Effect[] {
  if (isFunction(node)) return [];
  const effect = effectOf(node);
  // In `path.split("/").pop()` only a temporary changes.
  const root = effect && rootOf(effect.target).type;
  if (effect && (root === T.Identifier || root === T.ThisExpression)) return [effect];
  return source.children(node).flatMap((child) => effectsIn(source, child));
}

function isCollection(source: Source, target: Node): boolean {
  const declared = source.variableOf(target)?.defs[0];
  const node = declared?.node.type === T.VariableDeclarator ? declared.node : declared?.name;
  const declaration = node ?? memberOf(source, target);
  return !!declaration && /\b(Weak)?(Map|Set)\b/.test(source.text(declaration));
}

/** Whether a use can see what the effect did: it comes later, in another round, or from elsewhere. */
function mayFollow(source: Source, { node, target }: Effect, use: Node): boolean {
  if (isBefore(node, use) || routineOf(use) !== routineOf(node)) return true;
  const declared = source.variableOf(rootOf(target))?.identifiers[0];
  if (!declared || !contains(routineOf(node), declared)) return true;
  return [...ancestry(node)].some(
    ([outer]) => isLoop(outer) && contains(outer, use) && !contains(outer.body, declared),
  );
}

/** Whether the caller, or a later call, holds the changed object too. */
function isShared(source: Source, { node, target }: Effect): boolean {
  const definition = source.variableOf(rootOf(target))?.defs[0];
  const isRest =
    definition?.name.parent.type === T.RestElement && definition.node === routineOf(node);
  if (definition?.node.type !== T.VariableDeclarator) return !(isRest && target === rootOf(target));
  const value = definition.node.init && unwrap(definition.node.init);
  return routineOf(definition.node) !== routineOf(node) || value?.type === T.MemberExpression;
}

function dutyOf(source: Source, effect: Effect, isForDebugging: (use: Node) => boolean): Fact {
  const { target, method } = effect;
  const name = `'${source.text(target)}'`;
  const isOverwrite = (use: Node): boolean => {
    const { parent } = outermost(use);
    return (
      parent?.type === T.AssignmentExpression && parent.operator === "=" && parent.left === use
    );
  };
  // An element is reached under other keys too.
  const whole = target.type === T.MemberExpression && target.computed ? target.object : target;
  const reader = source
    .occurrences(whole)
    .find((use) => !isOverwrite(use) && !isForDebugging(use) && mayFollow(source, effect, use));
  const isTaken = TAKING_METHOD.test(method ?? "") && isShared(source, effect);
  if (!reader && !isTaken) return absent(`nothing but debugging code uses ${name}`);
  const text = reader ? `${lineOf(reader)} depends on ${name}` : `${name} outlives the call`;
  const isUnsure =
    ORDERING_METHOD.test(method ?? "") ||
    (COLLECTION_METHOD.test(method ?? "") && !isCollection(source, target));
  return isUnsure ? weak(text) : strong(text);
}

/** Whether the way that production takes has the same effect. */
function isMirrored(source: Source, effect: Effect, { check }: Skip): boolean {
  const holder = check?.holder;
  if (holder?.type !== T.IfStatement && holder?.type !== T.ConditionalExpression) return false;
  const other = check?.outcome ? holder.alternate : holder.consequent;
  const isSame = ({ target }: Effect): boolean =>
    source.keyOf(target) === source.keyOf(effect.target);
  return !!other && effectsIn(source, other).some(isSame);
}

export function findDebugEffects(source: Source, configured: string[]): DebugEffect[] {
  const isConfigured = nameMatcher(configured);
  const skipFor = (call: ES.CallExpression): Skip | undefined => skipOf(source, call, isConfigured);
  const isForDebugging = (use: Node): boolean =>
    developmentCheckOf(source, use) !== undefined ||
    [...ancestry(use)].some(([outer]) => outer.type === T.CallExpression && skipFor(outer));
  const seen = new Set<Node>();
  return source
    .callsWhere((name) => configured.length > 0 || LOG_CALL.test(name))
    .flatMap((call) => {
      const effects = call.arguments.flatMap((argument) => effectsIn(source, argument));
      const skip = effects.length > 0 ? skipFor(call) : undefined;
      if (!skip) return [];
      const stakes = isTestCode(source, call)
        ? weak("it is in a test, which no production build runs")
        : strong("production then behaves differently");
      return effects
        .filter((effect) => !isMirrored(source, effect, skip))
        .filter(({ node }) => !seen.has(node) && seen.add(node))
        .map((effect) => {
          const duty = dutyOf(source, effect, isForDebugging);
          return { ...effect, call, skip, evidence: { duty, miss: skip.fact, stakes } };
        });
    });
}
