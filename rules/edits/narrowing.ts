import { definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  contains,
  isNullish,
  isWritten,
  lastName,
  receiverOf,
  rootOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { atomsOf } from "../syntax/conditions";
import { functionOf, memberOf } from "../syntax/declarations";
import { isConstant } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { isNarrowed, typeText } from "../syntax/types";
import type { Form } from "./aspects";
import type { Draft } from "./draft";
import type { Opening } from "./opening-guard";
import { addOverload, narrowParameter } from "./overloads";
import { refuse } from "./rewrite";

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

/** The object of a call such as `node.isLeaf()`, which may be declared as `this is Leaf`. */
function narrowedReceiver(source: Source, call: ES.CallExpression): Node | undefined {
  const receiver = receiverOf(call);
  const declared = receiver && definitionOf(source, call.callee, source.readImport)?.fn;
  const mayNarrow = declared
    ? declared.returnType?.typeAnnotation.type === T.TSTypePredicate
    : call.arguments.length === 0 && lastName(call.callee) !== "trim";
  return mayNarrow ? receiver : undefined;
}

function isEquality(node: Node): boolean {
  return node.type === T.BinaryExpression && /^[!=]==?$/.test(node.operator);
}

function narrowings(source: Source, { holder, wraps }: Opening): Narrowing[] {
  const found: Narrowing[] = [];
  for (const { subject, truthy } of atomsOf(holder.test, wraps)) {
    const isCompound = subject.type === T.LogicalExpression || subject.type === T.BinaryExpression;
    source.find(subject, (node) => {
      const receiver = node.type === T.CallExpression && narrowedReceiver(source, node);
      if (receiver) found.push({ path: receiver, kind: "other" });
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

/** Whether the work takes a path out of its object by destructuring, which keeps the narrowing. */
function isDestructured(source: Source, fn: Node, path: Node): boolean {
  const value = unwrap(path);
  if (value.type !== T.MemberExpression) return false;
  const takesIt = (pattern: ES.ObjectPattern): boolean => {
    const { parent } = pattern;
    const from =
      parent.type === T.VariableDeclarator ? parent.init : "right" in parent && parent.right;
    return (
      !!from &&
      source.keyOf(from) === source.keyOf(value.object) &&
      pattern.properties.some(
        (item) => item.type === T.Property && lastName(item.key) === lastName(value),
      )
    );
  };
  return (
    source.within(T.ObjectPattern, fn).some(takesIt) || isDestructured(source, fn, value.object)
  );
}

/** The uses of a path in the guarded work that may depend on the guard's narrowing. */
function dependentUses(source: Source, { fn, holder }: Opening, { path, kind }: Narrowing): Node[] {
  const uses =
    path.type === T.ThisExpression ? source.within(T.ThisExpression, fn) : source.occurrences(path);
  return uses.filter((use) => {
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

/** Keeps a function's body compiling once its guard no longer narrows types for it. */
export function preserveNarrowing(
  draft: Draft,
  guard: Opening,
  { member }: Form,
  allowsAssertions: boolean,
  /** Whether a wrapper adds `null` and `undefined` to its first parameter, as under a ready predicate. */
  widensFirst = false,
): void {
  const { source } = draft;
  const params = new Set<ES.Identifier>();
  const asserted = new Set<Node>();
  for (const narrowing of narrowings(source, guard)) {
    const { path, kind } = narrowing;
    const label = `'${source.text(path)}'`;
    if (
      isDestructured(source, guard.fn, path) &&
      (kind === "other" || !hasPlainType(source, path))
    ) {
      refuse(`the body destructures ${label}, as the guard has narrowed it`);
    }
    const uses = dependentUses(source, guard, narrowing);
    if (uses.length === 0) continue;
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
  if (params.size === 0) return;
  const [first] = params;
  if (member?.type === T.MethodDefinition) addOverload(draft, guard, member, [...params]);
  else if (!member && widensFirst && first && first === guard.fn.params[0] && !first.optional) {
    narrowParameter(draft, guard, first);
  } else refuse("the body needs the guard's narrowing, and only a method can have an overload");
}
