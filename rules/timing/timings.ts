import { isLoggingCall } from "../flow/trusted-calls";
import { CLOCK_METHOD, DATE_READING } from "../knowledge/clocks";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  alwaysJumps,
  ancestry,
  callIn,
  contains,
  functionName,
  isBefore,
  isFunction,
  isLoop,
  routineOf,
  statementOf,
  statementsIn,
} from "../syntax/ast";
import { onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { type Difference, clockOf, differenceAt, onlyDeclarator } from "./readings";

/** A function that reads a clock ahead of its work, and reports the difference after it. */
export interface Timing {
  fn: FunctionNode;
  /** `const start = Date.now()` */
  start: ES.VariableDeclarator;
  /** A call that reads that clock. */
  clock: string;
  /** The guards, logs and declarations ahead of it. */
  lead: Node[];
  differences: Difference[];
  /** The closing statements that work the time out and tell it. */
  report: Node[];
  /** The `try` whose `finally` holds the report, so that failures are timed too. */
  attempt: ES.TryStatement | undefined;
  /** The logs and the `return` behind the report. */
  rest: Node[];
}

export function isLog(statement: Node): boolean {
  const call = callIn(statement);
  return !!call && isUnawaited(call) && isLoggingCall(call);
}

function isUnawaited({ parent }: Node): boolean {
  return (parent?.type === T.ChainExpression ? parent.parent : parent)?.type !== T.AwaitExpression;
}

/** Whether a statement is a call, perhaps on a condition. */
function isTelling(statement: Node): boolean {
  if (statement.type === T.IfStatement) {
    const branches = [statement.consequent, statement.alternate ?? []].flat();
    return branches.flatMap(statementsIn).every(isTelling);
  }
  const call = callIn(statement);
  return !!call && isUnawaited(call);
}

/** The statements that name a form of the time or tell it. Nothing if the time serves anything else. */
function statementsAbout(source: Source, fn: FunctionNode, times: Node[]): Node[] | undefined {
  const [mentions, found] = [new Set(times), new Set<Node>()];
  for (const mention of mentions) {
    const statement = statementOf(mention);
    const declarator = onlyDeclarator(statement);
    const repeats = [...ancestry(mention)].some(([parent]) => isLoop(parent));
    const waits = source.within(T.AwaitExpression, statement).length > 0;
    if (routineOf(mention) !== fn || repeats || waits) return undefined;
    if (!declarator && !isTelling(statement)) return undefined;
    found.add(statement);
    for (const use of declarator ? source.occurrences(declarator.id) : []) mentions.add(use);
  }
  return [...found];
}

/** The report with which some statements end, looking into a closing `try`. */
function closingOf(
  source: Source,
  statements: Node[],
  about: Node[],
): Pick<Timing, "report" | "attempt" | "rest"> | undefined {
  const isAbout = (statement: Node): boolean => about.some((each) => contains(statement, each));
  const isReport = (statement: Node): boolean =>
    about.includes(statement) || (isAbout(statement) && isTelling(statement));
  const index = statements.findLastIndex(isAbout);
  const [last, rest] = [statements[index], statements.slice(index + 1)];
  const isIdle = (statement: Node): boolean =>
    isLog(statement) || (statement.type === T.ReturnStatement && onlyReads(source, statement));
  if (!last || !rest.every(isIdle)) return undefined;
  if (last.type === T.TryStatement) {
    const attempt = last.finalizer && isAbout(last.finalizer) ? last : undefined;
    const inner = closingOf(source, (attempt?.finalizer ?? last.block).body, about);
    return inner && { ...inner, attempt: inner.attempt ?? attempt, rest: [...inner.rest, ...rest] };
  }
  const from = statements.slice(0, index + 1).findLastIndex((each) => !isReport(each)) + 1;
  const report = statements.slice(from, index + 1);
  return report.some(isTelling) ? { report, attempt: undefined, rest } : undefined;
}

function isPreamble(source: Source, statement: Node): boolean {
  if (statement.type === T.IfStatement) {
    const waits = source.within(T.AwaitExpression, statement).length > 0;
    return !statement.alternate && alwaysJumps(statement.consequent) && !waits;
  }
  if (statement.type === T.VariableDeclaration) return onlyReads(source, statement);
  return isLog(statement);
}

function timingIn(source: Source, fn: FunctionNode): Timing | undefined {
  const statements = statementsIn(fn.body);
  const index = statements.findIndex((each) => !isPreamble(source, each));
  const start = onlyDeclarator(statements[index]);
  const clock = clockOf(source, start?.init);
  // A callback with a report in front of it would read worse than it does.
  if (!start || !clock || fn.generator || functionName(fn) === undefined) return undefined;
  const uses = source.occurrences(start.id);
  const differences = uses.flatMap((use) => differenceAt(source, use, clock) ?? []);
  const ends = differences.flatMap(({ end }) => end ?? []);
  if (differences.length < uses.length || !ends.every((end) => isBefore(start, end))) {
    return undefined;
  }
  const about = statementsAbout(source, fn, [...differences.map(({ node }) => node), ...ends]);
  const work = statements.slice(index + 1);
  const closing = about && closingOf(source, work, about);
  return closing && closing.report[0] !== work[0]
    ? { fn, start, clock, lead: statements.slice(0, index), differences, ...closing }
    : undefined;
}

export function findTimings(source: Source): Timing[] {
  const readers = [
    ...source.callsWhere((name) => CLOCK_METHOD.test(name)),
    ...source.all(T.NewExpression).filter((node) => DATE_READING.test(source.text(node))),
  ].map(routineOf);
  return [...new Set(readers)].filter(isFunction).flatMap((fn) => timingIn(source, fn) ?? []);
}
