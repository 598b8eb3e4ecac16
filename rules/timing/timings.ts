import { canStandAlone } from "../edits/hooks";
import { isLoggingCall } from "../flow/trusted-calls";
import { CLOCK_METHOD, CLOCK_READING } from "../knowledge/clocks";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callIn,
  contains,
  functionName,
  isFunction,
  isWritten,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { isStable } from "../syntax/purity";
import type { Source } from "../syntax/source";

/** A function that reads a clock first, and reports the difference last. */
export interface Timing {
  fn: FunctionNode;
  /** `const start = Date.now()` */
  start: ES.VariableDeclarator;
  /** The reading of the clock, without white space. */
  clock: string;
  /** `const end = Date.now()`, if the second reading has a name. */
  end: ES.VariableDeclarator | undefined;
  /** Each `Date.now() - start`. */
  differences: ES.BinaryExpression[];
  /** The statements that work the time out and tell it. */
  report: Node[];
  /** The `try` whose `finally` is the report, so that failures are timed too. */
  attempt: ES.TryStatement | undefined;
  /** The `return` behind the report. */
  result: ES.ReturnStatement | undefined;
}

function onlyDeclarator(statement: Node | undefined): ES.VariableDeclarator | undefined {
  const isLone = statement?.type === T.VariableDeclaration && statement.declarations.length === 1;
  return isLone && statement.declarations[0].id.type === T.Identifier
    ? statement.declarations[0]
    : undefined;
}

function clockOf(source: Source, node: Node | null | undefined): string | undefined {
  const text = node?.type === T.CallExpression ? source.text(node) : "";
  return CLOCK_READING.test(text) ? text : undefined;
}

/** Whether each statement is about the time: it names a form of it, or tells it, perhaps on a condition. */
function onlyReports(source: Source, report: Node[], differences: Node[]): boolean {
  const mentions = [...differences];
  const isTelling = (statement: Node): boolean =>
    statement.type === T.IfStatement
      ? [statement.consequent, statement.alternate ?? []]
          .flat()
          .flatMap(statementsIn)
          .every(isTelling)
      : callIn(statement) !== undefined;
  return (
    report.some(isTelling) &&
    report.every((statement) => {
      const declarator = onlyDeclarator(statement);
      const isAboutTime = mentions.some((mention) => contains(statement, mention));
      if (declarator) mentions.push(...source.occurrences(declarator.id));
      return isAboutTime && (declarator !== undefined || isTelling(statement));
    })
  );
}

function timingIn(source: Source, fn: FunctionNode): Timing | undefined {
  const statements = statementsIn(fn.body);
  const isLog = (statement: Node): boolean => {
    const call = callIn(statement);
    return call?.parent === statement && isLoggingCall(call);
  };
  const [first, ...rest] = statements.slice(statements.findIndex((each) => !isLog(each)));
  const start = onlyDeclarator(first);
  const clock = clockOf(source, start?.init);
  // A callback with a report in front of it would read worse than it does.
  if (!start || !clock || fn.generator || functionName(fn) === undefined) return undefined;
  const [only] = rest;
  const attempt =
    rest.length === 1 && only?.type === T.TryStatement && only.finalizer ? only : undefined;
  const last = rest.at(-1);
  const result = last?.type === T.ReturnStatement ? last : undefined;
  const closing = attempt?.finalizer?.body ?? rest.slice(0, result ? -1 : undefined);

  const uses = source.occurrences(start.id);
  const from = closing.findIndex((statement) => uses.some((use) => contains(statement, use)));
  const named = onlyDeclarator(closing[from - 1]);
  const end = named && clockOf(source, named.init) === clock ? named : undefined;
  const report = closing.slice(from);
  const isSecondReading = (node: Node): boolean =>
    end ? source.occurrences(end.id).includes(node) : clockOf(source, node) === clock;
  const differences = uses
    .map(({ parent }) => parent)
    .filter((node) => node?.type === T.BinaryExpression)
    .filter(({ operator, left }) => operator === "-" && isSecondReading(left))
    .filter((node) => routineOf(node) === fn && report.some((part) => contains(part, node)));
  const readings = end ? source.occurrences(end.id).length : 1;
  if (from < 0 || differences.length !== uses.length || uses.length !== readings) return undefined;
  const opening = closing.indexOf(end?.parent ?? closing[from] ?? start);
  if (attempt ? opening > 0 : opening === 0) return undefined;

  const exits = source.within(T.ReturnStatement, fn.body).filter((exit) => routineOf(exit) === fn);
  // An early return is not timed today, and a result that is worked out after the report is not either.
  const isWhole = attempt !== undefined || exits.every((exit) => exit === result);
  const value = result?.argument ?? null;
  const usesReport = source
    .within(T.Identifier, value ?? start.id)
    .some((id) =>
      report.some((part) => contains(part, source.variableOf(id)?.identifiers[0] ?? fn)),
    );
  const isDetached =
    canStandAlone(source, fn, [start, ...(end ? [end] : []), ...report]) &&
    !report.some((part) =>
      source.find(part, (node) => node.type === T.Identifier && isWritten(node)),
    );
  return isWhole &&
    isStable(source, value) &&
    !usesReport &&
    isDetached &&
    onlyReports(source, report, differences)
    ? { fn, start, clock, end, differences, report, attempt, result }
    : undefined;
}

export function findTimings(source: Source): Timing[] {
  const readers = source.callsWhere((name) => CLOCK_METHOD.test(name)).map(routineOf);
  return [...new Set(readers)].filter(isFunction).flatMap((fn) => timingIn(source, fn) ?? []);
}
