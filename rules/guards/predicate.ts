import type { Draft } from "../edits/draft";
import { insertionAbove } from "../edits/imports";
import { freeName } from "../edits/naming";
import { type Edit, applyEdits, inOrder, refuse } from "../edits/rewrite";
import {
  type ES,
  type Node,
  T,
  booleanValue,
  contains,
  isNullish,
  keyName,
  lastName,
  unwrap,
} from "../syntax/ast";
import { boundBy, constructorOf, functionOf, memberOf } from "../syntax/declarations";
import { capitalized, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { type GuardGroup, type OpeningGuard, skipCondition } from "./guards";

function declaredType(
  source: Source,
  { parameterUses: [use] }: OpeningGuard,
): { types: Node[]; isOptional: boolean } {
  const param = use && source.variableOf(use)?.identifiers[0];
  const type = param?.typeAnnotation?.typeAnnotation;
  return {
    types: type?.type === T.TSUnionType ? type.types : type ? [type] : [],
    isOptional: param?.optional === true,
  };
}

/** The runtime's own predicate, when it means exactly what the guard does. */
function readyPredicate(source: Source, guards: OpeningGuard[]): string | undefined {
  const [guard] = guards;
  const name = guard?.parameterUses[0]?.name;
  if (!guard || name === undefined) return undefined;
  const { core, skipsWhen } = skipCondition(guard);
  const tokens = source.code
    .getTokens(core)
    .map(({ value }) => (value === name ? "x" : value.replace("''", '""')));
  const shape = `${skipsWhen ? "" : "not "}${tokens.join("")}`;
  if (shape === "not x") return "isFalsy";
  if (shape === "not x?.trim()") return "isBlank";
  if (
    /^(x==(null|undefined)|not x!=(null|undefined)|x===null\|\|x===undefined|x===undefined\|\|x===null)$/.test(
      shape,
    )
  ) {
    return "isNullish";
  }
  const isTextOnly = guards.every((each) => {
    const { types } = declaredType(source, each);
    return (
      types.length > 0 && types.every(({ type }) => /^TS(String|Null|Undefined)Keyword$/.test(type))
    );
  });
  return isTextOnly && /^!x\|\|(!x\.trim\(\)|x\.trim\(\)===""|x\.trim\(\)\.length===0)$/.test(shape)
    ? "isBlank"
    : undefined;
}

/** `isEmpty` for `if (isEmpty(x)) return`, when passing it on can change nothing. */
function existingPredicate(source: Source, guard: OpeningGuard): string | undefined {
  const { core, skipsWhen } = skipCondition(guard);
  if (!skipsWhen || core.type !== T.CallExpression || core.callee.type !== T.Identifier) {
    return undefined;
  }
  const target = functionOf(source, core.callee);
  const isPlain =
    target?.type === T.FunctionDeclaration &&
    target.params.length === 1 &&
    target.params[0]?.type === T.Identifier &&
    !/\b(this|arguments)\b/.test(source.text(target));
  const [only, ...more] = core.arguments;
  return isPlain && only === guard.parameterUses[0] && more.length === 0
    ? core.callee.name
    : undefined;
}

function hiddenMembers(declared: ES.ClassDeclaration): Map<string | undefined, string | undefined> {
  const members = declared.body.body.flatMap((member) =>
    "accessibility" in member && "key" in member
      ? [[keyName(member.key, member.computed), member.accessibility] as const]
      : [],
  );
  const properties = (constructorOf(declared)?.params ?? []).flatMap((param) =>
    param.type === T.TSParameterProperty
      ? [[lastName(boundBy(param)), param.accessibility] as const]
      : [],
  );
  return new Map([...members, ...properties]);
}

/** The edits that let a condition stand outside its class. */
function accessEdits(draft: Draft, declared: ES.ClassDeclaration, core: Node): Edit[] {
  const { source, layout } = draft;
  const hidden = hiddenMembers(declared);
  if (source.within(T.PrivateIdentifier, core).length > 0) {
    refuse("a #private member cannot be read outside its class");
  }
  if (
    source.within(T.Super, core).length > 0 ||
    /\barguments\b|new\.target/.test(source.text(core))
  ) {
    refuse("the condition only makes sense inside the method");
  }
  return source.within(T.MemberExpression, core).flatMap((access) => {
    const name = lastName(access) ?? "";
    const accessibility = access.computed ? "public" : (hidden.get(name) ?? "public");
    const isOwn = access.object.type === T.ThisExpression;
    if (accessibility === "public" || (isOwn && accessibility === "protected")) return [];
    if (!isOwn || access.optional) refuse(`'${name}' cannot be read outside its class`);
    // TypeScript allows brackets on a private member, and still checks its type.
    return { range: [access.object.range[1], access.range[1]], text: `[${layout.quoted(name)}]` };
  });
}

function isBoolean(source: Source, node: Node): boolean {
  const field = memberOf(source, node);
  if (field?.type === T.PropertyDefinition && !field.optional) {
    const type = field.typeAnnotation?.typeAnnotation.type;
    return type ? type === T.TSBooleanKeyword : booleanValue(field.value) !== undefined;
  }
  if (node.type === T.LogicalExpression) {
    return isBoolean(source, node.left) && isBoolean(source, node.right);
  }
  if (node.type === T.UnaryExpression) return node.operator === "!";
  return node.type === T.BinaryExpression && /^([!=]==?|[<>]=?|in|instanceof)$/.test(node.operator);
}

function conditionText(draft: Draft, declared: ES.ClassDeclaration, guard: OpeningGuard): string {
  const { source, project } = draft;
  const { core, skipsWhen } = skipCondition(guard);
  const edits = accessEdits(draft, declared, core);
  const isEquality = core.type === T.BinaryExpression && /^[!=]==?$/.test(core.operator);
  if (isEquality && !skipsWhen) {
    const operator = source.code.getTokenAfter(core.left, ({ value }) => value === core.operator);
    const [start = 0] = operator?.range ?? [];
    edits.push({ range: [start, start + 1], text: core.operator.startsWith("=") ? "!" : "=" });
  }
  const text = applyEdits(source.text(core), inOrder(edits), core.range[0]);
  if (skipsWhen || isEquality) {
    return project.isTypeScript && !isBoolean(source, core) ? `Boolean(${text})` : text;
  }
  return /^(Identifier|(Member|Call|Chain)Expression)$/.test(core.type) ? `!${text}` : `!(${text})`;
}

/** `isDisposed` for `this._disposed`, `lacksEditor` for `!this.editor`. */
function nameFor(guard: OpeningGuard): string {
  const { core, skipsWhen } = skipCondition(guard);
  const isAbsence = core.type === T.BinaryExpression && isNullish(core.right);
  const subject = unwrap(isAbsence ? core.left : core);
  const holds = isAbsence ? core.operator.startsWith("=") !== skipsWhen : skipsWhen;
  const words = wordsOf(
    lastName(subject.type === T.CallExpression ? subject.callee : subject) ?? "",
  );
  if (isAbsence && subject.type === T.Identifier) return holds ? "isGiven" : "isMissing";
  if (words.length === 0 || (subject.type === T.Identifier && guard.parameterUses.length > 0)) {
    return "shouldSkip";
  }
  const isState =
    words[0] === "is" || /(ed|ing|ble|ive|mode|only|ready|open|empty)$/.test(words.at(-1) ?? "");
  const noun = words
    .filter((word, index) => index > 0 || !/^(is|has)$/.test(word))
    .map(capitalized)
    .join("");
  return (isState ? (holds ? "is" : "isNot") : holds ? "has" : "lacks") + noun;
}

function parameterList(
  draft: Draft,
  declared: ES.ClassDeclaration,
  guards: GuardGroup["guards"],
): string {
  const { source, project } = draft;
  const [{ holder, parameterUses, fn }] = guards;
  const name = parameterUses[0]?.name;
  if (!project.isTypeScript) return `(${name ?? ""})`;
  const isForeign = (node: Node): boolean =>
    node.type === T.TSThisType || source.variableOf(node)?.defs[0]?.node.type === T.TSTypeParameter;
  const parts = guards.map((guard) => declaredType(source, guard));
  const types = parts.flatMap((part) => part.types);
  if (name !== undefined && parts.some((part) => part.types.length === 0)) {
    refuse(`'${name}' has no type annotation`);
  }
  if ([holder.test, ...types].some((node) => source.find(node, isForeign))) {
    refuse("the condition involves a type parameter");
  }
  const texts = types.map((type) =>
    type.type === T.TSFunctionType ? `(${source.text(type)})` : source.text(type),
  );
  const union = [
    ...new Set([...texts, ...(parts.some(({ isOptional }) => isOptional) ? ["undefined"] : [])]),
  ];

  const usesThis = source.within(T.ThisExpression, holder.test).length > 0;
  const isStatic = "static" in fn.parent && fn.parent.static;
  const generics = usesThis && !isStatic ? declared.typeParameters : undefined;
  const applied = generics ? `<${generics.params.map((param) => param.name.name).join(", ")}>` : "";
  const self = `this: ${isStatic ? "typeof " : ""}${declared.id?.name ?? ""}${applied}`;
  const params = [
    ...(usesThis ? [self] : []),
    ...(name === undefined ? [] : [`${name}: ${union.join(" | ")}`]),
  ];
  const typeParameters = generics
    ? source.text(generics).replace(/(?<=[<,]\s*)((in|out)\s+)+/g, "")
    : "";
  return `${typeParameters}(${params.join(", ")}): boolean`;
}

/** Names the condition of a group of guards, writing a function for it above the class if need be. */
export function predicateFor(draft: Draft, { owner, guards }: GuardGroup): string {
  const { source, layout } = draft;
  const ready = readyPredicate(source, guards);
  if (ready) return draft.use(ready);
  const [first] = guards;
  const existing = existingPredicate(source, first);
  if (existing) return existing;
  const declared = owner.parent;
  if (declared?.type !== T.ClassDeclaration || !declared.id) {
    refuse("the class has no name to type a predicate with");
  }
  const isLocal = source.within(T.Identifier, first.holder.test).some((id) => {
    const origin = source.variableOf(id)?.identifiers[0];
    return origin && contains(first.fn.body, origin) && !contains(first.holder.test, origin);
  });
  if (isLocal) refuse("the condition only makes sense inside the method");
  const statement = declared.parent.type.startsWith("Export") ? declared.parent : declared;
  const start = insertionAbove(source, statement);
  const name = freeName(source, [nameFor(first), "shouldSkip"]);
  const newline = layout.eol + layout.indentAt(start);
  const lines = [
    `function ${name}${parameterList(draft, declared, guards)} {`,
    `${layout.unit}return ${conditionText(draft, declared, first)}${layout.semicolon}`,
    "}",
  ];
  draft.insert(start, lines.join(newline) + layout.eol + newline);
  // Two new predicates in one pass could pick the same name.
  draft.claim({ range: [0, 1] });
  return name;
}
