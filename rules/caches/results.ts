// What a cache's work can give, and so whether every result counts as filling it.
import type { Draft } from "../edits/draft";
import { GIVES_PRIMITIVE, MAKES_OBJECT, PARSES_TEXT, PROMISE_LINK } from "../knowledge/caches";
import { definitionOf } from "../project/definitions";
import {
  type ES,
  type FunctionNode,
  type Node,
  isNullish,
  T,
  alwaysJumps,
  contains,
  isFunction,
  lastName,
  isBefore,
  routineOf,
  statementsIn,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { returnedBy } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { partsOf, typeOf } from "../syntax/types";
import type { Cache } from "./caches";
import { holdsPromise } from "./promises";
import { argumentOf, slotType } from "./slot-types";
import type { Filled } from "./slots";

const MAX_DEPTH = 2;

/** Whether an expression is an object by the way that it is made. */
function makesObject(source: Source, expression: Node, depth = 0): boolean {
  const node = source.constantValue(expression) ?? unwrap(expression);
  if (/^(New|Object|Array|Class|Import)Expression$|^JSX/.test(node.type) || isFunction(node)) {
    return true;
  }
  if (node.type === T.Literal) return "regex" in node;
  if (node.type === T.ConditionalExpression) {
    return [node.consequent, node.alternate].every((part) => makesObject(source, part, depth));
  }
  if (node.type === T.AwaitExpression) return unwrap(node.argument).type === T.ImportExpression;
  if (node.type !== T.CallExpression) return false;
  // `list?.map()` gives nothing for no list.
  if (node.parent.type === T.ChainExpression) return false;
  if (PROMISE_LINK.test(lastName(node.callee) ?? "")) return true;
  const found =
    depth < MAX_DEPTH ? definitionOf(source, node.callee, source.readImport) : undefined;
  if (!found) return MAKES_OBJECT.test(dottedName(node.callee));
  const { body, async } = found.fn;
  const givesValue = (): boolean =>
    (body.type !== T.BlockStatement || alwaysJumps(body)) &&
    found.source
      .within(T.ReturnStatement, body)
      .every((exit) => exit.argument ?? routineOf(exit) !== found.fn);
  return (
    async ||
    (givesValue() &&
      returnedBy(found.source, found.fn).every((result) =>
        makesObject(found.source, result, depth + 1),
      ))
  );
}

type Kind = "truthy" | "present";

/** The nullish value that a cache keeps like any other, because it marks an empty slot with the other one. */
const KEPT_NULLISH: Partial<Record<Filled, Node["type"]>> = {
  nonNull: T.TSUndefinedKeyword,
  defined: T.TSNullKeyword,
};

/** What a written type says of its values, with `kept` counted as present. An imported name is taken for that of an object. */
function kindOfType(
  source: Source,
  type: Node | undefined,
  kept?: Node["type"],
  depth = 0,
): Kind | undefined {
  if (!type || depth > MAX_DEPTH) return undefined;
  const kinds = partsOf(type).map((part): Kind | undefined => {
    if (part.type === kept) return "present";
    const named =
      part.type === T.TSTypeReference && source.variableOf(part.typeName)?.defs[0]?.node;
    if (named && named.type === T.TSTypeParameter) return undefined;
    if (named && named.type === T.TSEnumDeclaration) return "present";
    if (named && named.type === T.TSTypeAliasDeclaration) {
      return kindOfType(source, named.typeAnnotation, kept, depth + 1);
    }
    if (
      /^TS(TypeReference|(Array|Tuple|Function)Type|TypeLiteral|ObjectKeyword)$/.test(part.type)
    ) {
      return "truthy";
    }
    if (part.type === T.TSLiteralType && part.literal.type === T.Literal && part.literal.value) {
      return "truthy";
    }
    return /^TS((String|Number|Boolean|BigInt)Keyword|LiteralType)$/.test(part.type)
      ? "present"
      : undefined;
  });
  if (kinds.includes(undefined)) return undefined;
  return kinds.includes("present") ? "present" : "truthy";
}

/** The function that a value is the result of, if its result does not depend on where that is put. */
export function plainCallee(
  source: Source,
  value: Node,
): { source: Source; fn: FunctionNode | ES.TSDeclareFunction } | undefined {
  if (value.type !== T.CallExpression) return undefined;
  const [only, ...overloads] = source.variableOf(value.callee)?.defs ?? [];
  if (overloads.length > 0) return undefined;
  const found =
    only?.node.type === T.TSDeclareFunction
      ? { source, fn: only.node }
      : definitionOf(source, value.callee, source.readImport);
  const resultType = found?.fn.returnType && found.source.text(found.fn.returnType);
  const parameterTypes = found?.fn.params
    .map((param) => found.source.text(param))
    .join()
    .split(/[^\w$]/);
  const isOpen = found?.fn.typeParameters?.params.some(
    ({ name }) => !parameterTypes?.includes(name.name) && (resultType?.includes(name.name) ?? true),
  );
  return isOpen ? undefined : found;
}

/** Such a result is never `undefined`, and may be anything else whatever its type says. */
function parsesText(expression: Node): boolean {
  const node = unwrap(expression);
  return (
    node.type === T.CallExpression &&
    node.arguments.length === 1 &&
    PARSES_TEXT.test(dottedName(node.callee))
  );
}

/** A cast only silences the compiler, and a lookup can miss whatever its type says. So for a callee's. */
function isClaim(source: Source, value: Node, depth = 0): boolean {
  if (value.type === T.TSAsExpression && makesObject(source, value)) return depth === 0;
  if (unwrap(value) !== value || parsesText(value)) return true;
  if (value.type === T.MemberExpression) return depth === 0 || value.computed;
  const constant = depth > 0 ? source.variableOf(value)?.defs[0]?.node : undefined;
  if (constant?.type === T.VariableDeclarator && constant.init && depth <= MAX_DEPTH) {
    return isClaim(source, constant.init, depth + 1);
  }
  const callee = depth < MAX_DEPTH ? plainCallee(source, value) : undefined;
  return (
    !!callee &&
    isFunction(callee.fn) &&
    !callee.fn.async &&
    returnedBy(callee.source, callee.fn).some((result) => isClaim(callee.source, result, depth + 1))
  );
}

/** What the types promise of the value: the checker's if there is one, or else those that are written down. */
function typedAs({ source, project }: Draft, cache: Cache, kept?: Node["type"]): Kind | undefined {
  const { fn, value, slot } = cache;
  const { strictNullChecks, strict } = project.options;
  const isStrict = strictNullChecks ?? strict ?? (project.typescript ?? 6) >= 6;
  if (!project.isTypeScript || !isStrict || isClaim(source, value)) return undefined;
  const typed = typeOf(source, value);
  const options = typed && (typed.type.isUnion() ? typed.type.types : [typed.type]);
  if (options?.every((part) => part.getSymbol() && !part.isLiteral() && !part.isTypeParameter())) {
    return "truthy";
  }
  const returned = castsOf(source, cache).length > 0 ? undefined : fn.returnType?.typeAnnotation;
  const isAwaited = fn.async && !holdsPromise(source, cache);
  const callee = plainCallee(source, value);
  const written =
    (callee && kindOfType(callee.source, callee.fn.returnType?.typeAnnotation, kept)) ??
    kindOfType(
      source,
      slot.key ? slotType(cache) : isAwaited ? argumentOf(returned, 0) : returned,
      kept,
    );
  // The checker knows better than a name what the name stands for.
  return options && written ? "present" : written;
}

/** The casts and `!` with which the function hands out a result. */
export function castsOf(source: Source, { fn, value }: Cache): Node[] {
  return returnedBy(source, fn).flatMap((result) => {
    const given = result.type === T.AwaitExpression ? result.argument : result;
    return /^TS/.test(given.type) && !contains(value, given) ? [given] : [];
  });
}

function isComputed(expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === T.ConditionalExpression) {
    return [node.consequent, node.alternate].every(isComputed);
  }
  if (node.type === T.CallExpression) return GIVES_PRIMITIVE.test(dottedName(node.callee));
  return /^(Binary|Update)Expression$|Literal$/.test(node.type) && !isNullish(node);
}

