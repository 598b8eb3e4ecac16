import { definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  receiverOf,
  routineOf,
  unwrapAwait,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { isTested } from "../syntax/conditions";
import { isComponent, isTopLevel } from "../syntax/components";
import { isPrimitiveLiteral } from "../syntax/purity";
import type { Source, Variable } from "../syntax/source";
import { typeText } from "../syntax/types";
import type { Draft } from "./draft";
import { mayBeClassicScript } from "./module-format";
import { type Range, refuse } from "./rewrite";

/** A type that can be written anywhere, with no import. */
const PLAIN_TYPE = /^(string|number|boolean|bigint)(\[\])?( \| (null|undefined))*$/;

/** One draft may put two blocks around a declaration. */
const hoistedBy = memoized<Draft, Set<Node>>(() => new Set());

export function declaredBy(source: Source, statement: Node): readonly Variable[] {
  if (statement.type === T.VariableDeclaration && statement.kind === "var") return [];
  return source.code
    .getDeclaredVariables(statement)
    .filter(({ scope }) => !contains(statement, scope.block));
}

/** A variable that the statement declares, and that is used outside the range. */
export function escaping(source: Source, statement: Node, range: Range): Variable | undefined {
  return declaredBy(source, statement).find(({ references }) =>
    references.some(
      ({ identifier }) => identifier.range[0] < range[0] || identifier.range[1] > range[1],
    ),
  );
}

/**
 * Whether the compiler knows as much after `let x; x = init` as after `const x = init`. It does
 * not in a closure, for a literal, or where testing one name narrows another.
 */
function keepsItsType(
  { id, init }: ES.VariableDeclarator,
  variables: readonly Variable[],
  isTyped: boolean,
): boolean {
  const references = variables.flatMap((variable) => variable.references);
  const isCaptured = references.some(
    ({ from, resolved }) => from.variableScope !== resolved?.scope.variableScope,
  );
  const isNarrowed = references.some(({ identifier }) => isTested(identifier));
  const isKey = references.some(
    ({ identifier: use }) => use.parent.type === T.MemberExpression && use.parent.property === use,
  );
  const isMade = !!init && /^(Call|New|This)Expression$/.test(unwrapAwait(init).type);
  if (isNarrowed && (isCaptured || isKey || variables.length > 1 || !(isMade || isTyped))) {
    return false;
  }
  const isGiven = init?.type === T.AwaitExpression;
  return isTyped || (!isCaptured && !id.typeAnnotation && (isMade || isGiven));
}

/** After `const isList = Array.isArray(x)`, a test of `isList` narrows `x`. */
function mayHoldTypeGuard(source: Source, { id, init }: ES.VariableDeclarator): boolean {
  if (init?.type !== T.CallExpression || !source.occurrences(id).some(isTested)) return false;
  if ((typeText(source, id) ?? "boolean") !== "boolean") return false;
  const declared = definitionOf(source, init.callee, source.readImport)?.fn.returnType;
  if (declared) return declared.typeAnnotation.type === T.TSTypePredicate;
  return [...init.arguments, ...[receiverOf(init) ?? []].flat()].some((given) =>
    source
      .occurrences(given)
      .some((use) => isBefore(init, use) && routineOf(use) === routineOf(id)),
  );
}

/** `false`, `0`, `[]` or `{}`: such a declaration means the same further up. */
function startsBlank(init: Node): boolean {
  if (init.type === T.ArrayExpression) return init.elements.length === 0;
  return init.type === T.ObjectExpression ? init.properties.length === 0 : isPrimitiveLiteral(init);
}

/** Declares a variable ahead of the new block, and turns its declaration into an assignment. */
function hoist(draft: Draft, declaration: ES.VariableDeclaration): string {
  const { source, layout, project } = draft;
  const variables = declaredBy(source, declaration);
  const names = variables.map(({ name }) => name).join(", ");
  const [declarator, ...more] = declaration.declarations;
  const { id, init } = declarator;
  if (more.length > 0) refuse("a declaration of several variables is used after the stop");
  if (
    init &&
    id.type === T.Identifier &&
    startsBlank(init) &&
    layout.commentsOf(declaration).length === 0
  ) {
    draft.removeStatement(declaration);
    return `${declaration.kind} ${source.text(declarator)}`;
  }
  if (!init) {
    draft.removeStatement(declaration);
    return `let ${source.text(declarator)}`;
  }
  const isName = id.type === T.Identifier;
  const inferred = isName && project.isTypeScript && !id.typeAnnotation && typeText(source, id);
  const isPlain = !!inferred && PLAIN_TYPE.test(inferred) && inferred !== "boolean";
  const isTyped = isName && (id.typeAnnotation !== undefined || isPlain);
  const isChecked = project.isTypeScript || project.options.checkJs === true;
  if (
    isChecked &&
    (!keepsItsType(declarator, variables, isTyped) || mayHoldTypeGuard(source, declarator))
  ) {
    draft.doubt(`'${names}' may need a type annotation once it is declared with \`let\``);
  }
  const target = isName
    ? id.name
    : layout.text.slice(id.range[0], id.typeAnnotation?.range[0] ?? id.range[1]);
  const before = source.code.getTokenBefore(declaration)?.value ?? ";";
  const guard = !isName && (layout.semicolon === "" || !/^[;{}]$/.test(before)) ? ";" : "";
  const [open, close] = id.type === T.ObjectPattern ? ["(", ")"] : ["", ""];
  draft.replace([declaration.range[0], id.range[1]], guard + open + target);
  if (close) draft.insert(declarator.range[1], close);
  return `let ${isPlain ? `${names}: ${inferred}` : isTyped ? source.text(id) : names}`;
}

function checkCanEnterBlock({ source, project }: Draft, statement: Node): void {
  if (statement.type === T.VariableDeclaration && statement.kind.endsWith("using")) {
    refuse("a `using` declaration would be disposed of earlier");
  }
  if (/^(Export|Import|TS(Module|ImportEquals|Export))/.test(statement.type)) {
    refuse("an import or export cannot move into a block");
  }
  if ("declare" in statement && statement.declare) refuse("`declare` cannot move into a block");
  const [declared] = declaredBy(source, statement);
  if (!declared || !isTopLevel(statement.parent)) return;
  if (isComponent(source.file) || mayBeClassicScript(source, project)) {
    refuse(`'${declared.name}' would be hidden from the other scripts or the template`);
  }
}

/** The declarations that have to stand ahead of a block around these statements. */
export function hoistAll(draft: Draft, body: Node[], range: Range): string[] {
  return body.flatMap((statement) => {
    checkCanEnterBlock(draft, statement);
    const variable = escaping(draft.source, statement, range);
    if (!variable || hoistedBy(draft).has(statement)) return [];
    if (statement.type !== T.VariableDeclaration || isFunction(statement.declarations[0].init)) {
      refuse(`'${variable.name}' is declared between the start and the stop, and used outside`);
    }
    hoistedBy(draft).add(statement);
    return hoist(draft, statement) + draft.layout.semicolon;
  });
}
