import { type Form, applyAspect, formOf } from "../edits/aspects";
import type { Draft } from "../edits/draft";
import { liftBlock } from "../edits/guard-removal";
import { declaredAround, checkParametersStayUsed, hookText, parametersOf } from "../edits/hooks";
import { freeName } from "../edits/naming";
import { recast } from "../edits/results";
import { type Edit, applyEdits, refuse } from "../edits/rewrite";
import { isSettledBefore } from "../edits/skip-results";
import { BIGINT_CLOCK, DEFAULT_CLOCK } from "../knowledge/clocks";
import {
  type Node,
  T,
  callIn,
  contains,
  isBefore,
  isWritten,
  lastName,
  siblingOf,
  statementsIn,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { returnedBy } from "../syntax/declarations";
import { isPlainValue } from "../syntax/plain-values";
import { isPrimitiveLiteral } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { isNarrowed } from "../syntax/types";
import type { Timing } from "./timings";

/** The report without what the decorator takes over: the name for the time, and a threshold. */
function splitReport(
  source: Source,
  { fn, report, differences }: Timing,
): { name: string; statements: Node[]; threshold?: Node } {
  const [first, ...rest] = report;
  const declarator = first?.type === T.VariableDeclaration ? first.declarations[0] : undefined;
  const isNamed = differences.length === 1 && declarator?.init === differences[0];
  const name =
    declarator && isNamed
      ? source.text(declarator.id).replace(/:.*/s, "")
      : freeName(source, ["elapsed", "duration"], fn);
  const statements = isNamed ? rest : report;
  const [only, ...more] = statements;
  if (only?.type !== T.IfStatement || only.alternate || more.length > 0) {
    return { name, statements };
  }
  const { test } = only;
  const isThreshold =
    test.type === T.BinaryExpression &&
    test.operator === ">" &&
    (source.text(test.left) === name || differences.some((node) => node === test.left)) &&
    ((test.right.type === T.Literal && typeof test.right.value === "number") ||
      (test.right.type === T.Identifier &&
        source.constantValue(test.right) &&
        isSettledBefore(source, test.right, fn)));
  return isThreshold
    ? { name, statements: statementsIn(only.consequent), threshold: test.right }
    : { name, statements };
}

/** A part of the report at another indentation, with a name for each difference of the two readings. */
function spelled(
  { source, layout }: Draft,
  node: Node,
  differences: Node[],
  name: string,
  indent: string,
): string {
  const { code } = source;
  const edits = differences
    .filter((difference) => contains(node, difference))
    .map((difference): Edit => {
      const [before, after] = [code.getTokenBefore(difference), code.getTokenAfter(difference)];
      const isGrouped =
        difference.parent?.type !== T.CallExpression &&
        before?.value === "(" &&
        after?.value === ")";
      return {
        range: isGrouped ? [before.range[0], after.range[1]] : difference.range,
        text: name,
      };
    });
  const text = applyEdits(source.text(node), edits, node.range[0]);
  const holdsText = source
    .within(T.TemplateElement, node)
    .some(({ value }) => value.raw.includes("\n"));
  return holdsText ? text : text.replaceAll(`\n${layout.indentAt(node.range[0])}`, `\n${indent}`);
}

function reportText(
  draft: Draft,
  form: Form,
  { fn, differences, clock }: Timing,
  name: string,
  statements: Node[],
): string {
  const { layout, source } = draft;
  const indent = layout.indentAt(fn.range[0]);
  const spell = (node: Node, at: string): string => spelled(draft, node, differences, name, at);
  const [only, ...more] = statements;
  const call = only && more.length === 0 ? callIn(only) : undefined;
  const isOneLine = call && call.loc.start.line === call.loc.end.line;
  const body = isOneLine
    ? spell(call, indent)
    : statements.map((each) => spell(each, indent + layout.unit));
  // The readings stay behind, so the report has to stand alone only without them.
  const pieces = statements.flatMap(function without(node): Node[] {
    if (differences.some((each) => each === node) || source.text(node) === name) return [];
    const isMixed =
      source.within(T.Identifier, node).some((id) => id.name === name) ||
      differences.some((each) => contains(node, each));
    return isMixed ? source.children(node).flatMap(without) : [node];
  });
  const isRead = new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`).test(
    [body].flat().join("\n"),
  );
  const type = draft.project.isTypeScript && BIGINT_CLOCK.test(clock) ? ": bigint" : "";
  return hookText(draft, form, {
    pieces,
    leading: [(isRead ? name : `_${name}`) + type],
    body,
    returns: false,
    indent,
  });
}

/** `return work()` for `const result = work(); return result`, once the report is gone from between them. */
function joinResult(draft: Draft, { result, report, end }: Timing): string[] {
  const { source } = draft;
  const before = siblingOf(end?.parent ?? report[0] ?? refuse("there is no report"), -1);
  const [declarator, ...more] =
    before?.type === T.VariableDeclaration && before.kind === "const" ? before.declarations : [];
  const uses =
    declarator?.id.type === T.Identifier && !declarator.id.typeAnnotation
      ? source.occurrences(declarator.id)
      : [];
  const isOnlyReturned = uses.length === 1 && uses[0] === result?.argument && more.length === 0;
  return result && before && declarator?.init && isOnlyReturned
    ? [...recast(draft, before, declarator.init, "return "), ...draft.lift(result)]
    : [];
}

function removeReport(draft: Draft, timing: Timing): string[] {
  const { attempt, report, end } = timing;
  if (!attempt) {
    return [
      ...[...(end ? [end.parent] : []), ...report].flatMap((each) => draft.lift(each)),
      ...joinResult(draft, timing),
    ];
  }
  const behind = [(attempt.handler ?? attempt.block).range[1], attempt.range[1]] as const;
  if (attempt.handler) draft.replace(behind, "");
  const notes = attempt.handler
    ? []
    : liftBlock(draft, attempt.block, draft.layout.startWithComments(attempt));
  return [...notes, ...draft.notesIn(behind)];
}

/** Whether the work may have narrowed the type of something that the report reads. */
function isNarrowedByWork(source: Source, { fn, report }: Timing, use: Node): boolean {
  const earlier = source
    .occurrences(use)
    .filter((other) => contains(fn.body, other) && isBefore(other, report[0] ?? other));
  const declared = source.variableOf(use)?.identifiers[0];
  const type = declared?.typeAnnotation?.typeAnnotation.type ?? "";
  const isWide = declared?.optional === true || /^TS(UnionType|UnknownKeyword)$/.test(type);
  const isNarrow = /^TS(String|Number|Boolean|Any)Keyword$/.test(type) && !isWide;
  const mayNarrow = (other: Node): boolean => isWide || isTested(other) || isWritten(other);
  return isNarrowed(source, use) ?? (!isNarrow && earlier.some(mayNarrow));
}

/** The report gets the arguments anew, and so must not need what the body made of them. */
function checkReport({ source, project }: Draft, timing: Timing, statements: Node[]): void {
  const { fn } = timing;
  if (statements.some((statement) => source.code.getCommentsInside(statement).length > 0)) {
    refuse("a comment stands inside the report");
  }
  const isAsGiven = ({ parent }: Node): boolean =>
    parent === fn ||
    (parent?.type === T.AssignmentPattern &&
      parent.parent === fn &&
      isPrimitiveLiteral(parent.right));
  const rebuilt = declaredAround(source, fn, statements).find(
    (name) => !contains(fn.body, name) && !isAsGiven(name),
  );
  if (rebuilt) refuse(`'${lastName(rebuilt) ?? ""}' is not a plain parameter`);
  const narrowed = statements
    .flatMap((each) => [
      ...source.within(T.Identifier, each),
      ...source.within(T.MemberExpression, each),
    ])
    .find(
      (use) =>
        project.isTypeScript &&
        use.parent.type !== T.TemplateLiteral &&
        isNarrowedByWork(source, timing, use),
    );
  if (narrowed) refuse(`the report may rely on how the body narrows '${source.text(narrowed)}'`);
}

/** The report repeats the parameters up to the last that it reads. */
function checkReadsBetter({ source }: Draft, { fn, member }: Form, statements: Node[]): void {
  const declared = declaredAround(source, fn, statements);
  const read = parametersOf(fn).map((param) => declared.some((name) => contains(param, name)));
  const repeated = read.slice(0, read.lastIndexOf(true) + 1);
  if (repeated.includes(false) || (!member && repeated.length > 0)) {
    refuse("the report reads better in place than with a copy of the parameters");
  }
}

export function timingToAspect(draft: Draft, timing: Timing): void {
  const { source } = draft;
  const { fn, start, clock, attempt, report } = timing;
  const form = formOf(draft, fn);
  if (fn.async && !returnedBy(source, fn).every((value) => isPlainValue(source, value))) {
    draft.doubt("if it returns a promise, the wait for that would be timed too");
  }
  if (siblingOf(start.parent, -1)) {
    draft.doubt("the logging ahead of the first reading would be timed too");
  }
  const { name, statements, threshold } = splitReport(source, timing);
  checkReport(draft, timing, statements);
  const options = [
    ...(threshold ? [`threshold: ${source.text(threshold)}`] : []),
    ...(DEFAULT_CLOCK.test(clock) ? [] : [`clock: () => ${clock}`]),
    ...(attempt ? ["failures: true"] : []),
  ];
  const leading = [reportText(draft, form, timing, name, statements)];
  checkReadsBetter(draft, form, statements);
  checkParametersStayUsed(draft, fn, (use) => report.some((statement) => contains(statement, use)));
  const comments = [...draft.lift(start.parent), ...removeReport(draft, timing)];
  applyAspect(draft, form, {
    name: fn.async ? "timedAsync" : "timed",
    leading,
    options,
    comments,
    needsFormat2: true,
  });
}
