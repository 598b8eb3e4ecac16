import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  isWritten,
  lastName,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Form } from "./aspects";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

/** The parameters that callers pass, without TypeScript's `this`. */
export function parametersOf(fn: FunctionNode): ES.Parameter[] {
  return fn.params.filter((param) => lastName(param) !== "this");
}

/** The declarations in a function, outside these pieces of it, that the pieces refer to. */
export function declaredAround(source: Source, fn: FunctionNode, pieces: Node[]): Node[] {
  return pieces
    .flatMap((piece) => source.within(T.Identifier, piece))
    .flatMap((id) => source.variableOf(id)?.identifiers[0] ?? [])
    .filter((name) => name !== fn.id && contains(fn, name))
    .filter((name) => !pieces.some((piece) => contains(piece, name)));
}

/** Whether pieces of a function need nothing of its call but `this` and the arguments as they were given. */
export function canStandAlone(
  source: Source,
  fn: FunctionNode,
  pieces: Node[],
  { isFirst = false } = {},
): boolean {
  const needsCall = (node: Node): boolean =>
    /^(Super|MetaProperty|(Await|Yield)Expression)$/.test(node.type) ||
    (node.type === T.Identifier && node.name === "arguments");
  const isArgument = (name: Node): boolean =>
    fn.params.some((param) => contains(param, name)) &&
    (isFirst || !source.occurrences(name).some(isWritten));
  return (
    !pieces.some((piece) => source.find(piece, needsCall)) &&
    declaredAround(source, fn, pieces).every(isArgument)
  );
}

/** The annotation that gives a hook the `this` of its function. */
function thisParameter({ source }: Draft, fn: FunctionNode): string {
  const own = fn.params.find((param) => lastName(param) === "this");
  if (own) return source.text(own);
  const member = fn.parent;
  const owner = member.parent?.type === T.ClassBody ? member.parent.parent : undefined;
  if (!owner?.id) refuse("`this` has no type that can be written outside the function");
  if ("static" in member && member.static) return `this: typeof ${owner.id.name}`;
  const generics = owner.typeParameters?.params.map(({ name }) => name.name).join(", ");
  return `this: ${owner.id.name}${generics ? `<${generics}>` : ""}`;
}

/** A parameter as a hook repeats it. One that only holds a place needs no type. */
function repeated({ source, project }: Draft, fn: FunctionNode, param: Node, used: Node[]): string {
  const names = source.code
    .getDeclaredVariables(fn)
    .flatMap(({ identifiers }) => identifiers.filter((name) => contains(param, name)));
  if (!names.some((name) => used.includes(name))) {
    return `_${names[0]?.name.replace(/^_/, "") ?? ""}${project.isTypeScript ? ": unknown" : ""}`;
  }
  if (!names.every((name) => used.includes(name))) refuse("it needs a part of a parameter");
  if ("decorators" in param && param.decorators.length > 0) refuse("a parameter has a decorator");
  const isTyped = "typeAnnotation" in param && param.typeAnnotation !== undefined;
  const needsOthers = declaredAround(source, fn, [param]).length > 0;
  const isLiteralDefault = param.type === T.AssignmentPattern && param.right.type === T.Literal;
  const isTypedDefault = param.type === T.AssignmentPattern && param.left.typeAnnotation;
  if (needsOthers || (project.isTypeScript && !isTyped && !isTypedDefault && !isLiteralDefault)) {
    refuse("the type of a parameter cannot be written outside the function");
  }
  return source.text(param);
}

export interface Hook {
  /** The parts of the function that move into it. */
  pieces: Node[];
  /** Its own parameters, ahead of the function's. */
  leading?: string[];
  /** An expression, or else lines of statements. */
  body: string | string[];
  /** Whether the expression is its result. */
  returns: boolean;
  /** That of the line on which it starts. */
  indent: string;
}

/** A function for a decorator to call with the `this` and the arguments of each call. */
export function hookText(draft: Draft, { fn, member }: Form, hook: Hook): string {
  const { source, project, layout } = draft;
  const { pieces, leading = [], body, returns, indent } = hook;
  if (!canStandAlone(source, fn, pieces)) refuse("it needs more of the call than its arguments");
  const holds = (type: T): boolean => pieces.some((piece) => source.within(type, piece).length > 0);
  if (holds(T.PrivateIdentifier) && member && project.decorators === "legacy") {
    refuse("a legacy decorator cannot read a #private member");
  }
  const used = declaredAround(source, fn, pieces);
  const all = parametersOf(fn);
  const count = all.findLastIndex((param) => used.some((name) => contains(param, name))) + 1;
  const params = [
    ...leading,
    ...all.slice(0, count).map((each) => repeated(draft, fn, each, used)),
  ];
  // An arrow function that is wrapped where it stands shares its `this` with an arrow beside it.
  const isLexical = fn.type === T.ArrowFunctionExpression && !member;
  const needsThis = holds(T.ThisExpression) && !isLexical;
  if (needsThis && project.isTypeScript) params.unshift(thisParameter(draft, fn));
  const list = `(${params.join(", ")})`;
  if (typeof body === "string" && !needsThis) return `${list} => ${body}`;
  const lines =
    typeof body === "string" ? [`${returns ? "return " : ""}${body}${layout.semicolon}`] : body;
  const block = ["{", ...lines.map((line) => indent + layout.unit + line), `${indent}}`].join(
    layout.eol,
  );
  return needsThis ? `function ${list} ${block}` : `${list} => ${block}`;
}

/** Refuses to leave a parameter that only the aspect reads. `gone` tells the uses that move there. */
export function checkParametersStayUsed(
  draft: Draft,
  fn: FunctionNode,
  gone: (use: Node) => boolean,
): void {
  const { source } = draft;
  for (const param of parametersOf(fn)) {
    for (const { identifiers, name } of source.code.getDeclaredVariables(fn)) {
      const id = identifiers.find((each) => contains(param, each));
      const uses = id ? source.occurrences(id) : [];
      if (!id || uses.length === 0 || !uses.every(gone) || name.startsWith("_")) continue;
      refuse(`'${name}' would be left unused`);
    }
  }
}

/** Whether a hook for these pieces would list a parameter only to reach a later one. */
export function skipsParameter(source: Source, fn: FunctionNode, pieces: Node[]): boolean {
  const declared = declaredAround(source, fn, pieces);
  const read = parametersOf(fn).map((param) => declared.some((name) => contains(param, name)));
  return read.slice(0, read.lastIndexOf(true) + 1).includes(false);
}
