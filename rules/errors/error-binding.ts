import type { Draft } from "../edits/draft";
import { freeName } from "../edits/naming";
import { refuse } from "../edits/rewrite";
import { definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  contains,
  lastName,
  receiverOf,
  rootOf,
  unwrap,
} from "../syntax/ast";
import { isDeclaredAsync } from "../syntax/declarations";
import { type Source, isReassigned } from "../syntax/source";
import { typeText } from "../syntax/types";
import type { Handler } from "./caught-errors";

function resolves(source: Source, name: string, at: Node): Node | undefined {
  let scope: ReturnType<typeof source.code.getScope> | null = source.code.getScope(at);
  while (scope && !scope.set.has(name)) scope = scope.upper;
  return scope?.set.get(name)?.identifiers[0];
}

function keepsItsValue(source: Source, id: Node): boolean {
  const variable = source.variableOf(id);
  return variable !== undefined && !isReassigned(variable);
}

/** A directive for the compiler becomes an error itself once the error under it is gone. */
export function doubtExpectedErrors(draft: Draft, { loc }: Node): void {
  const lines = draft.source.code.lines.slice(Math.max(loc.start.line - 2, 0), loc.end.line);
  if (lines.some((line) => /@ts-(expect-error|ignore)/.test(line))) {
    draft.doubt("a comment expects a compiler error here");
  }
}

/** Whether a value is a real promise, whose handlers may take a parameter. */
function isPromise(source: Source, expression: Node): boolean {
  const value = source.constantValue(expression) ?? unwrap(expression);
  if (value.type === T.ImportExpression) return true;
  if (value.type !== T.CallExpression && value.type !== T.NewExpression) return false;
  const receiver = receiverOf(value);
  if (receiver && /^(then|catch|finally)$/.test(lastName(value.callee) ?? "")) {
    return receiver.range[1] <= expression.range[1] && isPromise(source, receiver);
  }
  const root = rootOf(value.callee);
  return (
    (root.type === T.Identifier && !source.variableOf(root)) ||
    (value.type === T.CallExpression && isDeclaredAsync(source, value)) ||
    definitionOf(source, value.callee, source.readImport)?.fn.async === true
  );
}

function addParameter(draft: Draft, { node, kind, guarded }: Handler, name: string): void {
  const { source, project } = draft;
  const opening = source.code.getFirstToken(node, ({ value }) => value === "(");
  if (!opening || node.type === T.CatchClause || node.params.length > 0 || node.typeParameters) {
    refuse("the handler's parameters cannot be extended");
  }
  if (kind === "listener") draft.doubt("the event may bring no error");
  // An optional parameter also fits a handler type that declares none.
  const isPassed =
    kind === "rejection" &&
    (/^Promise</.test(typeText(source, guarded) ?? "") || isPromise(source, guarded));
  draft.insert(
    opening.range[1],
    project.isTypeScript ? `${name}${isPassed ? "" : "?"}: unknown` : name,
  );
}

/** Names a destructured error, and moves the pattern into the body. */
function movePattern(draft: Draft, param: ES.ObjectPattern, body: Node, name: string): void {
  const { source, layout } = draft;
  const names = source.within(T.Identifier, param).filter((id) => source.variableOf(id));
  const bound = names.filter((id) => id.range[0] < (param.typeAnnotation?.range[0] ?? Infinity));
  // In the body, a default or a computed key would see the body's own names.
  const isOwn = (id: Node): boolean => {
    const [only, ...more] = source.variableOf(id)?.identifiers ?? [];
    return more.length === 0 && only?.range[0] === id.range[0];
  };
  if (!bound.every(isOwn)) refuse("the error's pattern depends on where it stands");
  doubtExpectedErrors(draft, param);
  const pattern = [param.range[0], param.typeAnnotation?.range[0] ?? param.range[1]] as const;
  const keyword = bound.every((id) => keepsItsValue(source, id)) ? "const" : "let";
  const indent = layout.indentAt(body.range[0]) + layout.unit;
  const opener = source.code.getFirstToken(body) ?? body;
  draft.replace(pattern, name);
  draft.insert(
    layout.pastComments(opener),
    `${layout.eol}${indent}${keyword} ${layout.text.slice(...pattern)} = ${name};`,
  );
}

/** Gives the caught error a name if it has none, and returns the name. It must be in sight of the values. */
export function bindError(draft: Draft, handler: Handler, values: Node[]): string {
  const { source } = draft;
  const { node, param } = handler;
  if (param?.type === T.Identifier) {
    // In `e = new Error()`, the name still holds the caught error while the new one is made.
    const writes =
      source.variableOf(param)?.references.flatMap(({ writeExpr }) => writeExpr ?? []) ?? [];
    if (writes.some((write) => values.some((value) => !contains(write, value)))) {
      refuse(`'${param.name}' is reassigned`);
    }
    if (values.some((value) => resolves(source, param.name, value) !== param)) {
      refuse(`an inner '${param.name}' hides the caught error`);
    }
    return param.name;
  }
  const name = freeName(source, ["error", "cause", "caught"], node);
  if (param) {
    if (param.type !== T.ObjectPattern || node.body.type !== T.BlockStatement) {
      refuse("the error is destructured where it is caught");
    }
    movePattern(draft, param, node.body, name);
  } else if (node.type === T.CatchClause) {
    draft.insert(node.range[0] + "catch".length, ` (${name})`);
  } else {
    addParameter(draft, handler, name);
  }
  return name;
}
