import { type Form, applyAspect, formOf, roomInHead } from "../edits/aspects";
import type { Draft } from "../edits/draft";
import { liftBlock } from "../edits/guard-removal";
import { checkParametersStayUsed, hookText, skipsParameter } from "../edits/hooks";
import { insertionAbove } from "../edits/imports";
import { freeName, isNameUsed } from "../edits/naming";
import { isCheckedForExcess, recast } from "../edits/results";
import { type Edit, applyEdits } from "../edits/rewrite";
import { isSettledBefore } from "../edits/skip-results";
import { makerOf } from "../edits/wrappers";
import { BIGINT_CLOCK, DEFAULT_CLOCK, REPORT_VERB } from "../knowledge/clocks";
import {
  type Node,
  T,
  callIn,
  contains,
  functionName,
  listedBy,
  siblingOf,
  statementsIn,
} from "../syntax/ast";
import { capitalized, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { checkOneReport, checkReport, extraTiming } from "./exactness";
import type { Timing } from "./timings";

/** In characters. */
const MAX_INLINE_REPORT = 80;

/** A setting may be `undefined`, which no time exceeds, but which as an option means no threshold. */
function isNumber(source: Source, expression: Node): boolean {
  const node = source.constantValue(expression) ?? expression;
  if (node.type === T.BinaryExpression) return /^[*/-]$/.test(node.operator);
  return node.type === T.Literal && typeof node.value === "number";
}

/** The report without what the decorator takes over: the name for the time, and a threshold. */
function splitReport(
  source: Source,
  timing: Timing,
): { name: string; statements: Node[]; threshold?: Node } {
  const { fn } = timing;
  const differences = timing.differences.map(({ node }) => node);
  const report = timing.report.filter(
    (each) => !timing.differences.some(({ end }) => end?.parent === each),
  );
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
    isNumber(source, test.right) &&
    (test.right.type === T.Literal ||
      (test.right.type === T.Identifier && isSettledBefore(source, test.right, fn)));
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
        /^(Binary|Member)Expression$/.test(difference.parent?.type ?? "") &&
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

/** Where a long report can stand by itself, so that it does not bury the head of a wrapped function. */
function homeOfReport(
  source: Source,
  { fn, member }: Form,
): { above: Node; name: string } | undefined {
  const above = member ? undefined : makerOf(fn);
  const name = [REPORT_VERB, ...[...wordsOf(functionName(fn) ?? ""), "time"].map(capitalized)].join(
    "",
  );
  return above && listedBy(above.parent) && !isNameUsed(source, name) ? { above, name } : undefined;
}

function reportText(
  draft: Draft,
  form: Form,
  timing: Timing,
  name: string,
  statements: Node[],
): string {
  const { layout, source, project } = draft;
  const { fn, clock } = timing;
  const differences = timing.differences.map(({ node }) => node);
  const [only, ...more] = statements;
  const call = only && more.length === 0 ? callIn(only) : undefined;
  const isOneLine = call && call.loc.start.line === call.loc.end.line;
  const room = Math.min(MAX_INLINE_REPORT, form.member ? Infinity : roomInHead(draft, fn));
  const isShort = isOneLine && source.text(call).length <= room;
  const home = isShort ? undefined : homeOfReport(source, form);
  if (!isShort && !home && !form.member) draft.doubt("the report would bury the function's head");
  const indent = layout.indentAt((home?.above ?? fn).range[0]);
  const spell = (node: Node, at: string): string => spelled(draft, node, differences, name, at);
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
  const type = BIGINT_CLOCK.test(clock) ? ": bigint" : home ? ": number" : "";
  const hook = hookText(draft, form, {
    pieces,
    leading: [(isRead ? name : `_${name}`) + (project.isTypeScript ? type : "")],
    body,
    returns: false,
    indent,
  });
  if (!home) return hook;
  draft.doubt("a report of its own may read no better than one in place");
  const declaration = `const ${home.name} = ${hook}${layout.semicolon}`;
  draft.insert(insertionAbove(source, home.above), declaration + layout.eol + layout.eol + indent);
  // Two new functions in one pass could pick the same name.
  draft.claim({ range: [0, 1] });
  return home.name;
}

/** `return work()` for `const result = work(); return result`, once the report is gone from between them. */
function joinResult(draft: Draft, { fn, report, rest }: Timing): string[] {
  const { source } = draft;
  const result = rest.find((each) => each.type === T.ReturnStatement);
  const before = report[0] && siblingOf(report[0], -1);
  const [declarator, ...more] =
    before?.type === T.VariableDeclaration && before.kind === "const" ? before.declarations : [];
  const uses =
    declarator?.id.type === T.Identifier && !declarator.id.typeAnnotation
      ? source.occurrences(declarator.id)
      : [];
  const isOnlyReturned = uses.length === 1 && uses[0] === result?.argument && more.length === 0;
  return result &&
    before &&
    declarator?.init &&
    isOnlyReturned &&
    !isCheckedForExcess(fn, declarator.init)
    ? [...recast(draft, before, declarator.init, "return "), ...draft.lift(result)]
    : [];
}

function removeReport(draft: Draft, timing: Timing): string[] {
  const { attempt, report } = timing;
  if (attempt?.finalizer?.body.length !== report.length) {
    return [...report.flatMap((each) => draft.lift(each)), ...joinResult(draft, timing)];
  }
  const behind = [(attempt.handler ?? attempt.block).range[1], attempt.range[1]] as const;
  if (attempt.handler) draft.replace(behind, "");
  const notes = attempt.handler
    ? []
    : liftBlock(draft, attempt.block, draft.layout.startWithComments(attempt));
  return [...notes, ...draft.notesIn(behind)];
}

export function timingToAspect(draft: Draft, timing: Timing): void {
  const { source } = draft;
  const { fn, start, clock, attempt, report } = timing;
  checkOneReport(draft, timing);
  const form = formOf(draft, fn);
  draft.doubt(extraTiming(draft, timing));
  const { name, statements, threshold } = splitReport(source, timing);
  checkReport(draft, timing, statements);
  const options = [
    ...(threshold ? [`threshold: ${source.text(threshold)}`] : []),
    ...(clock === DEFAULT_CLOCK ? [] : [`clock: () => ${clock}`]),
    ...(attempt ? ["failures: true"] : []),
  ];
  const leading = [reportText(draft, form, timing, name, statements)];
  if (skipsParameter(source, fn, statements)) {
    draft.doubt("the report would list parameters that it does not read");
  }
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
