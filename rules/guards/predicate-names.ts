import { primitiveTypeOf } from "../edits/skip-results";
import { DENIALS, NAMES_STATE, NEEDS_QUALIFIER, OPPOSITES } from "../knowledge/guard-names";
import {
  type ES,
  type Node,
  T,
  isNullish,
  lastName,
  receiverOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { atomOf } from "../syntax/conditions";
import { functionOf, memberOf } from "../syntax/declarations";
import { capitalized, wordsOf } from "../syntax/names";
import { isConstant } from "../syntax/purity";
import type { Source } from "../syntax/source";

const MAX_WORDS = 5;

/** Whether a value is a boolean, where its declaration says so or otherwise. */
export function isBoolean(source: Source, expression: Node): boolean | undefined {
  const node = unwrap(expression);
  if (node.type === T.LogicalExpression) {
    const sides = [node.left, node.right].map((side) => isBoolean(source, side));
    return sides.includes(false) ? false : sides.includes(undefined) ? undefined : true;
  }
  const primitive = primitiveTypeOf(node);
  if (primitive) return primitive === "boolean";
  const member = memberOf(source, node);
  const fn = node.type === T.CallExpression ? functionOf(source, node.callee) : undefined;
  const declared =
    member?.type === T.PropertyDefinition ? member : source.variableOf(node)?.identifiers[0];
  const annotation =
    fn?.returnType ??
    declared?.typeAnnotation ??
    (member?.type === T.MethodDefinition ? member.value.returnType : undefined);
  if (annotation) {
    return annotation.typeAnnotation.type === T.TSBooleanKeyword && !declared?.optional;
  }
  const value =
    declared?.parent.type === T.VariableDeclarator ? declared.parent.init : member?.value;
  return value?.type === T.Literal ? typeof value.value === "boolean" : undefined;
}

/** A statement about something, and the opposite one. */
type Claim = [holds: string, fails: string];

function claimOf(verb: string, words: string[]): Claim | undefined {
  if (
    words.length === 0 ||
    words.some((word) => Object.hasOwn(DENIALS, word) || /^(not?|get)$/.test(word))
  ) {
    return undefined;
  }
  const rest = words.map(capitalized).join("");
  return [verb + rest, OPPOSITES[verb + rest] ?? `${DENIALS[verb] ?? ""}${rest}`];
}

/** `text.trim()`, or its length. */
function isTrimmed(expression: Node, isParameter: (node: Node) => boolean): boolean {
  const node = unwrap(expression);
  if (node.type === T.MemberExpression) {
    return lastName(node) === "length" && isTrimmed(node.object, isParameter);
  }
  const receiver =
    node.type === T.CallExpression && lastName(node.callee) === "trim" && receiverOf(node);
  return !!receiver && isParameter(receiver);
}

function comparisonClaim(
  source: Source,
  { left, right }: ES.BinaryExpression,
  isParameter: (node: Node) => boolean,
): Claim | undefined {
  const subject = wordsOf(lastName(left) ?? "");
  const value = stringValue(right) ?? (isConstant(source, right) ? lastName(right) : undefined);
  if (left.type === T.UnaryExpression && left.operator === "typeof") {
    if (value !== "undefined") return claimOf("is", wordsOf(value ?? ""));
    const present = claimOf("has", wordsOf(lastName(left.argument) ?? ""));
    return present && [present[1], present[0]];
  }
  if (value === "" && isTrimmed(left, isParameter)) return ["isBlank", "isNotBlank"];
  if (value === "" && isParameter(left)) return ["isEmpty", "isNotEmpty"];
  const words = wordsOf(value ?? "");
  if (words.length === 0) return undefined;
  const noun = subject.slice(NEEDS_QUALIFIER.test(subject.at(-1) ?? "") ? -2 : -1);
  return claimOf("is", NAMES_STATE.test(words.at(-1) ?? "") ? words : [...words, ...noun]);
}

function claimAbout(
  source: Source,
  subject: Node,
  isParameter: (node: Node) => boolean,
): Claim | undefined {
  if (subject.type === T.BinaryExpression) {
    const claim = /^[!=]==?$/.test(subject.operator)
      ? comparisonClaim(source, subject, isParameter)
      : undefined;
    return claim && (subject.operator.startsWith("=") ? claim : [claim[1], claim[0]]);
  }
  if (isParameter(subject)) return ["isGiven", "isMissing"];
  if (isTrimmed(subject, isParameter)) return ["isNotBlank", "isBlank"];
  const isCall = subject.type === T.CallExpression;
  const path = isCall ? unwrap(subject.callee) : subject;
  const name = lastName(path) ?? "";
  if (path.type === T.MemberExpression && /^(length|size)$/.test(name)) {
    return isParameter(path.object)
      ? ["isNotEmpty", "isEmpty"]
      : claimOf("has", wordsOf(lastName(path.object) ?? ""));
  }
  if (path.type === T.MemberExpression && /^(value|current)$/.test(name)) {
    return claimAbout(source, unwrap(path.object), isParameter);
  }
  const words = wordsOf(name);
  const [first = "", ...rest] = words;
  // What a call asks depends on its arguments, which a name would leave out.
  if (isCall && !subject.arguments.every(isParameter)) return undefined;
  if (Object.hasOwn(DENIALS, first)) return claimOf(first, rest);
  if (isCall) return undefined;
  if (NAMES_STATE.test(words.at(-1) ?? "")) return claimOf("is", words);
  // A boolean that is named like a thing or an order, such as `cache`, says neither "is" nor "has".
  return isBoolean(source, subject) ? undefined : claimOf("has", words);
}

function phrasesFor(
  source: Source,
  test: Node,
  truthy: boolean,
  isParameter: (node: Node) => boolean,
): string | undefined {
  const atom = atomOf(test, truthy);
  const { subject } = atom;
  if (subject.type !== T.LogicalExpression) {
    const isAbsence =
      test.type === T.BinaryExpression && isNullish(test.right) && !isParameter(subject);
    const claim = isAbsence
      ? claimOf("has", wordsOf(lastName(subject) ?? ""))
      : claimAbout(source, subject, isParameter);
    return claim?.[atom.truthy ? 0 : 1];
  }
  const [left, right] = [subject.left, subject.right].map((side) =>
    phrasesFor(source, side, atom.truthy, isParameter),
  );
  if (left === undefined || right === undefined) return undefined;
  const joint = (subject.operator === "&&") === atom.truthy ? "And" : "Or";
  if (
    left === right ||
    (joint === "Or" &&
      /^is(Missing|Empty|NotString)(OrNotString)?$/.test(left) &&
      /^is(Empty|Blank)$/.test(right))
  ) {
    return right;
  }
  const verb = /^[a-z]+/.exec(left)?.[0] ?? "";
  const sharesVerb = right.startsWith(verb) && !left.startsWith(`${verb}Not`);
  return left + joint + capitalized(sharesVerb ? right.slice(verb.length) : right);
}

/** `isDisposed` for `this._disposed`, `lacksEditor` for `!this.editor`. Nothing if no short name says it all. */
export function nameOfCondition(
  source: Source,
  test: Node,
  truthy: boolean,
  parameterUses: Node[],
): string | undefined {
  const isParameter = (node: Node): boolean => parameterUses.includes(unwrap(node));
  const name = phrasesFor(source, test, truthy, isParameter);
  return name !== undefined && wordsOf(name).length <= MAX_WORDS ? name : undefined;
}
