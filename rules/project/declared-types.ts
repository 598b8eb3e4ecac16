import { BOX_TYPES, TRANSPARENT_TYPES } from "../knowledge/value-wrappers";
import { type ES, type Node, T, keyName } from "../syntax/ast";
import { typeName } from "../syntax/types";
import { type Term, type Tracing, type Value, agreed, weakRefTo } from "./values";

function referenced(tracer: Tracing, term: Term, type: ES.TSTypeReference): Value | undefined {
  const name = typeName(type) ?? "";
  const [first] = type.typeArguments?.params ?? [];
  if (first && TRANSPARENT_TYPES.test(name)) return tracer.at(term, first);
  if (first && name === "ReturnType") return tracer.resultOf(tracer.at(term, first));
  if (first && name === "WeakRef") return weakRefTo(tracer.at(term, first));
  const property = BOX_TYPES.get(name);
  if (first && property) return { kind: "box", property, content: tracer.at(term, first) };
  return tracer.at(term, type.typeName);
}

/** What a type says of its values: their class, their package, their members or their signature. */
export function declaredValue(tracer: Tracing, term: Term): Value | undefined {
  const { node } = term;
  switch (node.type) {
    case T.TSTypeReference:
      return referenced(tracer, term, node);
    case T.TSQualifiedName:
      return tracer.member(tracer.at(term, node.left), node.right.name);
    case T.TSTypeQuery:
      return tracer.at(term, node.exprName);
    case T.TSInterfaceHeritage:
      return tracer.at(term, node.expression);
    case T.TSTypeAliasDeclaration:
      return tracer.at(term, node.typeAnnotation);
    case T.TSIndexedAccessType: {
      const key = node.indexType.type === T.TSLiteralType ? node.indexType.literal : undefined;
      return tracer.member(tracer.at(term, node.objectType), key && keyName(key, true));
    }
    case T.TSUnionType:
      return agreed(
        node.types
          .filter(({ type }) => type !== T.TSUndefinedKeyword && type !== T.TSNullKeyword)
          .map((option) => tracer.at(term, option)),
      );
    case T.TSInterfaceDeclaration:
    case T.TSTypeLiteral:
    case T.TSIntersectionType:
    case T.TSFunctionType:
    case T.TSMethodSignature:
    case T.TSDeclareFunction:
    case T.TSEmptyBodyFunctionExpression:
      return term;
    default:
      return undefined;
  }
}

/** A member that has a type and no code: one of an interface, or an abstract one. */
export function declaredMember(
  tracer: Tracing,
  owner: Term,
  members: readonly Node[],
  name: string,
): Value | undefined {
  const member = members.find(
    (item) => "computed" in item && "key" in item && keyName(item.key, item.computed) === name,
  );
  switch (member?.type) {
    case T.TSMethodSignature:
      return tracer.at(owner, member);
    case T.TSAbstractMethodDefinition:
      return tracer.at(owner, member.value);
    case T.TSPropertySignature:
    case T.TSAbstractPropertyDefinition:
      return tracer.at(owner, member.typeAnnotation?.typeAnnotation);
    default:
      return undefined;
  }
}
