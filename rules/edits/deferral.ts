import { writeIn } from "../flow/flag-writes";
import {
  type ES,
  type Node,
  T,
  callIn,
  callOf,
  isJump,
  isWritten,
  lastName,
  receiverOf,
  rootOf,
  routineOf,
  statementsIn,
  unwrapAwait,
} from "../syntax/ast";
import { memberOf } from "../syntax/declarations";
import { capitalized, wordsOf } from "../syntax/names";
import { isConstant } from "../syntax/purity";
import { type Source, isReassigned } from "../syntax/source";
import { isNarrowed } from "../syntax/types";
import type { Draft } from "./draft";
import { mayNarrow, needsNoType } from "./movable-stop";
import { freeName } from "./naming";
import { refuse } from "./rewrite";

const SHORT_NAME = 2;

/** Whether a reference may have a type where it stands that it would not have in a callback. */
function losesNarrowing(source: Source, node: Node): boolean {
  const variable = source.variableOf(node);
  const isMutable =
    node.type === T.MemberExpression ||
    (node.type === T.Identifier && variable && isReassigned(variable));
  if (!isMutable || needsNoType(node) || isConstant(source, node)) return false;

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

export function checkMovesIntoCallback({ source, project }: Draft, stop: Node): void {
  if (source.find(stop, ({ type }) => type === T.YieldExpression)) refuse("the clean-up yields");
  if (source.find(stop, isJump)) refuse("the clean-up jumps");
  if (!project.isTypeScript) return;
  const fixed = source.within(T.MemberExpression, stop).find((access) => {
    const member = isWritten(access) ? memberOf(source, access) : undefined;
    return member?.type === T.PropertyDefinition && member.readonly;
  });
  if (fixed) refuse(`a callback cannot write the read-only '${source.text(fixed)}'`);
  const narrowed = source.find(
    stop,
    (node) => losesNarrowing(source, node) && !isTestedIn(source, stop, node),
  );
  if (narrowed) refuse(`'${source.text(narrowed)}' would lose its narrowed type inside a callback`);
}

/** The argument names the stop in `fs.rm(folder)`, `clearTimeout(timer)` and `pool.release(client)`. */
function nameInCall(source: Source, call: ES.CallExpression): string | undefined {
  const receiver = receiverOf(call);
  const root = rootOf(receiver ?? call.callee);
  const isOwn =
    root.type !== T.Identifier ||
    (!!source.variableOf(root)?.defs.length && source.moduleOf(root) === undefined);
  const [argument] = call.arguments;
  const origin = argument && source.constantValue(argument);
  const made = origin && unwrapAwait(origin);
  const lender = made?.type === T.CallExpression ? receiverOf(made) : undefined;
  const isReturned = !!lender && !!receiver && source.keyOf(lender) === source.keyOf(receiver);
  const handed = argument && (!isOwn || isReturned) ? lastName(argument) : undefined;
  // A name such as `id` says less than the function's does.
  return handed && handed.length > SHORT_NAME
    ? handed
    : (lastName(receiver ?? call.callee) ?? lastName(call.callee));
}

/** What a stop is about: `timer` for `this.timer.stop()`, `busy` for `this._busy = false` or `setBusy(false)`. */
function subjectOf(source: Source, stop: Node): string {
  const [call, write] = [callIn(stop), writeIn(source, stop)];
  const name = call && write?.style !== "setter" ? nameInCall(source, call) : write?.name;
  const bare = /^[_#$]*([a-z][\w$]*?)_*$/i.exec(name ?? "")?.[1] ?? "cleanup";
  if (/[a-z]/.test(bare)) return bare.charAt(0).toLowerCase() + bare.slice(1);
  const [first = "", ...rest] = wordsOf(bare);
  return first + rest.map(capitalized).join("");
}

export function awaitsIn(source: Source, ...nodes: Node[]): boolean {
  return nodes.some((node) => source.find(node, ({ type }) => type === T.AwaitExpression));
}

/** `release` for `release();`, where that is the same function by the time of the clean-up. */
function plainFunctionIn(source: Source, stop: Node): string | undefined {
  const call = callIn(stop);
  const isPlain = call?.callee.type === T.Identifier && call.arguments.length === 0;
  const variable = isPlain && !call.optional ? source.variableOf(call.callee) : undefined;
  const [definition, ...overloads] = variable?.defs ?? [];
  if (!variable || !definition || overloads.length > 0 || isReassigned(variable)) return undefined;
  const isThere =
    definition.node.type === T.FunctionDeclaration ||
    (definition.node.type === T.VariableDeclarator &&
      routineOf(definition.node) === routineOf(stop));
  return isThere ? variable.name : undefined;
}

/** The callback for one stop, if that needs no lines of its own. */
function shortCallback({ source, layout }: Draft, stop: Node, indent: string): string | undefined {
  if (stop.type !== T.ExpressionStatement) return undefined;
  const { expression } = stop;
  const awaited = expression.type === T.AwaitExpression ? expression.argument : undefined;
  if (awaitsIn(source, awaited ?? expression)) return undefined;
  // An arrow that gave the result of a plain call would offend `no-confusing-void-expression`.
  const body = awaited
    ? layout.moved(awaited.range, indent)
    : `{ ${layout.moved([stop.range[0], layout.end(stop)], indent)} }`;
  return plainFunctionIn(source, stop) ?? `() => ${body}`;
}

function callbackFor(draft: Draft, cleanUp: Node, indent: string): string {
  const { source, layout } = draft;
  const [only, ...more] = statementsIn(cleanUp);
  const isBare = more.length === 0 && source.code.getCommentsInside(cleanUp).length === 0;
  const short = only && isBare ? shortCallback(draft, only, indent) : undefined;
  if (short) return short;
  const arrow = `${awaitsIn(source, cleanUp) ? "async " : ""}() => `;
  if (cleanUp.type === T.BlockStatement) return arrow + layout.moved(cleanUp.range, indent);
  const inner = indent + layout.unit;
  const text = layout.moved([cleanUp.range[0], layout.end(cleanUp)], inner);
  return `${arrow}{${layout.eol}${inner}${text}${layout.eol}${indent}}`;
}

/**
 * `using _name = defer(() => ...)` for a stop, or for a block of them with its comments.
 * The underscore tells tsc that it is unused on purpose.
 */
export function deferral(draft: Draft, cleanUp: Node, indent: string): string {
  const { source, layout } = draft;
  const stops = statementsIn(cleanUp);
  const [first = refuse("there is no stop to move"), ...more] = stops;
  for (const stop of stops) checkMovesIntoCallback(draft, stop);
  const guarded = first.type === T.IfStatement ? statementsIn(first.consequent)[0] : first;
  const subject = more.length === 0 ? subjectOf(source, guarded ?? first) : "cleanup";
  const name = freeName(
    source,
    [`_${subject}`, "_cleanup", `_${subject}Cleanup`],
    routineOf(first),
  );
  const isAwaited = awaitsIn(source, cleanUp);
  const [keyword, helper] = isAwaited ? ["await using", "deferAsync"] : ["using", "defer"];
  return `${keyword} ${name} = ${draft.use(helper)}(${callbackFor(draft, cleanUp, indent)})${layout.semicolon}`;
}
