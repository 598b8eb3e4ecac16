// Whether a new error says all that the caught one could, because the work fails in only one way.
import {
  GIVES_ADVICE,
  GIVES_REASON,
  ONLY_REASON,
  READS_BODY,
  READS_FILE,
  SAYS_MISSING,
} from "../knowledge/errors";
import { type Node, T, contains, lastName, lineOf, receiverOf } from "../syntax/ast";
import { atomOf, dominatingBranches, enclosingBranches } from "../syntax/conditions";
import { dottedName, wordsOf } from "../syntax/names";
import type { Handler, Outlet } from "./caught-errors";
import type { CaughtValue } from "./caught-value";
import {
  awaitedIn,
  callsIn,
  failsOneWay,
  isOpenEnded,
  loadsAnyModule,
  mayRunOwnCode,
  probeIn,
} from "./guarded-work";
import { quotes, wordingOf } from "./kept-text";

/** Whether the handler names a value that the guarded code worked on. */
function showsInput({ source, home }: CaughtValue, guarded: Node): boolean {
  return callsIn(source, guarded)
    .flatMap((call) =>
      READS_BODY.test(lastName(call.callee) ?? "")
        ? (receiverOf(call) ?? [])
        : call.arguments.slice(0, 1),
    )
    .flatMap((input) => source.within(T.Identifier, input))
    .some((input) => source.occurrences(input).some((use) => contains(home, use)));
}

/** What a new error says, in its class and in its text. */
function claimOf(error: CaughtValue, value: Node): string {
  const made = "callee" in value ? wordsOf(lastName(value.callee) ?? "") : [];
  return [...made, wordingOf(error, value)].join(" ");
}

/** A handler that starts other work reports how that went, and has dealt with its own error. */
function fallbackBefore({ source, home }: CaughtValue, { node }: Outlet): Node | undefined {
  return dominatingBranches(node)
    .flatMap(({ test }) => source.within(T.Identifier, test))
    .flatMap((id) => source.variableOf(id)?.references ?? [])
    .flatMap(({ writeExpr }) => writeExpr ?? [])
    .find((value) => value.type === T.AwaitExpression && contains(home, value));
}

/** `if (timedOut) throw ...`: the function's own notes say what went wrong. An argument only picks a mode. */
function reasonFoundAt(error: CaughtValue, { node }: Outlet): Node | undefined {
  const { source, home } = error;
  const isNote = (id: Node): boolean =>
    source.variableOf(id)?.defs[0]?.node.type === T.VariableDeclarator;
  return enclosingBranches(node).find(
    ({ test, outcome }) =>
      contains(home, test) &&
      atomOf(test, outcome).truthy &&
      !quotes(error, test) &&
      source.within(T.Identifier, test).some(isNote),
  )?.test;
}

/** Why the caught error has nothing to add, where that is so. */
export function explanationOf(
  error: CaughtValue,
  { kind, guarded }: Handler,
  outlet: Outlet,
  values: Node[],
): string | undefined {
  const { source } = error;
  const probe = probeIn(source, guarded);
  if (probe) return `the failure of ${dottedName(probe)}() has one meaning`;
  const fallback = fallbackBefore(error, outlet);
  if (fallback) return `it reports how the fallback on ${lineOf(fallback)} went`;

  const isQuoted = values.some((value) => quotes(error, value));
  const reason = isQuoted ? undefined : reasonFoundAt(error, outlet);
  if (reason) return `${lineOf(reason)} has found the reason`;

  const calls = callsIn(source, guarded);
  if (calls.some((call) => isOpenEnded(source, call) || loadsAnyModule(call))) return undefined;
  if (!isQuoted && values.every((value) => GIVES_ADVICE.test(wordingOf(error, value)))) {
    return "the new error says what to do about it";
  }
  const awaited = awaitedIn(source, guarded);
  const isAllItDoes = calls.every((call) => awaited.some((wait) => contains(wait, call)));
  if (awaited.length > 0 && awaited.every(failsOneWay) && isAllItDoes) {
    return "what it waits for fails in one way";
  }
  // With no more than "Invalid JSON", a reader does not learn which input it was.
  if (values.some((value) => ONLY_REASON.test(wordingOf(error, value)))) return undefined;

  const claims = (words: RegExp): boolean =>
    values.every((value) => words.test(claimOf(error, value)));
  const readsBody =
    awaited.length > 0 &&
    awaited.every((wait) => "callee" in wait && READS_BODY.test(lastName(wait.callee) ?? ""));
  const isOnTheSpot = kind === "catch" && awaited.length === 0;
  const isMissing =
    claims(SAYS_MISSING) &&
    (isOnTheSpot
      ? !calls.some((call) => mayRunOwnCode(source, call))
      : calls.some(({ callee }) => READS_FILE.test(lastName(callee) ?? "")));
  const namesInput = (readsBody || isOnTheSpot) && showsInput(error, guarded);
  const isExplained = namesInput || isMissing || (!readsBody && claims(GIVES_REASON));
  return isExplained ? "the new error says what was wrong" : undefined;
}
