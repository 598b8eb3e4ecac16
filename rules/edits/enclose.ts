import { type ES, type Node, T, contains, isFunction, siblingOf, unwrapAwait } from "../syntax/ast";
import type { Source, Variable } from "../syntax/source";
import { type Bracket, isInertJump } from "./bracket";
import type { Draft } from "./draft";
import { type Range, refuse } from "./rewrite";
import { removeStop, tryEndedBy } from "./stop-removal";

function declaredBy(source: Source, statement: Node): readonly Variable[] {
  if (statement.type === T.VariableDeclaration && statement.kind === "var") return [];
  return source.code
    .getDeclaredVariables(statement)
    .filter(({ scope }) => !contains(statement, scope.block));
}

/** The stop has to make sense at any point after the start. */
export function checkStopIsMovable(source: Source, { body, stop }: Bracket): void {
  const [from, to] = [body[0]?.range[0] ?? 0, body.at(-1)?.range[1] ?? 0];
  for (const id of source.within(T.Identifier, stop)) {
    const variable = source.variableOf(id);
    const isInside = ({ range }: Node): boolean => range[0] >= from && range[1] <= to;
    if (variable?.identifiers.some((name) => isInside(name) && !contains(stop, name))) {
      refuse(`the stop uses '${id.name}', which is declared after the start`);
    }
  }
  const call = stop.type === T.ExpressionStatement ? unwrapAwait(stop.expression) : undefined;
  const operands = call?.type === T.CallExpression ? [call.callee, ...call.arguments] : [];
  if (operands.some((operand) => source.isWrittenBetween(operand, from, to))) {
    refuse("what the stop acts on is reassigned after the start");
  }
}

/** Declares a variable ahead of the new block, and turns its declaration into an assignment. */
function hoist(
  draft: Draft,
  declaration: ES.VariableDeclaration,
  variables: readonly Variable[],
): string {
  const { source, layout, project } = draft;
  const [declarator, ...more] = declaration.declarations;
  const { id, init } = declarator;
  if (more.length > 0) refuse("a declaration of several variables is used after the stop");
  if (!init) {
    draft.removeStatement(declaration);
    return `let ${source.text(declarator)}`;
  }
  const isTyped = id.type === T.Identifier && id.typeAnnotation !== undefined;
  if (project.isTypeScript || project.options.checkJs) {
    const isCaptured = variables.some(({ references, scope }) =>
      references.some(({ from }) => from.variableScope !== scope.variableScope),
    );
    // `let` without a type loses literal types and aliased conditions, and is `any` in closures.
    const keepsType = /^(Call|New|Member|This)Expression$|^Identifier$/.test(
      unwrapAwait(init).type,
    );
    if (isCaptured || (!isTyped && (!keepsType || id.typeAnnotation))) {
      draft.doubt(
        `'${variables[0]?.name ?? ""}' may need a type annotation once it is declared with \`let\``,
      );
    }
  }
  const target =
    id.type === T.Identifier
      ? id.name
      : layout.text.slice(id.range[0], id.typeAnnotation?.range[0] ?? id.range[1]);
  const guard = id.type !== T.Identifier && layout.semicolon === "" ? ";" : "";
  const [open, close] = id.type === T.ObjectPattern ? ["(", ")"] : ["", ""];
  draft.replace([declaration.range[0], id.range[1]], guard + open + target);
  if (close) draft.insert(declarator.range[1], close);
  return `let ${isTyped ? source.text(id) : variables.map(({ name }) => name).join(", ")}`;
}

/** The declarations that have to stand ahead of a block around these statements. */
export function hoistAll(draft: Draft, body: Node[], range: Range): string[] {
  return body.flatMap((statement) => {
    if (statement.type === T.VariableDeclaration && statement.kind.endsWith("using")) {
      refuse("a `using` declaration would be disposed of earlier");
    }
    const variables = declaredBy(draft.source, statement);
    const escaping = variables.find(({ references }) =>
      references.some(
        ({ identifier }) => identifier.range[0] < range[0] || identifier.range[1] > range[1],
      ),
    );
    if (statement.type.startsWith("Export") || statement.type === T.ImportDeclaration) {
      refuse("an import or export cannot move into a block");
    }
    if (!escaping) return [];
    if (statement.type !== T.VariableDeclaration || isFunction(statement.declarations[0].init)) {
      refuse(`'${escaping.name}' is declared between the start and the stop, and used outside`);
    }
    return hoist(draft, statement, variables) + draft.layout.semicolon;
  });
}

/** Removes the stops, and returns the one to keep with its comments, laid out for an indentation. */
export function takeStop(draft: Draft, { stops, stop }: Bracket, indent: string): string {
  const { layout } = draft;
  const range: Range = [layout.startWithComments(stop), layout.endWithComments(stop)];
  for (const other of stops) if (other !== stop) removeStop(draft, other);
  if (tryEndedBy(stop)) {
    removeStop(draft, stop);
    return layout.moved([stop.range[0], layout.end(stop)], indent);
  }
  if (layout.end(stop) === stop.range[1] && draft.wouldJoin(stop, stop)) draft.replace(range, ";");
  else draft.remove(range);
  return layout.moved(range, indent);
}

/** The body, and a `return x` after it when x is declared in the body. */
function withResult(source: Source, body: Node[]): Node[] {
  const next = siblingOf(body.at(-1) ?? source.code.ast, 1);
  if (next?.type !== T.ReturnStatement || !isInertJump(source, next)) return body;
  const isNeeded = body
    .flatMap((statement) => declaredBy(source, statement))
    .some(({ references }) => references.some(({ identifier }) => contains(next, identifier)));
  return isNeeded ? [...body, next] : body;
}

/** Puts the body of a bracket into a new block. `head` and `foot` are its lines at either end. */
export function enclose(draft: Draft, bracket: Bracket, head: string[], foot: string[]): void {
  const { source, layout } = draft;
  const body = withResult(source, bracket.body);
  const last = body.at(-1) ?? bracket.stop;
  const from = bracket.opensAt;
  const lastKept = last === bracket.stop ? body.at(-2) : last;
  const keptEnd = lastKept ? layout.endWithComments(lastKept) : from;
  const to = layout.endWithComments(last);
  const newline = layout.eol + bracket.indent;
  const lines = (texts: string[]): string => texts.map((text) => newline + text).join("");
  const hoisted = hoistAll(draft, body, [from, to]);

  const firstLine = from + layout.text.slice(from, to).search(/\S|$/);
  const isSpaced = layout.lineStart(firstLine) > layout.nextLine(from);
  // A blank line after the start stays outside the block.
  const opensAt = isSpaced
    ? layout.lineEnd(layout.lineStart(layout.lineStart(firstLine) - 1))
    : from;
  draft.insert(
    opensAt,
    lines([...hoisted, ...head]) + (layout.endsLine(from) ? "" : newline + layout.unit.slice(1)),
  );
  const hasOwnLines =
    last === bracket.stop &&
    layout.text.slice(keptEnd, layout.startWithComments(last)).trim() === "";
  const closesAt = hasOwnLines ? keptEnd : to;
  if (hasOwnLines && layout.startsLine(last.range[0])) {
    // Blank lines above the stop go with it.
    const gapStart = layout.nextLine(closesAt);
    const gapEnd = layout.lineStart(layout.startWithComments(last));
    if (gapStart < gapEnd) draft.replace([gapStart, gapEnd], "");
  }
  draft.insert(closesAt, lines(foot) + (layout.endsLine(to) ? "" : " "));
  draft.shift([opensAt, closesAt], 1);
}