/** Whether the value is never `null` or `undefined`. */
export function isPresent(draft: Draft, cache: Cache): boolean {
  return (
    makesObject(draft.source, cache.value) ||
    isComputed(cache.value) ||
    typedAs(draft, cache) !== undefined
  );
}

/** A module is loaded once, so asking for it again could give nothing else. */
function loadsModule(source: Source, { value }: Cache): boolean {
  return unwrap(value).type === T.CallExpression && source.moduleOf(value) !== undefined;
}

/** Whether the work throws, ahead of the store, unless the result is truthy. */
function rejectsFalsy(source: Source, { value, local, work, store }: Cache): boolean {
  const name = local ?? value;
  const variable = source.variableOf(name);
  return work.some((step) => {
    if (step.type !== T.IfStatement || !isBefore(step, store)) return false;
    const { test, consequent } = step;
    return (
      test.type === T.UnaryExpression &&
      test.operator === "!" &&
      variable !== undefined &&
      source.variableOf(test.argument) === variable &&
      statementsIn(consequent).at(-1)?.type === T.ThrowStatement &&
      !source.isWrittenBetween(name, step.range[0], store.range[0])
    );
  });
}

/** Whether the code shows that a result can be falsy: by a type, or by how its own file works it out. */
export function showsFalsy(source: Source, cache: Cache): boolean {
  const value = source.constantValue(cache.value) ?? unwrapAwait(cache.value);
  const callee = plainCallee(source, value);
  const has = (type: Node | undefined, kinds: RegExp): boolean =>
    !!type && partsOf(type).some((part) => kinds.test(part.type));
  const results = [cache.fn, callee?.fn].map((fn) => fn?.returnType?.typeAnnotation);
  if (has(slotType(cache), /^TS(Number|Boolean)Keyword$/)) return true;
  if (results.some((type) => has(type, /^TS(Number|Boolean|Null|Undefined)Keyword$/))) return true;
  const isWorkedOut = (node: Node): boolean =>
    /^(Literal|(Binary|Update|Unary|Logical)Expression)$/.test(node.type) || isNullish(node);
  if (callee?.source !== source || !isFunction(callee.fn)) return isWorkedOut(value);
  return returnedBy(source, callee.fn).some(
    (result) =>
      !makesObject(source, result) &&
      !/^(Call|Await)Expression$/.test((source.constantValue(result) ?? unwrap(result)).type),
  );
}

/** Whether the value always passes the cache's own test, so that keeping every result changes nothing. */
export function alwaysFills(draft: Draft, cache: Cache): boolean {
  if (loadsModule(draft.source, cache) || rejectsFalsy(draft.source, cache)) return true;
  if (cache.filled === "defined" && parsesText(cache.value)) return true;
  const kept = KEPT_NULLISH[cache.filled];
  if (kept && typedAs(draft, cache, kept)) return true;
  if (cache.filled !== "truthy") return cache.filled === "entry" || isPresent(draft, cache);
  return makesObject(draft.source, cache.value) || typedAs(draft, cache) === "truthy";
}

export const FILL_TESTS: Record<Filled, string> = {
  entry: "() => true",
  truthy: "Boolean",
  present: "(result) => result != null",
  defined: "(result) => result !== undefined",
  nonNull: "(result) => result !== null",
};
