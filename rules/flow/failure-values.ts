// Signs that a call gives its failure as a value: in how its result is used, and in its type.
import { RESULT } from "../knowledge/promises";
import type { Term, Value } from "../project/values";
import {
  type Node,
  T,
  accessOn,
  callTaking,
  keyName,
  lastName,
  outermost,
  receiverOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { awaitedTypeParts, typeName } from "../syntax/types";

function receiverOfValue(value: Node): Node | undefined {
  const { parent } = outermost(value);
  if (parent?.type === T.AssignmentExpression) return parent.left;
  return parent?.type === T.VariableDeclarator ? parent.id : undefined;
}

function takes(target: Node | null | undefined, name: RegExp): boolean {
  if (target?.type === T.ArrayPattern) return target.elements.some((item) => takes(item, name));
  if (target?.type === T.ObjectPattern) {
    return target.properties.some((item) => item.type === T.Property && takes(item.key, name));
  }
  return target?.type === T.Identifier && name.test(target.name);
}

/** `const { data, error } = await query()`: what hands its errors back does not throw them. */
export function returnsItsError(value: Node): boolean {
  return takes(receiverOfValue(value), RESULT.error);
}

/** `reply.state === "failed"` */
function isComparedToOutcome(field: Node | undefined): boolean {
  const comparison = field && outermost(field).parent;
  return (
    comparison?.type === T.BinaryExpression &&
    RESULT.outcome.test(stringValue(comparison.right) ?? "")
  );
}

/** Whether the code asks a result if it is a failure: `reply.error`, `isLeft(reply)`. */
export function isTestedForFailure(source: Source, value: Node): boolean {
  const isTest = (use: Node): boolean => {
    const asked = accessOn(use) ?? callTaking(use)?.callee;
    const isTaken =
      receiverOfValue(use)?.type !== T.Identifier && takes(receiverOfValue(use), RESULT.test);
    const name = asked ? (lastName(asked) ?? "") : "";
    return (
      isTaken ||
      isComparedToOutcome(accessOn(use)) ||
      (RESULT.test.test(name) && (!!accessOn(use) || name.startsWith("is")))
    );
  };
  const holder = receiverOfValue(value);
  return (
    isTest(value) || (holder?.type === T.Identifier && source.occurrences(holder).some(isTest))
  );
}

/** The objects of a file whose awaited replies it asks for a failure. */
const testedClientsIn = memoized(
  (source: Source) =>
    new Set(
      source.all(T.AwaitExpression).flatMap((wait) => {
        const call = unwrap(wait.argument);
        const client = call.type === T.CallExpression ? receiverOf(call) : undefined;
        const isTested =
          client && client.type !== T.ThisExpression && isTestedForFailure(source, wait);
        return isTested ? source.keyOf(client) : [];
      }),
    ),
);

/** A client that gives one failure as a value gives all of them so. */
export function isOfTestedClient(source: Source, work: Node): boolean {
  const call = unwrap(work);
  const client = call.type === T.CallExpression && receiverOf(call);
  return !!client && testedClientsIn(source).has(source.keyOf(client));
}

const MAX_ALIASES = 4;

function isResultType(source: Source, type: Node | undefined, depth = 0): boolean {
  if (!type || depth > MAX_ALIASES) return false;
  const holds = (part: Node | undefined): boolean => isResultType(source, part, depth + 1);
  switch (type.type) {
    case T.TSTypeReference: {
      const name = typeName(type) ?? "";
      if (name === "Promise") return holds(type.typeArguments?.params[0]);
      const declared = source.variableOf(type.typeName)?.defs[0]?.node;
      // In `send<Result>()`, the name stands for any type.
      return declared?.type !== T.TSTypeParameter && (RESULT.type.test(name) || holds(declared));
    }
    case T.TSTypeAliasDeclaration:
      return holds(type.typeAnnotation);
    case T.TSUnionType:
      return type.types.some(holds);
    case T.TSInterfaceDeclaration:
    case T.TSTypeLiteral:
      return (type.type === T.TSTypeLiteral ? type.members : type.body.body).some(
        (member) =>
          member.type === T.TSPropertySignature &&
          RESULT.error.test(keyName(member.key, member.computed) ?? ""),
      );
    default:
      return false;
  }
}

/** The type that a function or a signature is declared to return. */
export function returnTypeOf(callee: Value | undefined): Term | undefined {
  const known = callee?.kind === "given" ? callee.declared : callee;
  if (known?.kind !== "code" || !("returnType" in known.node)) return undefined;
  const type = known.node.returnType?.typeAnnotation;
  return type && { ...known, node: type };
}

/** Whether the type of what a call gives has room for a failure, by the syntax or by the checker. */
export function isTypedAsResult(place: Term, callee: Value | undefined): boolean {
  const declared = returnTypeOf(callee);
  if (declared && isResultType(declared.source, declared.node)) return true;
  return awaitedTypeParts(place.source, place.node).some(
    ({ name, properties }) =>
      RESULT.type.test(name) || properties.some((property) => RESULT.error.test(property)),
  );
}
