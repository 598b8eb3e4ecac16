import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { MAKES_OBJECT, PROMISE_LINK } from "../knowledge/caches";
import { definitionOf } from "../project/definitions";
import { type Node, T, alwaysJumps, contains, isFunction, lastName, unwrap } from "../syntax/ast";
import { returnedBy } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { typeName, typeOf } from "../syntax/types";
import type { Cache } from "./caches";
import type { Filled } from "./slots";

const MAX_DEPTH = 2;

/** Whether an expression is a promise that reports all its failures by rejecting. */
export function onlyRejects(source: Source, expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === T.NewExpression) return lastName(node.callee) === "Promise";
  if (node.type !== T.CallExpression) return node.type === T.ImportExpression;
  const callee = unwrap(node.callee);
  if (callee.type === T.MemberExpression && PROMISE_LINK.test(lastName(callee) ?? "")) {
    return onlyRejects(source, callee.object);
  }
  return (
    definitionOf(source, callee, source.readImport)?.fn.async ?? dottedName(callee) === "fetch"
  );
}

/** Whether an expression is an object by the way that it is made. */
function makesObject(source: Source, expression: Node, depth = 0): boolean {
  const node = source.constantValue(expression) ?? unwrap(expression);
  if (/^(New|Object|Array|Class|Import)Expression$|^JSX/.test(node.type) || isFunction(node))
    return true;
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
    found.source.within(T.ReturnStatement, body).every(({ argument }) => argument);
  return (
    async ||
    (givesValue() &&
      returnedBy(found.source, found.fn).every((result) =>
        makesObject(found.source, result, depth + 1),
      ))
  );
}

function partsOf(type: Node): Node[] {
  return type.type === T.TSUnionType ? type.types : [type];
}

const isAbsent = ({ type }: Node): boolean => /^TS(Null|Undefined)Keyword$/.test(type);

function argumentOf(type: Node | null | undefined, index: number): Node | undefined {
  return type && "typeArguments" in type ? type.typeArguments?.params[index] : undefined;
}

/** The type that the slot is declared to hold. */
function slotType({ home: { declaration, initial }, slot }: Cache): Node | undefined {
  const named = declaration?.type === T.VariableDeclarator ? declaration.id : declaration;
  const type = named?.typeAnnotation?.typeAnnotation;
  return slot.key ? (argumentOf(type, 1) ?? argumentOf(initial, 1)) : type;
}

export function holdsPromise(source: Source, cache: Cache): boolean {
  const [type, value] = [slotType(cache), unwrap(cache.value)];
  const isLink = value.type === T.CallExpression && PROMISE_LINK.test(lastName(value.callee) ?? "");
  return (
    isLink ||
    onlyRejects(source, value) ||
    (!!type && partsOf(type).some((part) => typeName(part) === "Promise"))
  );
}

/** What the types promise of the value: the checker's if there is one, or else those that are written down. */
function typedAs({ source, project }: Draft, cache: Cache): "object" | "present" | undefined {
  const { strictNullChecks, strict } = project.options;
  const isStrict = strictNullChecks ?? strict ?? (project.typescript ?? 6) >= 6;
  // A cast only silences the compiler, and a lookup can miss whatever its type says.
  const isClaim = unwrap(cache.value) !== cache.value || cache.value.type === T.MemberExpression;
  if (!project.isTypeScript || !isStrict || isClaim) return undefined;
  const type = typeOf(source, cache.value)?.type;
  const options = type && (type.isUnion() ? type.types : [type]);
  if (options?.every((part) => part.getSymbol() && !part.isLiteral() && !part.isTypeParameter())) {
    return "object";
  }
  const returned = cache.fn.returnType?.typeAnnotation;
  const isAwaited = cache.fn.async && !holdsPromise(source, cache);
  const written = cache.slot.key ? slotType(cache) : undefined;
  const parts = [written ?? (isAwaited ? argumentOf(returned, 0) : returned) ?? []]
    .flat()
    .flatMap(partsOf);
  const isObject = (part: Node): boolean => {
    const declared =
      part.type === T.TSTypeReference && source.variableOf(part.typeName)?.defs[0]?.node;
    if (declared && /^TS(TypeParameter|EnumDeclaration)$/.test(declared.type)) return false;
    if (declared && declared.type === T.TSTypeAliasDeclaration) {
      return partsOf(declared.typeAnnotation).every((inner) => inner !== part && isObject(inner));
    }
    return /^TS(TypeReference|(Array|Tuple|Function)Type|TypeLiteral|ObjectKeyword)$/.test(
      part.type,
    );
  };
  const isPrimitive = (part: Node): boolean =>
    /^TS(String|Number|Boolean|BigInt)Keyword$/.test(part.type);
  if (parts.length === 0) return undefined;
  // The checker knows better than a name what the name stands for.
  if (!options && parts.every(isObject)) return "object";
  return parts.every((part) => isObject(part) || isPrimitive(part)) ? "present" : undefined;
}

