import type { Draft } from "../edits/draft";
import { canStandAlone, declaredAround } from "../edits/hooks";
import { refuse } from "../edits/rewrite";
import { PAIR_CLOCK } from "../knowledge/clocks";
import {
  type Node,
  T,
  alwaysJumps,
  ancestry,
  callIn,
  contains,
  isBefore,
  isWritten,
  lastName,
  lineOf,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { returnedBy } from "../syntax/declarations";
import { isPlainValue } from "../syntax/plain-values";
import { isPrimitiveLiteral, isStable, onlyReads } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { isNarrowed } from "../syntax/types";
import { type Timing, isLog } from "./timings";

/** Refuses unless one report, with nothing of the body in it, is the last thing that the function does. */
export function checkOneReport({ source }: Draft, timing: Timing): void {
  const { fn, start, clock, differences, report, rest } = timing;
  const isInReport = (node: Node): boolean => report.some((part) => contains(part, node));
  if (PAIR_CLOCK.test(clock)) refuse("the report takes the time as a pair of numbers");
  const ends = differences.flatMap(({ end }) => end ?? []);
  const apart = [...differences.map(({ node }) => node), ...ends].find((at) => !isInReport(at));
  if (apart) refuse(`the time is also taken on ${lineOf(apart)}`);
  const isInDifference = (use: Node): boolean =>
    differences.some(({ node }) => contains(node, use));
  if (!ends.flatMap(({ id }) => source.occurrences(id)).every(isInDifference)) {
    refuse("the report needs the second reading itself");
  }
  const own = declaredAround(source, fn, [start, ...report]).find((name) =>
    contains(fn.body, name),
  );
  if (own) refuse(`the report needs '${lastName(own) ?? ""}', which only the body has`);
  const writes = report.some((part) => source.find(part, isWritten));
  if (writes || !canStandAlone(source, fn, [start, ...report])) {
    refuse("the report needs more of the call than its arguments");
  }
  const later = rest.find(
    (each) => each.type !== T.ReturnStatement || !isStable(source, each.argument),
  );
  if (later) refuse(`${lineOf(later)} would run ahead of the report`);
}

/** What `timed` would measure or report that the function does not. */
export function extraTiming({ source }: Draft, timing: Timing): string | undefined {
  const { fn, lead, differences, report, attempt, rest } = timing;
  const [first = fn] = report;
  if (fn.async && !returnedBy(source, fn).every((value) => isPlainValue(source, value))) {
    return "if it returns a promise, the wait for that would be timed too";
  }
  // A guard that throws is a failure, which only a `finally` reports.
  const isUntimed = (exit: Node): boolean =>
    attempt
      ? !contains(attempt, exit) && isBefore(exit, attempt)
      : exit.type === T.ReturnStatement && !rest.includes(exit);
  const exit = [T.ReturnStatement, T.ThrowStatement]
    .flatMap((type) => source.within(type, fn.body))
    .find((each) => routineOf(each) === fn && isUntimed(each));
  if (exit) return `a call that ends on ${lineOf(exit)} would be timed too`;
  if (
    !lead.every(
      (each) => isLog(each) || onlyReads(source, each.type === T.IfStatement ? each.test : each),
    )
  ) {
    return "the calls ahead of the first reading would be timed too";
  }
  if (lead.some(isLog)) return "the closing message would stand above the opening one";
  const readers = report.filter((part) =>
    differences.some(({ node, end }) => contains(part, end ?? node)),
  );
  if (readers.length > 1) return "the clock would be read once, where the report reads it again";
  const inline = differences.find(({ end }) => !end)?.node;
  const calls = report.flatMap((part) => source.within(T.CallExpression, part));
  if (inline && calls.some((call) => isBefore(call, inline))) {
    return "a call in the report, ahead of the second reading, would no longer be timed";
  }
  const around = [...ancestry(first)]
    .flatMap(([parent]) => (parent.type === T.TryStatement ? [parent] : []))
    .filter((each) => each !== attempt);
  if (around.some(({ finalizer }) => finalizer)) return "the `finally` would be timed too";
  if (around.some(({ handler }) => !alwaysJumps(handler?.body))) {
    return "a failure that the `catch` absorbs would be timed too";
  }
  if (around.length > 0 && report.some((each) => mayFail(source, timing, each))) {
    return "a failure of the report would no longer reach the `catch`";
  }
  if (!attempt) return undefined;
  const outside = [...fn.params, ...statementsIn(fn.body).filter((each) => each !== attempt)];
  const isWhole =
    attempt.finalizer?.body[0] === first && !outside.some((each) => mayFail(source, timing, each));
  return isWhole ? undefined : "a failure outside the `try` block would be timed too";
}

/** Whether code does more than log, read the clock, and use variables and fields. */
function mayFail(source: Source, { start, differences }: Timing, node: Node): boolean {
  const readings = [start, ...differences.map(({ node: difference, end }) => end ?? difference)];
  const log = isLog(node) ? callIn(node) : undefined;
  return (log?.arguments ?? [node]).some((part) =>
    source.find(part, (each) => {
      if (readings.some((reading) => contains(reading, each))) return false;
      if (each.type === T.MemberExpression) return each.object.type !== T.ThisExpression;
      return /^((Call|New|Await|TaggedTemplate)Expression|(Object|Array)Pattern|SpreadElement)$|^(For|While|Try)/.test(
        each.type,
      );
    }),
  );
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
export function checkReport({ source, project }: Draft, timing: Timing, statements: Node[]): void {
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
