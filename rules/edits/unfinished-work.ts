import { Failures } from "../flow/failures";
import { isChainLink } from "../flow/promise-uses";
import { isLoggingCall } from "../flow/trusted-calls";
import {
  BEGINS_TRANSACTION,
  COMMITS,
  MAY_BEGIN_TRANSACTION,
  REJECTS_EARLY,
  ROLLS_BACK,
  SCHEDULES,
} from "../knowledge/unfinished-work";
import {
  type ES,
  type Node,
  type Routine,
  T,
  accessOn,
  isBefore,
  isInCatch,
  isInFinally,
  lastName,
  outermost,
  routineOf,
  statementOf,
  statementsIn,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { functionOf, isDeclaredAsync } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { NodeOf } from "../syntax/node-index";
import type { Source } from "../syntax/source";
import { isPromiseTyped } from "../syntax/types";
import type { Range } from "./rewrite";

function inSpan<Type extends T>(
  source: Source,
  type: Type,
  routine: Routine,
  [from, to]: Range,
): NodeOf<Type>[] {
  return source
    .within(type, routine)
    .filter((node) => node.range[0] >= from && node.range[0] < to && routineOf(node) === routine);
}

/** The blocks that run only on the way to a failure, or after one. */
export function failingBlocks(source: Source, routine: Routine, span: Range): Node[] {
  const throwing = inSpan(source, T.ThrowStatement, routine, span).map((node) =>
    node.parent.range[0] >= span[0] && node.parent.type === T.BlockStatement ? node.parent : node,
  );
  return [...throwing, ...inSpan(source, T.CatchClause, routine, span)];
}

function goesOnAlone(source: Source, routine: Routine, node: Node): boolean {
  if (node.type !== T.CallExpression || isLoggingCall(node)) return false;
  const { parent } = outermost(node);
  if (parent?.type === T.AwaitExpression) return false;
  return (
    SCHEDULES.test(lastName(node.callee) ?? "") ||
    functionOf(source, node.callee) === routine ||
    (isChainLink(node) && !accessOn(node)) ||
    isDeclaredAsync(source, node) ||
    isPromiseTyped(source, node)
  );
}

/** What these blocks or handlers start and do not wait for, such as another try of the function. */
export function workStartedBy(
  source: Source,
  routine: Routine,
  handlers: Node[],
): Node | undefined {
  return handlers
    .map((handler) => functionOf(source, handler)?.body ?? handler)
    .map((body) => source.find(body, (node) => goesOnAlone(source, routine, node)))
    .find((work) => work !== undefined);
}

/** `const upload = send(); check(); await upload`: success waits for it, and a failed check does not. */
function keptPromise(source: Source, wait: ES.AwaitExpression, from: number): Node | undefined {
  const value = unwrap(wait.argument);
  const lists = value.type === T.CallExpression && dottedName(value.callee).startsWith("Promise.");
  const names = lists ? source.within(T.Identifier, value) : [value];
  const failures = new Failures(source);
  return names
    .flatMap((name) => source.variableOf(name)?.identifiers ?? [])
    .find((id) => {
      const made = statementOf(id);
      const isBetween = (node: Node): boolean =>
        isBefore(made, node) &&
        isBefore(node, wait) &&
        (node.type === T.ThrowStatement || failures.of(node) !== undefined);
      const init = id.parent.type === T.VariableDeclarator ? id.parent.init : undefined;
      return (
        id.range[0] >= from &&
        init !== undefined &&
        init?.type !== T.AwaitExpression &&
        statementsIn(made.parent ?? made).some((statement) => source.find(statement, isBetween))
      );
    });
}

/** Work between a start and its stop that a failure leaves running. */
export function unfinishedWork(
  source: Source,
  routine: Routine,
  span: Range,
  isProtected: boolean,
): Node | undefined {
  const scheduled = workStartedBy(source, routine, failingBlocks(source, routine, span));
  if (scheduled) return scheduled;
  for (const wait of inSpan(source, T.AwaitExpression, routine, span)) {
    const value = source.constantValue(wait.argument) ?? unwrap(wait.argument);
    const isPartial =
      value.type === T.CallExpression && REJECTS_EARLY.test(dottedName(value.callee));
    const running = isPartial && isProtected ? value : keptPromise(source, wait, span[0]);
    if (running) return running;
  }
  return undefined;
}

/** The start of a transaction in a span, where no `catch` or `finally` rolls it back. */
export function openTransaction(source: Source, routine: Routine, span: Range): Node | undefined {
  const calls = inSpan(source, T.CallExpression, routine, span);
  const doing = (step: RegExp): Node[] =>
    calls.filter(({ callee, arguments: [text] }) =>
      [lastName(callee), stringValue(text)].some((words) => step.test(words ?? "")),
    );
  const [commit] = doing(COMMITS);
  const [begin] = [...doing(BEGINS_TRANSACTION), ...(commit ? doing(MAY_BEGIN_TRANSACTION) : [])];
  const isRolledBack = doing(ROLLS_BACK).some((call) => isInCatch(call) || isInFinally(call));
  return isRolledBack ? undefined : begin;
}
