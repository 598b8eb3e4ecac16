import { cycleMates } from "../project/import-cycles";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  booleanValue,
  contains,
  isBefore,
  isUndefined,
  lastName,
  rootOf,
  routineOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import { isConstant, isPrimitiveLiteral } from "../syntax/purity";
import { type Source, isReassigned } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

/** The `return` or `throw` of a guard. A guard that wraps the work has none. */
export function exitOf(
  holder: ES.IfStatement,
  wraps: boolean,
): ES.ReturnStatement | ES.ThrowStatement | undefined {
  if (holder.alternate) refuse("the guard has an `else`");
  if (wraps) return undefined;
  const [only, ...more] = statementsIn(holder.consequent);
  const isExit = only?.type === T.ReturnStatement || only?.type === T.ThrowStatement;
  return isExit && more.length === 0 ? only : refuse("the guard does more than leave");
}

export function returnsOf(source: Source, fn: FunctionNode): ES.ReturnStatement[] {
  return source.within(T.ReturnStatement, fn.body).filter((node) => routineOf(node) === fn);
}

export function resultOf(exit: Node | undefined): Node | undefined {
  const value =
    exit?.type === T.ReturnStatement || exit?.type === T.ThrowStatement ? exit.argument : undefined;
  return value && !isUndefined(value) ? value : undefined;
}

/** What a skipped call gives or throws. In an async function, a promise that is settled at once adds nothing. */
function skipOf(fn: FunctionNode, exit: Node | undefined): { value?: Node; isThrown: boolean } {
  const result = resultOf(exit);
  const isThrown = exit?.type === T.ThrowStatement;
  const call = fn.async && !isThrown && result?.type === T.CallExpression ? result : undefined;
  const callee = call && dottedName(call.callee);
  if (callee !== "Promise.resolve" && callee !== "Promise.reject") {
    return { ...(result && { value: result }), isThrown };
  }
  const [value] = call?.arguments ?? [];
  return { ...(value && !isUndefined(value) && { value }), isThrown: callee === "Promise.reject" };
}

/** The primitive type that an expression has whatever its operands are. */
export function primitiveTypeOf(node: Node): string | undefined {
  if (node.type === T.Literal && !("regex" in node)) {
    return node.value === null ? "null" : typeof node.value;
  }
  if (node.type === T.TemplateLiteral) return "string";
  if (node.type === T.MemberExpression) return lastName(node) === "length" ? "number" : undefined;
  if (node.type === T.UnaryExpression) {
    return node.operator === "!" ? "boolean" : node.operator === "-" ? "number" : undefined;
  }
  if (node.type === T.LogicalExpression) {
    const left = primitiveTypeOf(node.left);
    return left === primitiveTypeOf(node.right) ? left : undefined;
  }
  if (node.type !== T.BinaryExpression) return undefined;
  if (/^([!=]==?|[<>]=?|in|instanceof)$/.test(node.operator)) return "boolean";
  return /^[-*/%]$/.test(node.operator) ? "number" : undefined;
}

/** Whether the results that remain give a method the type that it had with this one. */
function isInferredAlike(source: Source, fn: FunctionNode, exit: Node | undefined): boolean {
  const { value: skipped } = skipOf(fn, exit);
  const others = returnsOf(source, fn)
    .filter((node) => node !== exit)
    .map(resultOf);
  if (!skipped) {
    const last = exit && statementsIn(fn.body).at(-1);
    const fallsOff =
      last?.type === T.ExpressionStatement || (last?.type === T.IfStatement && !last.alternate);
    return others.length === 0 || others.includes(undefined) || fallsOff;
  }
  // A lone test of a parameter would be inferred as a type guard.
  const [only] = others.length === 1 && booleanValue(skipped) !== undefined ? others : [];
  const isParameter = (node: Node): boolean => source.variableOf(node)?.defs[0]?.node === fn;
  if (only && source.find(only, isParameter) && !/^[^=]*[<>]/.test(source.text(only))) return false;
  const type = primitiveTypeOf(skipped);
  const alike = others.filter((other) => other && type && primitiveTypeOf(other) === type);
  return (
    others.some((other) => other && source.text(other) === source.text(skipped)) ||
    alike.some((other) => other && !isPrimitiveLiteral(other)) ||
    // A lone `true` is widened to `boolean`.
    (booleanValue(skipped) !== undefined && alike.length > 0 && alike.length === others.length)
  );
}

/** Beside another result `"done"` keeps its type, and alone it is a `string`. */
function leavesLoneLiteral(source: Source, skipped: Node | undefined, others: Node[]): boolean {
  const [first, ...rest] = others.map(resultOf);
  if (!first || !/^(string|number)$/.test(primitiveTypeOf(first) ?? "")) return false;
  const isSame = (other: Node | undefined): boolean =>
    !!other && source.text(other) === source.text(first);
  return isPrimitiveLiteral(first) && rest.every(isSame) && !isSame(skipped);
}

function awaitedType(fn: FunctionNode): Node | undefined {
  const type = fn.returnType?.typeAnnotation;
  if (!fn.async) return type;
  return type?.type === T.TSTypeReference ? type.typeArguments?.params[0] : undefined;
}

function checkOverloads(source: Source, fn: FunctionNode, member: ES.MethodDefinition): void {
  const returned = ({ returnType }: { returnType: Node | undefined }): string =>
    returnType ? source.text(returnType) : fn.async ? ": Promise<void>" : ": void";
  const differs = member.parent.body.some(
    (other) =>
      other.type === T.MethodDefinition &&
      other.static === member.static &&
      source.text(other.key) === source.text(member.key) &&
      returned(other.value) !== returned(fn),
  );
  if (differs) refuse("an overload may have no room for the result of a skipped call");
}

