import { type Decoratable, resultOf, returnsOf } from "../edits/decorators";
import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import {
  type ES,
  type Node,
  T,
  accessOn,
  booleanValue,
  callOf,
  callTaking,
  contains,
  isNullish,
  isUndefined,
  isWritten,
  lastName,
  rootOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { atomsOf } from "../syntax/conditions";
import { functionOf, memberOf } from "../syntax/declarations";
import { isConstant } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { isNarrowed, typeText } from "../syntax/types";
import type { OpeningGuard } from "./guards";

/** What getting past a guard tells the compiler about one variable or property path. */
interface Narrowing {
  path: Node;
  /** `present` only rules out null or undefined. `other` is anything that we cannot reproduce. */
  kind: "present" | "other";
}

function annotationOf(source: Source, path: Node): Node | undefined {
  const member = memberOf(source, path);
  const declared =
    member?.type === T.PropertyDefinition ? member : source.variableOf(path)?.identifiers[0];
  return declared?.typeAnnotation?.typeAnnotation;
}

function isOptional(source: Source, path: Node): boolean {
  const declared = memberOf(source, path) ?? source.variableOf(path)?.identifiers[0];
  return declared?.optional === true;
}

/** Whether a path's declared type is one that no test makes narrower in a way that matters. */
function hasPlainType(source: Source, path: Node): boolean {
  const type = annotationOf(source, path);
  const member = memberOf(source, path);
  if (!type) return member?.value?.type === T.Literal && !isNullish(member.value);
  const named =
    type.type === T.TSTypeReference
      ? source.variableOf(type.typeName)?.defs[0]?.node.type
      : undefined;
  const isPlain =
    /^TS(String|Number|Boolean|Any)Keyword$|^TS(Array|Function)Type$/.test(type.type) ||
    named === T.ClassDeclaration ||
    named === T.TSInterfaceDeclaration;
  return isPlain && !isOptional(source, path);
}

function isOpaqueCheck(source: Source, call: ES.CallExpression | ES.NewExpression): boolean {
  return functionOf(source, call.callee)?.returnType?.typeAnnotation.type !== T.TSBooleanKeyword;
}

function isEquality(node: Node): boolean {
  return node.type === T.BinaryExpression && /^[!=]==?$/.test(node.operator);
}

function narrowings(source: Source, { holder, wraps }: OpeningGuard): Narrowing[] {
  const found: Narrowing[] = [];
  for (const { subject, truthy } of atomsOf(holder.test, wraps)) {
    const isCompound = subject.type === T.LogicalExpression || subject.type === T.BinaryExpression;
    source.find(subject, (node) => {
      const isPath =
        node.type === T.MemberExpression || (node.type === T.Identifier && source.variableOf(node));
      if (
        !isPath ||
        callOf(node) ||
        rootOf(node).type === T.CallExpression ||
        isConstant(source, node)
      ) {
        return false;
      }
      const [access, taker] = [accessOn(node), callTaking(node)];
      if (access) {
        const isDiscriminant =
          !callOf(access) &&
          !/^(length|size)$/.test(lastName(access) ?? "") &&
          !accessOn(access) &&
          (access === subject || isEquality(access.parent));
        if (access.optional) {
          found.push({ path: node, kind: truthy && !isCompound ? "present" : "other" });
        } else if (isDiscriminant && !hasPlainType(source, node)) {
          found.push({ path: node, kind: "other" });
        }
      } else if (taker) {
        if (isOpaqueCheck(source, taker)) found.push({ path: node, kind: "other" });
      } else if (isCompound || truthy) {
        const isOrdering = subject.type === T.BinaryExpression && /^[<>]=?$/.test(subject.operator);
        if (!isOrdering) found.push({ path: node, kind: node === subject ? "present" : "other" });
      }
      return false;
    });
  }
  return found;
}

/** The uses of a path in the guarded work that may depend on the guard's narrowing. */
function dependentUses(
  source: Source,
  { fn, holder }: OpeningGuard,
  { path, kind }: Narrowing,
): Node[] {
  return source.occurrences(path).filter((use) => {
    if (!contains(fn.body, use) || contains(holder.test, use) || isWritten(use)) return false;
    // A property is not narrowed inside a callback in the first place.
    if (path.type === T.MemberExpression && routineOf(use) !== fn) return false;
    const isSafe = accessOn(use)?.optional === true || use.parent?.type === T.TSNonNullExpression;
    if (kind === "present" && isSafe) return false;
    const narrowed = isNarrowed(source, use);
    if (narrowed !== undefined) {
      return narrowed && !/^(true|false)$/.test(typeText(source, use) ?? "");
    }
    return kind === "other"
      ? !/^TS(String|Number|Boolean)Keyword$|^TSArrayType$/.test(
          annotationOf(source, path)?.type ?? "",
        ) || isOptional(source, path)
      : !hasPlainType(source, path);
  });
}

/** The parameter's type without what the guard rules out. */
function presentType(source: Source, guard: OpeningGuard, param: ES.Identifier): string {
  const type =
    param.typeAnnotation?.typeAnnotation ?? refuse(`'${param.name}' has no type annotation`);
  const compared = source
    .within(T.BinaryExpression, guard.holder.test)
    .filter(({ operator }) => operator.length === 3)
    .flatMap(({ left, right }) => [left, right].map(unwrap).filter(isNullish));
  const rulesOut = (isUndefinedType: boolean): boolean =>
    compared.length === 0 || compared.some((value) => isUndefined(value) === isUndefinedType);
  const parts = type.type === T.TSUnionType ? type.types : [type];
  const isFalsyLiteral = (part: Node): boolean =>
    part.type === T.TSLiteralType &&
    (booleanValue(part.literal) === false || /^(0|""|'')$/.test(source.text(part)));
  if (
    parts.some(isFalsyLiteral) ||
    (parts.length > 1 && parts.some((part) => part.type === T.TSBooleanKeyword)) ||
    type.type === T.TSUnknownKeyword
  ) {
    refuse(`the guard narrows '${param.name}' in a way that an overload cannot express`);
  }
  const kept = parts.filter((part) =>
    part.type === T.TSUndefinedKeyword
      ? !rulesOut(true)
      : part.type !== T.TSNullKeyword || !rulesOut(false),
  );
  if (param.optional && !rulesOut(true)) refuse(`the guard lets an absent '${param.name}' through`);
  const isFunctionType = (part: Node): boolean => part.type === T.TSFunctionType && kept.length > 1;
  const text = kept
    .map((part) => (isFunctionType(part) ? `(${source.text(part)})` : source.text(part)))
    .join(" | ");
  return kept.length < parts.length || param.optional ? text : `NonNullable<${text}>`;
}

/** Keeps the old signature for callers as an overload, and narrows the one that the body sees. */
function addOverload(
  draft: Draft,
  guard: OpeningGuard,
  member: Decoratable,
  params: ES.Identifier[],
): void {
  const { source, layout } = draft;
  const { fn } = guard;
  const hasOverloads = member.parent.body.some(
    (other) =>
      other !== member &&
      other.type === T.MethodDefinition &&
      source.text(other.key) === source.text(member.key) &&
      other.static === member.static,
  );
  if (member.type !== T.MethodDefinition || hasOverloads || member.computed) {
    refuse("the body needs the guard's narrowing, and an overload cannot be added here");
  }
  if (
    fn.params.some(
      (param) =>
        param.decorators.length > 0 || source.within(T.AssignmentPattern, param).length > 0,
    )
  ) {
    refuse("the body needs the guard's narrowing, and an overload cannot repeat default values");
  }
  const givesValue = returnsOf(source, fn).some(resultOf);
  if (!fn.returnType && givesValue) {
    refuse("the method needs a return type before it can have an overload");
  }
  for (const param of params) {
    if (source.occurrences(param).some(isWritten)) refuse(`'${param.name}' is reassigned`);
    const isAfterOptional = fn.params
      .slice(0, fn.params.indexOf(param))
      .some((other) => other.type === T.Identifier && other.optional && !params.includes(other));
    if (isAfterOptional) refuse(`'${param.name}' follows an optional parameter`);
    draft.replace(param.range, `${param.name}: ${presentType(source, guard, param)}`);
  }
  const modifiers = [member.accessibility, member.static && "static", member.override && "override"]
    .filter(Boolean)
    .map((word) => `${String(word)} `);
  const signature = layout.text.slice(member.key.range[0], fn.body.range[0]).trimEnd();
  const result = fn.returnType ? "" : fn.async ? ": Promise<void>" : ": void";
  const newline = layout.eol + layout.indentAt(member.range[0]);
  draft.insert(
    member.range[0],
    `${modifiers.join("")}${signature}${result}${layout.semicolon}${newline}`,
  );
}

/** Keeps a method's body compiling once its guard no longer narrows types for it. */
export function preserveNarrowing(
  draft: Draft,
  guard: OpeningGuard,
  member: Decoratable,
  allowsAssertions: boolean,
): void {
  const { source } = draft;
  const params = new Set<ES.Identifier>();
  const asserted = new Set<Node>();
  for (const narrowing of narrowings(source, guard)) {
    const { path, kind } = narrowing;
    const uses = dependentUses(source, guard, narrowing);
    if (uses.length === 0) continue;
    const label = `'${source.text(path)}'`;
    if (kind === "other") refuse(`the body may rely on how the guard narrows ${label}`);
    const param = guard.fn.params.find(
      (candidate) => candidate === source.variableOf(path)?.identifiers[0],
    );
    if (param?.type === T.Identifier) params.add(param);
    else if (!allowsAssertions) {
      refuse(`the body needs ${label} narrowed (see the allowNonNullAssertions option)`);
    } else for (const use of uses) asserted.add(use);
  }
  for (const use of asserted) {
    const isShorthand = use.parent?.type === T.Property && use.parent.shorthand;
    draft.insert(use.range[1], isShorthand ? `: ${source.text(use)}!` : "!");
  }
  if (params.size > 0) addOverload(draft, guard, member, [...params]);
}
