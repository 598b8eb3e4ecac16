import { writeIn } from "../flow/flag-writes";
import {
  type Node,
  T,
  accessOn,
  callIn,
  callOf,
  callTaking,
  isWritten,
  lastName,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { capitalized, wordsOf } from "../syntax/names";
import { isConstant } from "../syntax/purity";
import { type Source, isReassigned } from "../syntax/source";
import { isNarrowed } from "../syntax/types";
import type { Draft } from "./draft";
import { freeName } from "./naming";
import { refuse } from "./rewrite";

function mayNarrow(use: Node): boolean {
  const check = callTaking(use)?.callee;
  const isAsserted = check !== undefined && /^(assert|invariant)/.test(lastName(check) ?? "");
  return !accessOn(use) && (isTested(use) || isWritten(use) || isAsserted);
}

/** Whether a reference may have a type where it stands that it would not have in a callback. */
function losesNarrowing(source: Source, node: Node): boolean {
  const variable = source.variableOf(node);
  const isMutable =
    node.type === T.MemberExpression ||
    (node.type === T.Identifier && variable && isReassigned(variable));
  const needsNoType =
    isWritten(node) ||
    accessOn(node)?.optional === true ||
    node.parent?.type === T.TSNonNullExpression;
  if (!isMutable || needsNoType || isConstant(source, node)) return false;

  // `let x;` takes its type from the assignments, and is `any` in a callback.
  const declared = variable?.identifiers[0];
  const isUntyped =
    declared?.parent.type === T.VariableDeclarator &&
    !declared.typeAnnotation &&
    !declared.parent.init;
  if (isUntyped) return true;
  const known = callOf(node) ? undefined : isNarrowed(source, node);
  return (
    known ??
    source
      .occurrences(node)
      .some((use) => use !== node && routineOf(use) === routineOf(node) && mayNarrow(use))
  );
}

/** A clean-up that tests a value narrows it for itself. */
function isTestedIn(source: Source, stop: Node, node: Node): boolean {
  const isSame = (part: Node): boolean =>
    part.type === node.type && source.keyOf(part) === source.keyOf(node);
  return stop.type === T.IfStatement && source.find(stop.test, isSame) !== undefined;
}

function checkMovesIntoCallback({ source, project }: Draft, stop: Node): void {
  if (source.find(stop, ({ type }) => type === T.YieldExpression)) refuse("the clean-up yields");
  if (!project.isTypeScript) return;
  const narrowed = source.find(
    stop,
    (node) => losesNarrowing(source, node) && !isTestedIn(source, stop, node),
  );
  if (narrowed) refuse(`'${source.text(narrowed)}' would lose its narrowed type inside a callback`);
}

/** What a stop is about: `timer` for `this.timer.stop()`, `busy` for `this._busy = false` or `setBusy(false)`. */
function subjectOf(source: Source, stop: Node): string {
  const [call, write] = [callIn(stop), writeIn(source, stop)];
  const name =
    call && write?.style !== "setter"
      ? (lastName(receiverOf(call) ?? call.callee) ?? lastName(call.callee))
      : write?.name;
  const bare = /^[_#$]*([a-z][\w$]*?)_*$/i.exec(name ?? "")?.[1] ?? "cleanup";
  if (/[a-z]/.test(bare)) return bare.charAt(0).toLowerCase() + bare.slice(1);
  const [first = "", ...rest] = wordsOf(bare);
  return first + rest.map(capitalized).join("");
}

function awaitsIn(source: Source, node: Node): boolean {
  return source.find(node, ({ type }) => type === T.AwaitExpression) !== undefined;
}

function callbackFor({ source, layout }: Draft, stops: Node[], indent: string): string {
  const textOf = (stop: Node, at: string): string =>
    layout.moved([stop.range[0], layout.end(stop)], at);
  const isAsync = stops.some((stop) => awaitsIn(source, stop));
  const [only] = stops;
  if (stops.length === 1 && only?.type === T.ExpressionStatement) {
    const value =
      only.expression.type === T.AwaitExpression ? only.expression.argument : only.expression;
    if (callIn(only) && !awaitsIn(source, value)) {
      return `() => ${layout.moved(value.range, indent)}`;
    }
    if (!isAsync) return `() => { ${textOf(only, indent)} }`;
  }
  const inner = indent + layout.unit;
  const lines = stops.map((stop) => {
    const needsSemicolon = !layout.semicolon && /^[([`]/.test(source.text(stop));
    return layout.eol + inner + (needsSemicolon ? ";" : "") + textOf(stop, inner);
  });
  return `${isAsync ? "async " : ""}() => {${lines.join("")}${layout.eol}${indent}}`;
}

/** `using _name = defer(() => ...)`. The underscore tells tsc that it is unused on purpose. */
export function deferral(draft: Draft, stops: Node[], indent: string): string {
  const { source, layout } = draft;
  const [first = refuse("there is no stop to move"), ...more] = stops;
  for (const stop of stops) checkMovesIntoCallback(draft, stop);
  const subject = more.length === 0 ? subjectOf(source, first) : "cleanup";
  const name = freeName(source, [`_${subject}`], routineOf(first));
  const isAwaited = stops.some((stop) => awaitsIn(source, stop));
  const [keyword, helper] = isAwaited ? ["await using", "deferAsync"] : ["using", "defer"];
  return `${keyword} ${name} = ${draft.use(helper)}(${callbackFor(draft, stops, indent)})${layout.semicolon}`;
}