/** Without its guard's `return`, a function must still compile, and have room for what a skip gives. */
function checkResultType(
  source: Source,
  fn: FunctionNode,
  exit: Node | undefined,
  isDecorated: boolean,
): void {
  const { value, isThrown } = skipOf(fn, exit);
  const others = returnsOf(source, fn).filter((node) => node !== exit);
  if (fn.returnType?.typeAnnotation.type === T.TSTypePredicate) {
    refuse("the function is a type guard");
  }
  if (isThrown) return;
  if (fn.parent.type === T.MethodDefinition) checkOverloads(source, fn, fn.parent);
  if (fn.returnType) {
    const type = source.text(awaitedType(fn) ?? fn.returnType);
    const needsReturn = !/^(any|undefined)$|(^|\|\s*)void(\s*\||$)/.test(type);
    if (exit && others.length === 0 && needsReturn) refuse("the guard has the only `return`");
  } else if (
    (isDecorated || value?.type === T.ThisExpression) &&
    !isInferredAlike(source, fn, exit)
  ) {
    refuse("the method needs a return type that includes what the guard returns");
  } else if (leavesLoneLiteral(source, value, others)) {
    refuse("the function needs a return type, or its one literal result would be widened");
  }
}

function isPortable(source: Source, node: Node): boolean {
  return !source.find(
    node,
    (part) =>
      part.type === T.TSThisType ||
      source.variableOf(part)?.defs[0]?.node.type === T.TSTypeParameter,
  );
}

/** Whether a name has its one value by the time that a function is defined. */
export function isSettledBefore(source: Source, value: Node, fn: FunctionNode): boolean {
  const root = rootOf(value);
  const variable = source.variableOf(root);
  const declared = variable?.defs[0]?.node;
  if (!variable || !declared) return /^(NaN|Infinity|Number\.[A-Z_]+)$/.test(source.text(value));
  if (declared.type.startsWith("Import")) {
    return cycleMates(source.file, source.code.text).length === 0;
  }
  const isFixed = declared.type === T.TSEnumDeclaration || !!source.constantValue(root);
  return (
    isFixed &&
    !isReassigned(variable) &&
    isBefore(declared, fn) &&
    routineOf(declared) === routineOf(fn)
  );
}

function isNamedConstant(source: Source, value: Node, fn: FunctionNode): boolean {
  const declared = source.variableOf(rootOf(value))?.defs[0]?.node.type ?? "";
  const isFixed =
    declared.startsWith("Import") || (declared && value.type === T.MemberExpression)
      ? isConstant(source, value)
      : true;
  return isFixed && isSettledBefore(source, value, fn);
}

function dependsOnCall(source: Source, fn: FunctionNode, value: Node): boolean {
  return (
    [T.ThisExpression, T.Super, T.AwaitExpression].some(
      (type) => source.within(type, value).length > 0,
    ) ||
    source.within(T.Identifier, value).some((id) => {
      const declared = source.variableOf(id)?.identifiers[0];
      return (
        id.name === "arguments" ||
        (declared && contains(fn, declared) && !contains(value, declared))
      );
    })
  );
}

/** The options that give a skipped call the guard's own result. */
export function skipOptions(
  draft: Draft,
  { fn, member }: { fn: FunctionNode; member: Node | undefined },
  exit: Node | undefined,
): string[] {
  const { source, project, layout } = draft;
  if (project.isTypeScript) checkResultType(source, fn, exit, !!member);
  const { value, isThrown } = skipOf(fn, exit);
  if (!value) return isThrown ? refuse("the guard throws no error") : [];
  // A wrapper does not know the `this` of an arrow function.
  const knowsThis = !!member || fn.type !== T.ArrowFunctionExpression;
  if (value.type === T.ThisExpression && !isThrown && knowsThis) return ["returnsThis: true"];
  if (dependsOnCall(source, fn, value) || !isPortable(source, value)) {
    refuse("the guard's result depends on the call");
  }
  const text = layout.moved(value.range, layout.indentAt(fn.range[0]));
  const body = text.startsWith("{") || value.type === T.SequenceExpression ? `(${text})` : text;
  if (isThrown && !member) {
    refuse("the `throw` reads better in place than ahead of a wrapped function");
  }
  if (isThrown) return [`throws: () => ${body}`];
  const plain = unwrap(value);
  if (isPrimitiveLiteral(plain)) return [`returns: ${text}`];
  if (plain.type === T.Identifier || plain.type === T.MemberExpression) {
    return isNamedConstant(source, plain, fn)
      ? [`returns: ${text}`]
      : refuse(`'${text}' may have another value when the function is defined`);
  }
  const isWork =
    plain.type === T.CallExpression &&
    plain.arguments.length > 0 &&
    !/^(Promise|Object|Array)\./.test(text);
  if (isWork) refuse("the guard does more than leave");
  if (!project.isTypeScript || source.text(plain) === "[]") return [`returnsFresh: () => ${body}`];
  const type = awaitedType(fn);
  const mayBePromise =
    fn.async &&
    /^(Call|New|Conditional|Logical)/.test(plain.type) &&
    !/^new (?!Promise)/.test(text);
  if (!type || !isPortable(source, type) || mayBePromise) {
    refuse("the type of the guard's result cannot be written outside the function");
  }
  return [`returnsFresh: (): ${source.text(type)} => ${body}`];
}
