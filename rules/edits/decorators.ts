import { whyUnavailable } from "../project/project";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  isUndefined,
  lastName,
  routineOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { bindingHasEffects, isPrimitiveLiteral } from "../syntax/purity";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

export type Decoratable = ES.MethodDefinition | ES.PropertyDefinition;

/** The class member that a function is, if this project can put a decorator on it. */
export function decoratableMember({ project, source }: Draft, fn: FunctionNode): Decoratable {
  const member = fn.parent;
  const isMethod = member.type === T.MethodDefinition && member.kind === "method";
  const isArrowField =
    member.type === T.PropertyDefinition && fn.type === T.ArrowFunctionExpression;
  if (!isMethod && !isArrowField) refuse("only class methods can have a decorator");
  if (!project.decorators) refuse(whyUnavailable(project, "decorators"));
  if (fn.generator) refuse("a generator's body runs later than its call");
  if (bindingHasEffects(source, fn)) refuse("a default value runs code before the guard");
  if (project.decorators === "legacy") {
    if (isArrowField) refuse("legacy decorators cannot wrap an arrow field");
    if (member.key.type === T.PrivateIdentifier) {
      refuse("legacy decorators cannot wrap a #private method");
    }
    if (member.parent.parent.type === T.ClassExpression) {
      refuse("legacy decorators do not work in a class expression");
    }
    if (
      project.options.emitDecoratorMetadata &&
      member.decorators.length === 0 &&
      namesOwnTypes(source, fn)
    ) {
      refuse(
        "with emitDecoratorMetadata, the classes in the signature would be needed at load time",
      );
    }
  }
  return member;
}

/** Whether the compiler would write a class of this project into the method's metadata. */
function namesOwnTypes(source: Source, fn: FunctionNode): boolean {
  return [...fn.params, ...(fn.returnType ? [fn.returnType] : [])]
    .flatMap((part) => source.within(T.TSTypeReference, part))
    .filter(({ parent }) => parent.type === T.TSTypeAnnotation || parent.type === T.TSUnionType)
    .flatMap(({ typeName }) => source.within(T.Identifier, typeName).slice(0, 1))
    .some((name) => {
      const declared = source.variableOf(name)?.defs[0]?.node.type;
      return declared === T.ClassDeclaration || declared?.startsWith("Import");
    });
}

/** Adds a decorator below any that the member has, so that ours is the innermost. */
export function decorate(
  draft: Draft,
  member: Decoratable,
  call: string,
  comments: string[] = [],
): void {
  const { layout, source } = draft;
  const last = member.decorators.at(-1);
  const start = (last ? source.code.getTokenAfter(last) : member)?.range[0] ?? member.range[0];
  const newline = layout.eol + layout.indentAt(member.range[0]);
  // Above the method's own comments, so that its documentation stays the nearest.
  for (const comment of comments) draft.insert(layout.startWithComments(member), comment + newline);
  draft.insert(start, `@${call}${layout.startsLine(start) ? newline : " "}`);
  draft.claim(member);
}

export function decoratorCall(name: string, leading: string[], options: string[]): string {
  const args = [...leading, ...(options.length > 0 ? [`{ ${options.join(", ")} }`] : [])];
  return args.length > 0 ? `${name}(${args.join(", ")})` : name;
}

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

/** Without its guard's `return`, a method's inferred type must still cover what a skip gives. */
function checkInferredType(source: Source, fn: FunctionNode, exit: Node | undefined): void {
  const annotation = fn.returnType?.typeAnnotation;
  if (annotation?.type === T.TSTypePredicate) refuse("the method is a type guard");
  if (annotation || exit?.type === T.ThrowStatement) return;
  const others = returnsOf(source, fn).filter((node) => node !== exit);
  const skipped = resultOf(exit);
  const isCovered = skipped
    ? others.some((node) => node.argument && source.text(node.argument) === source.text(skipped))
    : others.every((node) => !resultOf(node)) || others.some((node) => !resultOf(node));
  if (!isCovered) refuse("the method needs a return type that includes what the guard returns");
}

/** The result type of a method, where it can be written outside the method. */
function portableResultType(source: Source, fn: FunctionNode): string | undefined {
  let type: Node | undefined = fn.returnType?.typeAnnotation;
  if (fn.async) type = type?.type === T.TSTypeReference ? type.typeArguments?.params[0] : undefined;
  const isPortable =
    type &&
    !source.find(
      type,
      (node) =>
        node.type === T.TSThisType ||
        source.variableOf(node)?.defs[0]?.node.type === T.TSTypeParameter,
    );
  return isPortable && type ? source.text(type) : undefined;
}

/** The decorator options that give a skipped call the guard's own result. */
export function skipOptions(draft: Draft, fn: FunctionNode, exit: Node | undefined): string[] {
  const { source, project, layout } = draft;
  if (project.isTypeScript) checkInferredType(source, fn, exit);
  const value = resultOf(exit);
  if (!value) return [];
  const isThrown = exit?.type === T.ThrowStatement;
  if (isPrimitiveLiteral(value) && !isThrown) return [`returns: ${source.text(value)}`];
  const usesCall =
    [T.ThisExpression, T.Super, T.AwaitExpression].some(
      (type) => source.within(type, value).length > 0,
    ) ||
    source.within(T.Identifier, value).some((id) => {
      const declared = source.variableOf(id)?.identifiers[0];
      return (
        lastName(id) === "arguments" ||
        (declared && contains(fn, declared) && !contains(value, declared))
      );
    });
  if (usesCall) refuse("the guard's result depends on the call");
  const text = layout.moved(value.range, layout.indentAt(fn.parent.range[0]));
  const body = text.startsWith("{") || value.type === T.SequenceExpression ? `(${text})` : text;
  if (isThrown) return [`throws: () => ${body}`];
  const isEmptyList = source.text(unwrap(value)) === "[]";
  if (!project.isTypeScript || isEmptyList) return [`returnsFresh: () => ${body}`];
  const type =
    portableResultType(source, fn) ??
    refuse("the type of the guard's result cannot be written outside the method");
  return [`returnsFresh: (): ${type} => ${body}`];
}
