import { isBuiltin } from "node:module";
import { LISTS_ITEMS, STORES_ARGUMENT, TAKES_ALL_FIELDS } from "../knowledge/reflection";
import { definitionOf, traced } from "../project/definitions";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  contains,
  isClass,
  isFunction,
  keyName,
  lastName,
  outermost,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { boundBy, classNamed, mentionsOf, usesOfName, parameterFor } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import { type Source, thisOwner } from "../syntax/source";

interface Relative {
  source: Source;
  node: ClassNode;
}

interface Ancestry {
  bases: Relative[];
  /** A base class that is neither the project's nor the platform's. */
  unread: string | undefined;
}

const MAX_HOPS = 6;

function ancestryOf(source: Source, declared: ClassNode): Ancestry {
  const bases: Relative[] = [];
  for (let at: Relative = { source, node: declared }; at.node.superClass;) {
    const base = traced(at.source, at.node.superClass, source.readImport);
    if (base?.kind !== "code" || !isClass(base.node) || base.node.declare) {
      const isPlatform =
        base?.kind === "global" || (base?.kind === "package" && isBuiltin(base.module));
      return { bases, unread: isPlatform ? undefined : at.source.text(at.node.superClass) };
    }
    if (bases.some(({ node }) => node === base.node)) break;
    at = { source: base.source, node: base.node };
    bases.push(at);
  }
  return { bases, unread: undefined };
}

/** A class, and those of its file that extend it. */
function withSubclasses(source: Source, declared: ClassNode): ClassNode[] {
  const family = [declared];
  for (const { parent } of source.all(T.ClassBody)) {
    const base = parent.superClass && classNamed(source, parent.superClass);
    if (base && family.includes(base)) family.push(parent);
  }
  return family;
}

function selvesIn({ source, node }: Relative, part: Node = node): Node[] {
  return source.within(T.ThisExpression, part).filter((self) => thisOwner(self) === node.body);
}

/** The literal that a value is put in, or the call that takes the items out of a collection. */
function holderOf(value: Node): Node | undefined {
  const { parent } = outermost(value);
  if (parent?.type === T.ArrayExpression) return parent;
  if (parent?.type === T.Property || parent?.type === T.SpreadElement) return parent.parent;
  const access = accessOn(value);
  return access && LISTS_ITEMS.test(lastName(access) ?? "") ? callOf(access) : undefined;
}

/** Whether all the fields of an object are read at once where it stands, or where it goes from there. */
function takesAllFields(source: Source, value: Node, hops = 0, seen = new Set<Node>()): boolean {
  if (seen.has(value)) return false;
  seen.add(value);
  const { parent } = outermost(value);
  if (parent?.type === T.SpreadElement && parent.parent.type === T.ObjectExpression) return true;
  if (parent?.type === T.ForInStatement) return true;
  if (hops >= MAX_HOPS) return false;
  const goesOn = (into: Source, name: Node): boolean =>
    into.occurrences(name).some((use) => takesAllFields(into, use, hops + 1, seen));
  if (parent?.type === T.VariableDeclarator) {
    return parent.id.type === T.ObjectPattern
      ? parent.id.properties.at(-1)?.type === T.RestElement
      : goesOn(source, parent.id);
  }
  // What holds the object is printed or cloned with it.
  const holder = holderOf(value);
  if (holder) return takesAllFields(source, holder, hops + 1, seen);
  if (parent?.type === T.AssignmentExpression && !contains(parent.left, value)) {
    return goesOn(source, parent.left);
  }
  const routine = routineOf(value);
  if (isFunction(routine) && (parent === routine || parent?.type === T.ReturnStatement)) {
    return mentionsOf(source, routine)
      .flatMap((mention) => callOf(mention) ?? [])
      .some((made) => takesAllFields(source, made, hops + 1, seen));
  }
  const call = callTaking(value);
  if (!call) return false;
  if (TAKES_ALL_FIELDS.test(dottedName(call.callee))) return true;
  const collection = STORES_ARGUMENT.test(lastName(call.callee) ?? "") && receiverOf(call);
  if (collection && collection.type !== T.ThisExpression) return goesOn(source, collection);
  const callee = definitionOf(source, call.callee, source.readImport);
  const param = callee && parameterFor(callee.fn, call, value);
  return !!callee && !!param && goesOn(callee.source, boundBy(param));
}

/** The objects of a class that its file makes, or declares by their type. */
function instancesOf(source: Source, { id }: ClassNode): Node[] {
  return (id ? usesOfName(source, id) : []).flatMap(({ parent }) => {
    if (parent?.type === T.NewExpression) return [parent];
    const typed = parent?.type === T.TSTypeReference ? parent.parent.parent : undefined;
    return typed?.type === T.Identifier ? source.occurrences(typed) : [];
  });
}

/** Whether the objects of a class are copied, compared, printed or frozen whole, with every field. */
export function isTakenWhole(source: Source, declared: ClassNode): boolean {
  const family = withSubclasses(source, declared);
  const relatives = [
    ...family.map((node) => ({ source, node })),
    ...ancestryOf(source, declared).bases,
  ];
  return (
    relatives.some((each) => selvesIn(each).some((self) => takesAllFields(each.source, self))) ||
    family.some((node) => instancesOf(source, node).some((made) => takesAllFields(source, made)))
  );
}

/** Why a base class's constructor may call a method, which it does before the fields are initialised. */
export function baseCallDoubt(
  source: Source,
  { parent: method }: FunctionNode,
): string | undefined {
  if (method.type !== T.MethodDefinition || method.static) return undefined;
  const declared = method.parent.parent;
  const { bases, unread } = ancestryOf(source, declared);
  const own = withSubclasses(source, declared).map((node) => ({ source, node }));
  const membersOf = (relatives: Relative[]) =>
    relatives.flatMap((relative) =>
      relative.node.body.body.flatMap((member) =>
        "key" in member && !member.static ? { relative, member } : [],
      ),
    );
  const members = membersOf([...own, ...bases]);
  const pending = new Set(
    members.filter(({ relative, member }) => {
      const name = keyName(member.key, member.computed) ?? "";
      if (bases.includes(relative)) {
        return (
          name === "constructor" ||
          (member.type === T.PropertyDefinition && !isFunction(member.value))
        );
      }
      // An unknown constructor can call any method that it may know of.
      const isHidden = member.accessibility === "private" || /^(#|constructor$)/.test(name);
      return unread !== undefined && member.type === T.MethodDefinition && !isHidden;
    }),
  );
  for (const { relative, member } of pending) {
    if (member === method) {
      return unread === undefined
        ? "a base class's constructor may call the method before the field is initialised"
        : `the constructor of ${unread} may call the method before the field is initialised`;
    }
    for (const self of selvesIn(relative, member)) {
      const access = accessOn(self);
      const name = access && lastName(access);
      const isHandedOut =
        !access &&
        callTaking(self) &&
        bases.includes(relative) &&
        routineOf(self).parent === member;
      for (const next of members) {
        const isNamed = keyName(next.member.key, next.member.computed) === name;
        if (isNamed || isHandedOut || (access && name === undefined)) pending.add(next);
      }
    }
  }
  return undefined;
}
