import { METHOD_GROUPS } from "../knowledge/value-wrappers";
import {
  type ClassNode,
  type ES,
  type Node,
  T,
  isClass,
  isFunction,
  keyName,
  lastName,
  unwrap,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { boundBy, constructorOf, memberNamed } from "../syntax/declarations";
import { type Source, thisOwner } from "../syntax/source";
import { declaredMember } from "./declared-types";
import type { Term, Tracing, Value } from "./values";

/** The assignments to properties of any object, by the property's name. */
const assignmentsIn = memoized((source: Source) =>
  groupBy(
    source.all(T.AssignmentExpression).flatMap(({ left, right }) => {
      const access = unwrap(left);
      return access.type === T.MemberExpression
        ? { name: lastName(access) ?? "", object: unwrap(access.object), value: right }
        : [];
    }),
    ({ name }) => name,
  ),
);

/** What a class or an object assigns to `this.name`. */
export function assignedTo(source: Source, owner: Node, name: string): Node[] {
  const isOwn = (object: Node): boolean =>
    object.type === T.ThisExpression
      ? thisOwner(object) === owner
      : object.type === T.Identifier &&
        [owner, owner.parent].includes(
          source.constantValue(object) ?? source.variableOf(object)?.defs[0]?.node ?? object,
        );
  return (assignmentsIn(source).get(name) ?? [])
    .filter(({ object }) => isOwn(object))
    .map(({ value }) => value);
}

/** `this.save = this.save.bind(this)` leaves the method as it is. */
function isRebinding(value: Node, name: string): boolean {
  const callee = value.type === T.CallExpression ? unwrap(value.callee) : undefined;
  return (
    callee?.type === T.MemberExpression &&
    lastName(callee) === "bind" &&
    lastName(callee.object) === name
  );
}

function ofClass(tracer: Tracing, owner: Term, node: ClassNode, name: string): Value | undefined {
  const member = memberNamed(node.body, name);
  if (member?.type === T.MethodDefinition && /^[gs]et$/.test(member.kind)) {
    const getter = node.body.body.find(
      (item): item is ES.MethodDefinition =>
        item.type === T.MethodDefinition &&
        item.kind === "get" &&
        keyName(item.key, item.computed) === name,
    );
    return tracer.resultOf(tracer.at(owner, getter?.value));
  }
  const injected = constructorOf(node)?.params.find(
    (param) => param.type === T.TSParameterProperty && lastName(boundBy(param)) === name,
  );
  const values = [
    ...(member?.value ? [member.value] : []),
    ...(injected ? [boundBy(injected)] : []),
    ...assignedTo(owner.source, node.body, name).filter((value) => !isRebinding(value, name)),
  ];
  if (!member && values.length === 0) {
    return (
      declaredMember(tracer, owner, node.body.body, name) ??
      tracer.member(tracer.at(owner, node.superClass), name)
    );
  }
  const type = member?.type === T.PropertyDefinition ? member.typeAnnotation : undefined;
  return tracer.best(tracer.oneOf(owner, values), () => tracer.at(owner, type?.typeAnnotation));
}

function ofObject(
  tracer: Tracing,
  owner: Term,
  node: ES.ObjectExpression,
  name: string,
): Value | undefined {
  const member = memberNamed(node, name);
  if (member?.type === T.Property && member.kind === "get") {
    return tracer.resultOf(tracer.at(owner, member.value));
  }
  const values = [
    ...(member?.value ? [member.value] : []),
    ...assignedTo(owner.source, node, name),
  ];
  if (values.length > 0) return tracer.oneOf(owner, values);
  const parts = [
    ...METHOD_GROUPS.flatMap((group) => memberNamed(node, group)?.value ?? []),
    ...node.properties.flatMap((item) => (item.type === T.SpreadElement ? item.argument : [])),
  ];
  for (const part of parts.reverse()) {
    const found = tracer.member(tracer.at(owner, part), name);
    if (found?.kind === "code" || found?.kind === "unread") return found;
  }
  return undefined;
}

/** A member of a class, of an object, of a type, or one that was put on a function. */
export function memberValue(tracer: Tracing, owner: Term, name: string): Value | undefined {
  const { node } = owner;
  if (isClass(node)) return ofClass(tracer, owner, node, name);
  if (node.type === T.ObjectExpression) return ofObject(tracer, owner, node, name);
  if (isFunction(node)) return tracer.oneOf(owner, assignedTo(owner.source, node, name));
  if (node.type === T.TSTypeLiteral) return declaredMember(tracer, owner, node.members, name);
  const isInterface = node.type === T.TSInterfaceDeclaration;
  const own = isInterface ? declaredMember(tracer, owner, node.body.body, name) : undefined;
  if (own) return own;
  const bases = isInterface ? node.extends : node.type === T.TSIntersectionType ? node.types : [];
  for (const base of bases) {
    const found = tracer.member(tracer.at(owner, base), name);
    if (found) return found;
  }
  return undefined;
}
