import {
  type ClassNode,
  type ES,
  type FunctionNode,
  type Node,
  T,
  isFunction,
  lastName,
  unwrap,
} from "./ast";
import { classNamed, memberNamed, memberOf } from "./declarations";
import type { Source } from "./source";

const MAX_ALIASES = 4;

function classOfType(source: Source, type: ES.TypeNode | undefined): ClassNode | undefined {
  if (type?.type === T.TSTypeReference) return classNamed(source, type.typeName);
  const options = type?.type === T.TSUnionType ? type.types : [];
  const [only, ...others] = options.filter(
    ({ type }) => type !== T.TSUndefinedKeyword && type !== T.TSNullKeyword,
  );
  return only && others.length === 0 ? classOfType(source, only) : undefined;
}

/** The class in this file of which a value is declared or made to be an instance. */
function classOfValue(source: Source, expression: Node, depth = 0): ClassNode | undefined {
  const value = unwrap(expression);
  if (value.type === T.NewExpression) return classNamed(source, value.callee);
  const member = memberOf(source, value);
  const field = member?.type === T.PropertyDefinition ? member : undefined;
  const annotation = (field ?? source.variableOf(value)?.identifiers[0])?.typeAnnotation;
  if (annotation) return classOfType(source, annotation.typeAnnotation);
  const held = field?.value ?? source.constantValue(value);
  return held && depth < MAX_ALIASES ? classOfValue(source, held, depth + 1) : undefined;
}

/** The method in this file that `object.method` most likely is. A subclass may override it. */
export function likelyMethodOf(source: Source, callee: Node): FunctionNode | undefined {
  const access = unwrap(callee);
  const owner = access.type === T.MemberExpression && classOfValue(source, access.object);
  const method = owner ? memberNamed(owner.body, lastName(access) ?? "")?.value : undefined;
  return isFunction(method) ? method : undefined;
}
