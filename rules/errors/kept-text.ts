// Whether the text of an error, where it is kept, tells a maintainer all that the error would.
import { isBuiltin } from "node:module";
import { type Fact, strong, weak } from "../flow/evidence";
import { isLoggingCall } from "../flow/trusted-calls";
import { HOLDS_REASON } from "../knowledge/errors";
import { definitionOf, originOf } from "../project/definitions";
import { othersHolding } from "../project/other-files";
import { escaped } from "../project/text-search";
import {
  type ES,
  type Node,
  T,
  contains,
  isBefore,
  lastName,
  lineOf,
  rootOf,
  stringValue,
  unwrapAwait,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Handler } from "./caught-errors";
import type { CaughtValue } from "./caught-value";
import { builtInOptionsIndex } from "./error-classes";
import { awaitedIn, callsIn, isOpenEnded, isTerse, mayRunOwnCode } from "./guarded-work";

const PLACES_OF_HABIT = 3;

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

/** Whether a statement hands on what the error says, to a log or a record, or keeps it in a field. */
export function recordsText(error: CaughtValue, statement: ES.ExpressionStatement): boolean {
  const { source, home } = error;
  const step = unwrapAwait(statement.expression);
  if (step.type === T.AssignmentExpression) {
    const declared = source.variableOf(rootOf(step.left))?.identifiers[0];
    return !(declared && contains(home, declared)) && quotes(error, step.right);
  }
  return (
    step.type === T.CallExpression && step.arguments.some((argument) => quotes(error, argument))
  );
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

/** Where many handlers pass errors on in the same words, their callers go by the text. */
function isProjectHabit(source: Source, value: Node): boolean {
  const outlet = source.text(value.parent ?? value);
  const others = source.code.text.split(outlet).length - 2;
  const needed = PLACES_OF_HABIT - others;
  return (
    needed <= 0 || othersHolding(source.file, "catch", new RegExp(escaped(outlet))).length >= needed
  );
}

/** All the words that are written out in a new error. */
export function wordingOf(error: CaughtValue, value: Node): string {
  const { source } = error;
  const texts = ingredientsOf(error, value).flatMap((part) => [
    ...source.within(T.Literal, part).flatMap((text) => stringValue(text) ?? []),
    ...source.within(T.TemplateElement, part).map((text) => text.value.raw),
  ]);
  return texts.join(" ");
}

/** What is at stake when the text survives, in the new values or in a log. */
export function stakesOfText(
  error: CaughtValue,
  { guarded }: Handler,
  values: Node[],
  log: Node | undefined,
): Fact {
  const { source } = error;
  const calls = callsIn(source, guarded);
  // In a longer task, one such step is seldom the one that fails.
  const awaited = awaitedIn(source, guarded);
  const isTheWork = (step: Node): boolean => awaited.every((wait) => contains(wait, step));
  const open = calls.find(
    (call) =>
      isOpenEnded(source, call) &&
      (isTheWork(call) || values.every((value) => addsNothing(error, value))),
  );
  if (open) return strong(`only its stack shows where ${dottedName(open.callee)}() failed`);
  const loaded = source
    .within(T.ImportExpression, guarded)
    .find(
      (load) =>
        load.source.type !== T.Literal && awaited.every(({ type }) => type === T.ImportExpression),
    );
  if (loaded) return strong(`only its stack shows where the module of ${lineOf(loaded)} failed`);
  // A handler that looks at more than the message has found the reason itself.
  const digs = source
    .within(T.MemberExpression, error.home)
    .some((read) => HOLDS_REASON.test(lastName(read) ?? ""));
  const terse = digs ? undefined : calls.find((call) => isTerse(source, call));
  if (terse) return strong(`the text may not say why ${dottedName(terse.callee)}() failed`);
  if (log) return weak(`${lineOf(log)} records its text`);
  const bare = values.find((value) => addsNothing(error, value));
  if (!bare) return weak("the text is kept with its context");
  const isInLibrary = ({ callee }: ES.CallExpression): boolean => {
    const module = originOf(source, callee)?.module;
    return module !== undefined && !isBuiltin(module);
  };
  if (calls.some(isInLibrary) && !calls.some((call) => mayRunOwnCode(source, call))) {
    return weak("its stack would only lead into a library");
  }
  const isKnown = (call: ES.CallExpression): boolean =>
    !isLoggingCall(call) &&
    !!(definitionOf(source, call.callee, source.readImport) ?? originOf(source, call.callee));
  // A string has no stack at all, and no `message` for its callers to read.
  if ("callee" in bare && calls.some(isKnown)) return weak("its text says what failed");
  return isProjectHabit(source, bare)
    ? weak("the project passes errors on as text throughout")
    : strong("nothing is added in its place");
}
