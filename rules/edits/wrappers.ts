import { definitionOf } from "../project/definitions";
import { escaped, filesHolding, wholeWord } from "../project/text-search";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  accessOn,
  ancestry,
  callTaking,
  contains,
  functionName,
  isFunction,
  isWritten,
  lastName,
  outermost,
  statementsIn,
} from "../syntax/ast";
import { isTopLevel } from "../syntax/components";
import { boundBy, mentionsOf, parameterFor } from "../syntax/declarations";
import { exportsOf } from "../syntax/exports";
import { isPrimitiveLiteral } from "../syntax/purity";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { checkNeedsNoHoisting, isRecursive } from "./hoisting";
import { knows } from "./outside-mentions";
import { isComponentOrHook } from "./react";
import { refuse } from "./rewrite";
import { resultOf, returnsOf } from "./skip-results";

const MAX_HOPS = 2;
export const READS_A_NAME = /\.name\b|\{\s*name\b/;

/** The statement or field that makes a function. */
export function makerOf(fn: FunctionNode): Node {
  const around =
    fn.type === T.FunctionDeclaration ? [fn] : [...ancestry(fn)].map(([parent]) => parent);
  const maker = around.find(({ type }) => /(Statement|Declaration|Definition)$/.test(type));
  if (!maker || (maker !== fn && isFunction(maker))) {
    refuse("the function has no statement of its own");
  }
  return maker.parent?.type.startsWith("Export") ? maker.parent : maker;
}

/** Whether a function is, or is made in, one that runs again for each render. */
export function isRendered(source: Source, fn: Node): boolean {
  for (let at: Node | undefined = fn; at; at = at.parent) {
    if (!isFunction(at)) continue;
    if (isComponentOrHook(source, at)) return true;
    if (at !== fn && source.within(T.JSXOpeningElement, at).some((tag) => !contains(fn, tag))) {
      return true;
    }
  }
  return false;
}

function usesThis(source: Source, fn: FunctionNode): boolean {
  return fn.type !== T.ArrowFunctionExpression && source.within(T.ThisExpression, fn).length > 0;
}

function isShorthandMethod({ parent }: FunctionNode): boolean {
  return parent.type === T.Property && parent.method;
}

export function callsOwnName(source: Source, fn: FunctionNode): boolean {
  return !!fn.id && source.occurrences(fn.id).some((use) => contains(fn, use));
}

function readsName(source: Source, value: Node, hops: number): boolean {
  const access = accessOn(value);
  if (access) return lastName(access) === "name";
  const { parent } = outermost(value);
  if (/^(ArrayExpression|VariableDeclarator)$/.test(parent?.type ?? "")) {
    return READS_A_NAME.test(source.code.text);
  }
  const call = hops < MAX_HOPS ? callTaking(value) : undefined;
  const callee = call && definitionOf(source, call.callee, source.readImport);
  const param = callee && parameterFor(callee.fn, call, value);
  return (
    !!callee &&
    !!param &&
    callee.source.occurrences(boundBy(param)).some((use) => readsName(callee.source, use, hops + 1))
  );
}

/** Whether another file puts an exported function in a list, and reads names. */
function isListedByOthers(draft: Draft, name: string): boolean {
  if (!exportsOf(draft.source).named.has(name)) return false;
  const list = new RegExp(`(?<![\\w$)\\]])\\[[\\w$\\s,]*${wholeWord(name)}[\\w$\\s,]*\\]`);
  return !!filesHolding(draft.project, name)?.some(
    (file) => list.test(file.text) && READS_A_NAME.test(file.text) && knows(draft, file),
  );
}

/** A function takes the name of its variable only where it is assigned directly. */
export function isNameRead(draft: Draft, fn: FunctionNode): boolean {
  const { source, project } = draft;
  const name = functionName(fn);
  if (name === undefined || fn.parent.type === T.AssignmentExpression) return false;
  const pattern = new RegExp(`\\b${escaped(name)}\\.name\\b`);
  const { text: own } = source.code;
  const isListed =
    fn.parent.type === T.Property &&
    /\.name\b/.test(own) &&
    new RegExp(`Object\\.(values|entries)|\\]\\.name\\b|[{,]\\s*${escaped(name)}\\s*[,}]`).test(
      own,
    );
  return (
    isListed ||
    isListedByOthers(draft, name) ||
    mentionsOf(source, fn).some((mention) => mention !== fn && readsName(source, mention, 0)) ||
    !!filesHolding(project, `${name}.name`)?.some(({ text }) => pattern.test(text))
  );
}

/** Unlike a declaration, an expression sees `const mode: Mode = "fast"` as no more than "fast". */
function seesNarrowedConstant(source: Source, fn: FunctionNode): boolean {
  return source.within(T.Identifier, fn.body).some((id) => {
    const declared = source.variableOf(id)?.identifiers[0];
    const type = declared?.typeAnnotation?.typeAnnotation.type ?? "";
    const value = source.constantValue(id);
    return (
      /^TS(UnionType|TypeReference|BooleanKeyword)$/.test(type) &&
      !!value &&
      !contains(fn, value) &&
      (isPrimitiveLiteral(value) || value.type === T.MemberExpression)
    );
  });
}

function checkDeclaration(draft: Draft, fn: ES.FunctionDeclaration): void {
  const { source, project } = draft;
  const { id } = fn;
  if (!id || fn.parent.type === T.ExportDefaultDeclaration) {
    refuse("a default export cannot become a `const`");
  }
  const block = makerOf(fn).parent;
  const isInScope =
    isTopLevel(block) || block?.type === T.TSModuleBlock || isFunction(block?.parent);
  if (!isInScope) refuse("the function is declared inside a block");
  if ((source.variableOf(id)?.defs.length ?? 0) > 1) {
    refuse(`'${id.name}' has overloads or other declarations`);
  }
  if (source.occurrences(id).some(isWritten)) refuse(`'${id.name}' is reassigned`);
  if (project.isTypeScript && seesNarrowedConstant(source, fn)) {
    refuse("as an expression, the function would see a narrower type for a constant");
  }
  checkNeedsNoHoisting(draft, fn, id);
}

function checkExpression(source: Source, fn: FunctionNode): void {
  const { parent } = outermost(fn);
  if (parent?.type === T.Property && parent.kind !== "init") {
    refuse("an accessor cannot be wrapped");
  }
  if (isShorthandMethod(fn) && source.within(T.Super, fn).length > 0) {
    refuse("the method uses `super`");
  }
  const isHeld =
    /^(VariableDeclarator|AssignmentExpression|Property(Definition)?|ReturnStatement|ExportDefaultDeclaration)$/.test(
      parent?.type ?? "",
    );
  if (!isHeld && !callTaking(fn)) refuse("the function cannot be wrapped where it stands");
  if (callsOwnName(source, fn)) refuse("the function calls itself by a name of its own");
}

function checkUses({ source, project }: Draft, fn: FunctionNode): void {
  const { parent } = fn;
  const uses =
    parent.type === T.AssignmentExpression
      ? source.occurrences(parent.left)
      : mentionsOf(source, fn);
  const isConstructed = (use: Node): boolean =>
    lastName(accessOn(use) ?? use) === "prototype" ||
    (use.parent?.type === T.NewExpression && use.parent.callee === use);
  const looksLikeClass = usesThis(source, fn) && /^[A-Z]/.test(functionName(fn) ?? "");
  if (looksLikeClass || uses.some(isConstructed)) refuse("the function is a constructor");
  const hasProperties = uses.map(accessOn).some((access) => access && isWritten(access));
  if (project.isTypeScript && hasProperties) refuse("the function has properties of its own");
}

/** As an argument, a function has only the types that it spells out. */
function checkTypes({ source, project }: Draft, fn: FunctionNode, maker: Node): void {
  const holder = fn.parent;
  const name = holder.type === T.VariableDeclarator ? holder.id : fn.id;
  const isDeclared = holder.type === T.PropertyDefinition ? holder : name;
  const takesTypes =
    fn.type !== T.FunctionDeclaration && (!isDeclared || !!isDeclared.typeAnnotation);
  const infersResult = !fn.returnType && returnsOf(source, fn).some(resultOf);
  const spellsThis = fn.params.some((param) => lastName(param) === "this");
  const lacksTypes =
    infersResult ||
    (usesThis(source, fn) && !spellsThis) ||
    fn.params.some((param) => !("typeAnnotation" in param && param.typeAnnotation));
  if (takesTypes && lacksTypes) refuse("the function takes its types from where it stands");
  const infersDefault = fn.params.some(
    (param) => param.type === T.AssignmentPattern && !param.left.typeAnnotation,
  );
  if (infersDefault && (project.typescript ?? 6) < 5.04) {
    refuse("before TypeScript 5.4, a wrapped parameter with a default value needs a type");
  }
  const isCircular = name
    ? isRecursive(source, fn, name)
    : mentionsOf(source, fn).some((use) => use !== fn && contains(fn, use));
  if (infersResult && isCircular) refuse("a recursive function needs a return type to be wrapped");
  if (/^TS(TypePredicate|NeverKeyword)$/.test(fn.returnType?.typeAnnotation.type ?? "")) {
    refuse("the function narrows types for its callers");
  }
  if (project.options.isolatedDeclarations && !takesTypes && !isFunction(maker.parent?.parent)) {
    refuse("with isolatedDeclarations, the wrapped function would need a type annotation");
  }
}

function checkJsDoc({ source, project }: Draft, maker: Node): void {
  const isCompiled =
    project.tsconfig?.includes(project.file) === true || source.code.text.includes("@ts-check");
  const hasTypes = source.code
    .getCommentsBefore(maker)
    .some(({ value }) => /@(param|returns?|type|this)\s*\{|@(template|overload)/.test(value));
  if (isCompiled && hasTypes) refuse("the types in its JSDoc would not reach a wrapped function");
}

/** Refuses a function that would not work as before, once it is handed to a wrapper where it stands. */
export function checkWrappable(draft: Draft, fn: FunctionNode): void {
  const { source, project } = draft;
  const maker = makerOf(fn);
  if (isRendered(source, fn)) refuse("it belongs to a component or hook, and so to each render");
  const hasDirective = [...source.code.ast.body, ...statementsIn(fn.body)].some(
    (node) =>
      node.type === T.ExpressionStatement && /^use (?!strict|client)/.test(node.directive ?? ""),
  );
  if (hasDirective) refuse("a directive hands the function to a bundler");
  if (fn.type === T.FunctionDeclaration) checkDeclaration(draft, fn);
  else checkExpression(source, fn);
  checkUses(draft, fn);
  if (project.isTypeScript) checkTypes(draft, fn, maker);
  else checkJsDoc(draft, maker);
  if ((!fn.id || callsOwnName(source, fn)) && isNameRead(draft, fn)) {
    refuse(`'${functionName(fn) ?? ""}' would lose its name, which is read`);
  }
}
