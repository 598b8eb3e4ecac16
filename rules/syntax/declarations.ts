import {
  type ClassNode,
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  functionName,
  isClass,
  isFunction,
  isWritten,
  keyName,
  lastName,
  outermost,
  routineOf,
  unwrap,
} from "./ast";
import { groupBy, memoized, pushTo } from "./collections";
import { type Source, isReassigned, thisOwner } from "./source";

export type Member = ES.MethodDefinition | ES.PropertyDefinition | ES.Property;

const membersOf = memoized((owner: ES.ClassBody | ES.ObjectExpression) => {
  const members = new Map<string | undefined, Member[]>();
  for (const member of owner.type === T.ClassBody ? owner.body : owner.properties) {
    if (
      member.type === T.MethodDefinition ||
      member.type === T.PropertyDefinition ||
      member.type === T.Property
    ) {
      pushTo(members, keyName(member.key, member.computed), member);
    }
  }
  return members;
});

/** The member of this name: the implementation, where there are overloads. */
export function memberNamed(
  owner: ES.ClassBody | ES.ObjectExpression,
  name: string,
): Member | undefined {
  return membersOf(owner).get(name)?.at(-1);
}

export function constructorOf(declared: ClassNode): FunctionNode | undefined {
  const value = memberNamed(declared.body, "constructor")?.value;
  return isFunction(value) ? value : undefined;
}

/** The expressions that a function returns. */
export function returnedBy(source: Source, fn: FunctionNode): Node[] {
  if (fn.body.type !== T.BlockStatement) return [fn.body];
  return source
    .within(T.ReturnStatement, fn.body)
    .flatMap((exit) => (exit.argument && routineOf(exit) === fn ? [exit.argument] : []));
}

/** The name that a parameter binds, under a default value or an accessibility modifier. */
export function boundBy(param: Node): Node {
  if (param.type === T.TSParameterProperty) return boundBy(param.parameter);
  return param.type === T.AssignmentPattern ? param.left : param;
}

export function classNamed(source: Source, name: Node): ClassNode | undefined {
  const declared = source.constantValue(name) ?? source.variableOf(name)?.defs[0]?.node;
  return isClass(declared) ? declared : undefined;
}

/** The declaration of the member in `this.member` or `Class.member`. */
export function memberOf(source: Source, path: Node): Member | undefined {
  const access = unwrap(path);
  const name = lastName(access);
  if (access.type !== T.MemberExpression || name === undefined) return undefined;
  const object = source.constantValue(access.object) ?? unwrap(access.object);
  const owner =
    object.type === T.ThisExpression
      ? thisOwner(object)
      : object.type === T.ObjectExpression
        ? object
        : classNamed(source, access.object)?.body;
  return owner && memberNamed(owner, name);
}

function withoutHook(value: Node): Node {
  const isHook = value.type === T.CallExpression && lastName(value.callee) === "useCallback";
  return isHook ? (value.arguments[0] ?? value) : value;
}

/** The function in this file that an expression stands for. */
export function functionOf(source: Source, expression: Node): FunctionNode | undefined {
  const value = unwrap(expression);
  if (isFunction(value)) return value;
  const variable = source.variableOf(value);
  const definition = variable?.defs.at(-1);
  if (variable && isFunction(definition?.node) && definition.node.id === definition.name) {
    return isReassigned(variable) ? undefined : definition.node;
  }
  const member = memberOf(source, value);
  if (member && source.occurrences(value).some(isWritten)) return undefined;
  const held = source.constantValue(value) ?? member?.value;
  const found = held && withoutHook(unwrap(held));
  return isFunction(found) ? found : undefined;
}

/** Where this file mentions a function: by its name, or the function itself when it is inline. */
export function mentionsOf(source: Source, fn: FunctionNode): Node[] {
  if (fn.type === T.FunctionDeclaration) return fn.id ? source.occurrences(fn.id) : [];
  let holder = outermost(fn).parent;
  if (holder && withoutHook(holder) === fn) holder = holder.parent;
  if (holder?.type === T.VariableDeclarator) return source.occurrences(holder.id);
  const isClassMember = holder?.parent?.type === T.ClassBody;
  if (!isClassMember && holder?.type !== T.Property) return [fn];
  const named = accessesTo(source, functionName(fn) ?? "", holder);
  return isClassMember ? named : [fn, ...named];
}

/** Whether a call is known to give a promise: the callee is `async`, or declared to return one. */
export function isDeclaredAsync(source: Source, call: ES.CallExpression): boolean {
  const declared = functionOf(source, call.callee) ?? source.variableOf(call.callee)?.defs[0]?.node;
  if (!isFunction(declared) && declared?.type !== T.TSDeclareFunction) return false;
  if (
    declared.params.some((param) => source.variableOf(param) === source.variableOf(call.callee))
  ) {
    return false;
  }
  const returned = declared.returnType ? source.text(declared.returnType.typeAnnotation) : "";
  return (declared.async && !declared.generator) || /^Promise<.*>$/s.test(returned);
}

export function importedModules(source: Source): string[] {
  const required = source
    .callsNamed("require")
    .filter((call) => call.callee.type === T.Identifier)
    .flatMap((call) => source.moduleOf(call) ?? []);
  const imported = source.code.ast.body.flatMap((node) =>
    node.type === T.ImportDeclaration ? node.source.value : [],
  );
  return [...imported, ...required];
}

const accessesByMember = memoized((source: Source) =>
  memoized((named: Node[]) => groupBy(named, (access) => memberOf(source, access))),
);

/** The accesses of this name that reach a member, or whose target this file does not show. */
function accessesTo(source: Source, name: string, member: Node | undefined): Node[] {
  return (
    accessesByMember(source)(source.membersNamed(name)).get(member as Member | undefined) ?? []
  );
}

/** Every access in the file that may be to the same field as this one. */
export function usesOfField(source: Source, path: Node): Node[] {
  const [field, name] = [memberOf(source, path), lastName(path) ?? ""];
  return [
    ...(field ? accessesTo(source, name, field) : []),
    ...accessesTo(source, name, undefined),
  ];
}

/** Where a name is used. That of a class stands for two variables, one inside it and one outside. */
export function usesOfName(source: Source, name: Node): Node[] {
  const { parent } = name;
  if (!isClass(parent) || parent.id !== name) return source.occurrences(name);
  return source.code
    .getDeclaredVariables(parent)
    .flatMap(({ references }) => references.map(({ identifier }) => identifier));
}

/** The parameter of a callee that gets the argument in which a value stands. */
export function parameterFor(
  callee: FunctionNode,
  call: ES.CallExpression | ES.NewExpression,
  value: Node,
): ES.Parameter | undefined {
  return callee.params[call.arguments.findIndex((argument) => contains(argument, value))];
}
