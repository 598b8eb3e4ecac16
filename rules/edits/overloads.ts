import {
  type ES,
  type Node,
  T,
  booleanValue,
  isNullish,
  isUndefined,
  isWritten,
  unwrap,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { partsOf } from "../syntax/types";
import { isDirective } from "./directives";
import type { Draft } from "./draft";
import type { Opening } from "./opening-guard";
import { refuse } from "./rewrite";
import { resultOf, returnsOf } from "./skip-results";

/** The parameter's type without what the guard rules out. */
function presentType(source: Source, guard: Opening, param: ES.Identifier): string {
  const type =
    param.typeAnnotation?.typeAnnotation ?? refuse(`'${param.name}' has no type annotation`);
  const compared = source
    .within(T.BinaryExpression, guard.holder.test)
    .filter(({ operator }) => operator.length === 3)
    .flatMap(({ left, right }) => [left, right].map(unwrap).filter(isNullish));
  const rulesOut = (isUndefinedType: boolean): boolean =>
    compared.length === 0 || compared.some((value) => isUndefined(value) === isUndefinedType);
  const parts = partsOf(type);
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

export function narrowParameter(draft: Draft, guard: Opening, param: ES.Identifier): void {
  const { source } = draft;
  if (source.occurrences(param).some(isWritten)) refuse(`'${param.name}' is reassigned`);
  draft.replace(param.range, `${param.name}: ${presentType(source, guard, param)}`);
}

/** Keeps the old signature for callers as an overload, and narrows the one that the body sees. */
export function addOverload(
  draft: Draft,
  guard: Opening,
  member: ES.MethodDefinition,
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
  const isGoverned = source.code.getCommentsBefore(member).some(isDirective);
  if (hasOverloads || member.computed || isGoverned) {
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
    const isAfterOptional = fn.params
      .slice(0, fn.params.indexOf(param))
      .some((other) => other.type === T.Identifier && other.optional && !params.includes(other));
    if (isAfterOptional) refuse(`'${param.name}' follows an optional parameter`);
    narrowParameter(draft, guard, param);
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