/** Whether the value always passes the cache's own test, so that keeping every result changes nothing. */
export function alwaysFills(draft: Draft, cache: Cache): boolean {
  const { filled, value } = cache;
  if (filled === "entry" || makesObject(draft.source, value)) return true;
  const isComputed = /^(Binary|Update)Expression$|^TemplateLiteral$/.test(unwrap(value).type);
  const typed = typedAs(draft, cache);
  return typed === "object" || (filled !== "truthy" && (isComputed || typed === "present"));
}

export const FILL_TESTS: Record<Filled, string> = {
  entry: "() => true",
  truthy: "Boolean",
  present: "(result) => result != null",
  defined: "(result) => result !== undefined",
  nonNull: "(result) => result !== null",
};

/** The slot's type without `null` and `undefined`, where the value alone would not have that type. */
export function typeToKeep(draft: Draft, cache: Cache): string | undefined {
  const { source } = draft;
  const declared = slotType(cache);
  const parts = declared ? partsOf(declared).filter((part) => !isAbsent(part)) : [];
  const text = parts.map((part) => source.text(part)).join(" | ");
  const { value } = cache;
  const own =
    value.type === T.NewExpression
      ? source.text(value.callee) + (value.typeArguments ? source.text(value.typeArguments) : "")
      : value.type === T.TSAsExpression && source.text(value.typeAnnotation);
  if (!declared || text === "" || own === text || value.type === T.ImportExpression)
    return undefined;
  if (text.includes("\n") && !cache.fn.returnType) refuse("the function needs a return type");
  const isOptional =
    cache.home.declaration?.type === T.PropertyDefinition && cache.home.declaration.optional;
  if (cache.filled === "entry") return source.text(declared);
  const mayBeAbsent = isOptional || parts.length < partsOf(declared).length;
  const isPresent = makesObject(source, value) || typedAs(draft, cache) !== undefined;
  return !cache.hasEmptyResult && (!mayBeAbsent || isPresent) ? text : undefined;
}

/** Refuses to leave an import or a type unused, which the compiler or a linter would then report. */
export function checkTypesStayUsed({ source }: Draft, { home }: Cache, written: string): void {
  const { declaration } = home;
  const orphan = (declaration ? source.within(T.Identifier, declaration) : []).find((id) => {
    const isType = /^TS(TypeReference|QualifiedName|TypeQuery)$/.test(id.parent.type);
    const uses = isType ? source.occurrences(id) : [];
    const isExported =
      source.variableOf(id)?.defs[0]?.node.parent?.type === T.ExportNamedDeclaration;
    return (
      uses.length > 0 &&
      !isExported &&
      !written.split(/[^\w$]/).includes(id.name) &&
      uses.every((use) => declaration && contains(declaration, use))
    );
  });
  if (orphan) refuse(`'${orphan.name}' would be left unused`);
}
