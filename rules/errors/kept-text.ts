// Whether the text of an error, where it is kept, tells a maintainer all that the error would.
import { type Fact, strong, weak } from "../flow/evidence";
import { isLoggingCall, isSafeGlobal } from "../flow/trusted-calls";
import { PLATFORM_FUNCTION, TERSE_FAILURES, TRANSLATES } from "../knowledge/errors";
import {
  type ES,
  type Node,
  T,
  contains,
  isBefore,
  lastName,
  lineOf,
  rootOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { type Handler, isExecutor } from "./caught-errors";
import type { CaughtValue } from "./caught-value";
import { builtInOptionsIndex } from "./error-classes";

/** A node, and what the handler has stored in the variables that it reads. */
function ingredientsOf({ source, home }: CaughtValue, node: Node): Node[] {
  const parts = new Set([node]);
  for (const part of parts) {
    for (const id of source.within(T.Identifier, part)) {
      for (const { writeExpr } of source.variableOf(id)?.references ?? []) {
        if (writeExpr && contains(home, writeExpr) && isBefore(writeExpr, id)) parts.add(writeExpr);
      }
    }
  }
  return [...parts];
}

export function quotes(error: CaughtValue, node: Node): boolean {
  return ingredientsOf(error, node).some((part) => error.informs(part));
}

export function logsText(error: CaughtValue, call: ES.CallExpression): boolean {
  return isLoggingCall(call) && call.arguments.some((argument) => quotes(error, argument));
}

/** `e.message` or `new Error(e.message)`: no words of its own, and no class that callers can tell apart. */
function addsNothing(error: CaughtValue, value: Node): boolean {
  const { source } = error;
  const isPlain =
    "callee" in value
      ? builtInOptionsIndex(source, value.callee) !== undefined
      : value.type !== T.ObjectExpression;
  const hasWords = (part: Node): boolean =>
    source.within(T.Literal, part).some((text) => typeof text.value === "string") ||
    source.within(T.TemplateElement, part).some((text) => text.value.raw !== "") ||
    source.within(T.CallExpression, part).some(({ callee }) => !!source.variableOf(callee));
  return isPlain && quotes(error, value) && !ingredientsOf(error, value).some(hasWords);
}

/** A function that was passed in, or whose code is nowhere to be seen, may fail anywhere. */
function isOpenEnded(source: Source, call: ES.CallExpression): boolean {
  const callee = unwrap(call.callee);
  if (callee.type !== T.Identifier || TRANSLATES.test(callee.name)) return false;
  const definition = source.variableOf(callee)?.defs[0];
  if (!definition) return !PLATFORM_FUNCTION.test(callee.name) && !isSafeGlobal(source, callee);
  const { node, name } = definition;
  if (node.type === T.TSDeclareFunction) return true;
  return "params" in node && node.params.some((param) => param === name) && !isExecutor(node);
}

function isTerse(source: Source, { callee }: ES.CallExpression): boolean {
  const module = source.moduleOf(callee);
  const isGlobal = callee.type === T.Identifier && !source.variableOf(rootOf(callee));
  return TERSE_FAILURES.some(
    (row) => row.name.test(lastName(callee) ?? "") && (row.module?.test(module ?? "") ?? isGlobal),
  );
}

/** What is at stake when the text survives, in the new values or in a log. */
export function stakesOfText(
  error: CaughtValue,
  { guarded }: Handler,
  values: Node[],
  log: Node | undefined,
): Fact {
  const { source } = error;
  const calls = source
    .within(T.CallExpression, guarded)
    .filter((call) => routineOf(call) === routineOf(guarded));
  const open = calls.find((call) => isOpenEnded(source, call));
  if (open) return strong(`only its stack shows where ${dottedName(open.callee)}() failed`);
  const loaded = source
    .within(T.ImportExpression, guarded)
    .find((load) => load.source.type !== T.Literal);
  if (loaded) return strong(`only its stack shows where the module of ${lineOf(loaded)} failed`);
  const terse = calls.find((call) => isTerse(source, call));
  if (terse) return strong(`the text may not say why ${dottedName(terse.callee)}() failed`);
  if (log) return weak(`${lineOf(log)} records its text`);
  return values.some((value) => addsNothing(error, value))
    ? strong("nothing is added in its place")
    : weak("the text is kept with its context");
}
