import type { Draft } from "../edits/draft";
import { type OpeningGuard, declaredTypes } from "../edits/opening-guard";
import { refuse } from "../edits/rewrite";
import {
  type ES,
  type Node,
  T,
  contains,
  isNullish,
  isUndefined,
  stringValue,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { namesTypeParameter } from "./check-text";
import type { Checks } from "./checks";

/** The first use of each parameter that a check reads. Copies agree in their order. */
export function parametersRead({ parameterUses }: OpeningGuard): ES.Identifier[] {
  return parameterUses.filter((use) => use === parameterUses.find(({ name }) => name === use.name));
}

/** The members of a parameter's type, if all copies declare the same and it can be written elsewhere. */
function sharedType(source: Source, checks: Checks, index: number): string[] | undefined {
  const [first, ...others] = checks.map((check) => {
    const parameterUses = parametersRead(check).slice(index);
    const { types, isOptional } = declaredTypes(source, { ...check, parameterUses });
    const isBound = (type: Node): boolean =>
      namesTypeParameter(source, type) ||
      /\bthis\b/.test(source.text(type)) ||
      source
        .within(T.Identifier, type)
        .some((id) => contains(check.fn, source.variableOf(id)?.identifiers[0] ?? source.code.ast));
    const texts = types.map((type) =>
      /^TS(Function|Constructor|Conditional)Type$/.test(type.type) &&
      (isOptional || types.length > 1)
        ? `(${source.text(type)})`
        : source.text(type),
    );
    const isUsable = types.length > 0 && !types.some(isBound);
    const declared = parameterUses[0] && source.variableOf(parameterUses[0])?.identifiers[0];
    const hasDefault = declared?.parent.type === T.AssignmentPattern;
    const parts = new Set([...texts, ...(isOptional ? ["undefined"] : [])]);
    if (hasDefault) parts.delete("undefined");
    return isUsable ? [...parts] : undefined;
  });
  return others.every((parts) => parts?.join() === first?.join()) ? first : undefined;
}

/** The parameters of a function that makes the check. */
export function parameterList({ source, project }: Draft, checks: Checks): string {
  return parametersRead(checks[0])
    .map(({ name }, index) => {
      if (!project.isTypeScript) return name;
      const type =
        sharedType(source, checks, index) ??
        refuse(`'${name}' has no one type that a function could take`);
      return `${name}: ${type.join(" | ")}`;
    })
    .join(", ");
}

/** The result type that narrows the checked parameter as the check itself does, if there is one. */
export function assertionOf({ source }: Draft, checks: Checks): string | undefined {
  const [{ holder, parameterUses }] = checks;
  const { test } = holder;
  const isTested = (node: Node): node is ES.Identifier => parameterUses.some((use) => use === node);
  if (test.type === T.UnaryExpression && test.operator === "!" && isTested(test.argument)) {
    return `asserts ${test.argument.name}`;
  }
  if (test.type !== T.BinaryExpression) return undefined;
  const { left, operator, right } = test;
  const all = sharedType(source, checks, 0) ?? [];
  if (left.type === T.UnaryExpression && left.operator === "typeof" && isTested(left.argument)) {
    const type = /^(string|number|boolean|bigint|symbol)$/.exec(stringValue(right) ?? "")?.[0];
    const fits = all.some((part) => [type, "unknown", "any"].includes(part));
    return type && fits && operator === "!=="
      ? `asserts ${left.argument.name} is ${type}`
      : undefined;
  }
  if (!isTested(left) || !isNullish(right) || !/^===?$/.test(operator)) return undefined;
  const absent =
    operator === "==" ? ["null", "undefined"] : [isUndefined(right) ? "undefined" : "null"];
  const hidesAbsence = declaredTypes(source, checks[0]).types.some((type) => {
    const named =
      type.type === T.TSTypeReference && source.variableOf(type.typeName)?.defs[0]?.node.type;
    const isObject = named === T.TSInterfaceDeclaration || named === T.ClassDeclaration;
    return (
      !isObject && !/Keyword$|^TS(Literal|Array|Function)Type$|^TSTypeLiteral$/.test(type.type)
    );
  });
  const present = all.filter((part) => !absent.includes(part));
  if (hidesAbsence) {
    const type = present.join(" | ");
    return `asserts ${left.name} is ${absent.length > 1 ? `NonNullable<${type}>` : `Exclude<${type}, ${absent.join()}>`}`;
  }
  return present.length > 0 && present.length < all.length
    ? `asserts ${left.name} is ${present.join(" | ")}`
    : undefined;
}
