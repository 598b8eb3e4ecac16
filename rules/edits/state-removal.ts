import {
  type ES,
  type Node,
  T,
  callOf,
  contains,
  isBefore,
  isFunction,
  isLoop,
  lastName,
  lineOf,
  listedBy,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { isTopLevel } from "../syntax/components";
import { memberOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Form } from "./aspects";
import type { Draft } from "./draft";
import { checkVariableIsUnmentioned } from "./outside-mentions";
import { refuse } from "./rewrite";
import { type State, removeField } from "./state-fields";
import { makerOf } from "./wrappers";

function declaratorOf({ source }: Draft, target: Node): ES.VariableDeclarator {
  const [definition, ...more] = source.variableOf(target)?.defs ?? [];
  const node = definition?.node;
  if (node?.type !== T.VariableDeclarator || node.id.type !== T.Identifier || more.length > 0) {
    refuse(`'${source.text(target)}' is not a variable of its own`);
  }
  const { declare, parent } = node.parent;
  return !declare && (listedBy(parent) ?? isTopLevel(parent))
    ? node
    : refuse(`other code may use '${source.text(target)}'`);
}

/** Whether there is one wrapper for each time that the variable is made, and never one before it. */
function livesAsLong(declaration: ES.VariableDeclaration, { fn, member }: Form): boolean {
  const maker = member ? undefined : makerOf(fn);
  const isRemade = declaration.kind !== "var" || !isLoop(declaration.parent.parent ?? declaration);
  return (
    maker?.parent === declaration.parent &&
    !isLoop(maker) &&
    isRemade &&
    (declaration.kind !== "var" || isBefore(declaration, fn))
  );
}

function removeDeclarator(draft: Draft, declarator: ES.VariableDeclarator): string[] {
  const { declarations } = declarator.parent;
  if (declarations.length === 1) return draft.liftApart(declarator.parent);
  const index = declarations.findIndex((other) => other === declarator);
  const [before, after] = [declarations[index - 1], declarations[index + 1]];
  const range = after
    ? ([declarator.range[0], after.range[0]] as const)
    : ([before?.range[1] ?? 0, declarator.range[1]] as const);
  draft.replace(range, "");
  draft.claim(declarator.parent);
  return draft.notesIn(range);
}

/** The call in `(() => { let done; return function () {} })()`, which is there only to hide the variable. */
function hidingCall(
  source: Source,
  declaration: ES.VariableDeclaration,
  fn: Node,
): Node | undefined {
  const closure = routineOf(declaration);
  const call = isFunction(closure) ? callOf(closure) : undefined;
  if (!call || !isFunction(closure) || declaration.parent !== closure.body) return undefined;
  if (!/^(VariableDeclarator|AssignmentExpression)$/.test(call.parent.type)) return undefined;
  const [, last, ...more] = statementsIn(closure.body);
  const isPlain = !closure.async && !closure.generator && !closure.id && !closure.returnType;
  const isBare =
    closure.params.length + call.arguments.length + more.length === 0 &&
    declaration.declarations.length === 1 &&
    last?.type === T.ReturnStatement &&
    last.argument === fn &&
    source.code
      .getCommentsInside(call)
      .every(({ range }) => fn.range[0] < range[0] && range[1] < fn.range[1]);
  const borrows =
    fn.type === T.ArrowFunctionExpression &&
    closure.type !== T.ArrowFunctionExpression &&
    /\b(this|arguments|new\.target)\b/.test(source.text(fn));
  return isPlain && isBare && !borrows ? call : undefined;
}

/** Takes away all of a call, and the parentheses around it, but the function in it. */
function leaveOnly(draft: Draft, fn: Node, call: Node): void {
  const { code } = draft.source;
  const [before, after] = [code.getTokenBefore(call), code.getTokenAfter(call)];
  const isEnclosed = before?.value === "(" && after?.value === ")";
  const [start, end] = isEnclosed ? [before.range[0], after.range[1]] : call.range;
  draft.claim({ range: [start, end] });
  draft.replace([start, fn.range[0]], "");
  draft.replace([fn.range[1], end], "");
  if (fn.loc.start.line > call.loc.start.line) draft.shift(fn.range, -1);
}

function removeVariable(draft: Draft, { path, forms, accounted, isInitial }: State): string[] {
  const { source, layout } = draft;
  const declarator = declaratorOf(draft, path);
  const { id, init, parent: declaration } = declarator;
  const name = source.text(path);
  if (!forms.every((form) => livesAsLong(declaration, form))) {
    refuse(`'${name}' is shared by more than one copy of the function`);
  }
  if (!isInitial(init)) refuse(`'${name}' starts out with another value`);
  const stray = source.occurrences(id).find((use) => !accounted.some((own) => contains(own, use)));
  if (stray) refuse(`'${name}' is also used on ${lineOf(stray)}`);
  if (isTopLevel(declaration.parent)) checkVariableIsUnmentioned(draft, name);
  const [only, ...others] = forms.map(({ fn }) => fn);
  if (only && others.length === 0) {
    const call = hidingCall(source, declaration, only);
    if (!call) return removeDeclarator(draft, declarator);
    leaveOnly(draft, only, call);
    return [];
  }

  // The variable stays, as the object by which the functions know their group.
  if (declaration.declarations.length > 1 || !forms.every(({ fn }) => isBefore(declaration, fn))) {
    refuse(`'${name}' needs a declaration of its own, above the functions that share it`);
  }
  draft.replace(
    [declaration.range[0], layout.end(declaration)],
    `const ${name} = {}${layout.semicolon}`,
  );
  draft.claim(declaration);
  return draft.notesIn(declaration.range);
}

/**
 * Removes a field or variable whose job an aspect takes over, and returns its comments.
 * A variable that several functions share stays, as their group.
 */
export function removeState(draft: Draft, state: State): string[] {
  const name = lastName(state.path) ?? "";
  // A plain word, such as `done`, may be just that in a comment.
  const isNamed = ({ value }: ES.Comment): boolean => value.split(/[^\w$]+/).includes(name);
  const isKept = state.path.type === T.Identifier && state.forms.length > 1;
  if (!isKept && /.[A-Z]|_/.test(name) && draft.source.code.getAllComments().some(isNamed)) {
    draft.doubt(`a comment speaks of '${name}', which goes away`);
  }
  return (state.path.type === T.Identifier ? removeVariable : removeField)(draft, state);
}

/** What the functions that shared a state give as their `group`. */
export function groupFor({ source, layout }: Draft, target: Node): string {
  if (target.type === T.Identifier) return target.name;
  const owner = memberOf(source, target)?.parent.parent;
  const className = owner && "id" in owner ? lastName(owner.id ?? owner) : undefined;
  return layout.quoted(`${className ?? ""}.${lastName(target) ?? ""}`);
}
