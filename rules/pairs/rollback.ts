import { isInertJump } from "../edits/bracket";
import type { Draft } from "../edits/draft";
import { type Region, enclose } from "../edits/enclose";
import { checkStopIsMovable } from "../edits/movable-stop";
import { freeName } from "../edits/naming";
import { DIFFERENT_BLOCKS, openRegion } from "../edits/open-region";
import { type Repair, changedExits, gradeRepair } from "../edits/repair-grade";
import { refuse } from "../edits/rewrite";
import { type Exit, isFailure } from "../flow/exit";
import {
  type ES,
  type Node,
  T,
  ancestry,
  contains,
  isFunction,
  lastName,
  lineOf,
  listedBy,
  ownStatement,
  routineOf,
  siblingOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { callName } from "./pair-specs";
import type { OpenPair } from "./starts";

/** The statement that commits a transaction, and what the library calls its rollback. */
interface Commit {
  call: ES.CallExpression;
  statement: Node;
  rollback: string;
}

export function isTransaction({ spec, stops }: OpenPair): boolean {
  return stops.some((stop) => stop.type === T.CallExpression && spec.rollbacks?.[callName(stop)]);
}

function commitOf({ spec, stops, call: start }: OpenPair): Commit {
  const calls = stops.map((stop) =>
    stop.type === T.CallExpression && spec.stops.includes(callName(stop))
      ? stop
      : refuse("a callback or a helper ends the transaction"),
  );
  if ([start, ...calls].some((call) => call.arguments.some(isFunction))) {
    refuse("the transaction goes on in a callback");
  }
  const [call, ...more] = calls.filter((stop) => spec.rollbacks?.[callName(stop)]);
  const rollback = call && spec.rollbacks?.[callName(call)];
  if (!rollback || more.length > 0) refuse("the transaction commits in several places");
  const statement = ownStatement(call) ?? refuse("the result of the commit is used");
  return { call, statement, rollback };
}

/** The commit's statement, with the rollback in the place of its name or its SQL. */
function rollbackText({ source, layout }: Draft, { call, statement, rollback }: Commit): string {
  const callee = unwrap(call.callee);
  const isSql = lastName(callee) !== callName(call);
  const [given, ...more] = call.arguments;
  const sql = given && source.find(given, (node) => stringValue(node) !== undefined);
  const word = isSql ? sql : callee.type === T.MemberExpression ? callee.property : undefined;
  if (
    !word ||
    (isSql ? more : call.arguments).length > 0 ||
    call.loc.start.line !== call.loc.end.line
  ) {
    refuse("the commit has arguments that a rollback may not take");
  }
  const said = source.text(word);
  const inCase = said === said.toLowerCase() ? rollback.toLowerCase() : rollback;
  return (
    layout.text.slice(statement.range[0], word.range[0]) +
    (isSql ? said.charAt(0) + inCase + said.charAt(0) : rollback) +
    layout.text.slice(word.range[1], layout.end(statement))
  );
}

/** A `return` with neither a commit nor a rollback gets the rollback. The grade doubts that. */
function rollBackBefore(draft: Draft, { kind, node }: Exit, text: string, levels: number): void {
  const { source, layout } = draft;
  if (kind !== "return" || !isInertJump(source, node)) {
    refuse(`${lineOf(node)} leaves the transaction without a commit or a rollback`);
  }
  const { semicolon } = layout;
  if (listedBy(node.parent) && layout.startsLine(node.range[0])) {
    const indent = layout.indentAt(node.range[0]) + layout.unit.repeat(levels);
    draft.insert(node.range[0], text + layout.eol + indent);
    return;
  }
  draft.insert(node.range[0], `{ ${text}${semicolon ? "" : ";"} `);
  draft.insert(layout.end(node), " }");
}

/** A rollback ahead of a `throw` would be made again by the new `catch`. */
function dropOwnRollbacks(draft: Draft, pair: OpenPair, commit: Commit, region: Node[]): void {
  for (const stop of pair.stops.filter((other) => other !== commit.call)) {
    const statement = ownStatement(stop);
    const next = statement && siblingOf(statement, 1);
    const isCaught = [...ancestry(stop)].some(
      ([parent]) => parent.type === T.TryStatement && region.some((part) => contains(part, parent)),
    );
    const isInside = region.some((part) => contains(part, stop));
    if (!statement || !isInside || isCaught || !isInertJump(draft.source, next)) {
      refuse(`the rollback on ${lineOf(stop)} could be followed by a second one`);
    }
    if (next?.type === T.ThrowStatement) draft.removeStatement(statement);
  }
}

/** `begin(); try { ...; commit(); } catch { ... }`, whose `catch` only lacks the rollback. */
function rollBackInCatch(draft: Draft, pair: OpenPair, node: Node | undefined, text: string): Node {
  const { layout } = draft;
  const [commit, ...others] = pair.stops.map(ownStatement);
  const handler =
    node?.type === T.TryStatement && node.block === commit?.parent ? node.handler : null;
  const [first] = handler?.body.body ?? [];
  if (!commit || !handler || !first || others.length > 0) refuse(DIFFERENT_BLOCKS);
  const next = siblingOf(commit, 1);
  if (pair.handle || (next && !isInertJump(draft.source, next))) {
    draft.doubt("the `catch` also runs after the commit, when there is nothing to roll back");
  }
  const start = layout.startWithComments(first);
  const end = layout.semicolon === "" && /^[([`]/.test(draft.source.text(first)) ? ";" : "";
  draft.insert(start, text + end + layout.eol + layout.indentAt(start));
  return commit;
}

/**
 * Rolls a transaction back when the work in it fails. `outer` is the new `try` that it stands in,
 * when the same rewrite also releases the connection.
 */
export function rollBackOnFailure(
  draft: Draft,
  pair: OpenPair,
  repair: Repair,
  outer?: Pick<Region, "indent" | "dropped">,
): void {
  const { source, layout } = draft;
  const commit = commitOf(pair);
  const text = rollbackText(draft, commit);
  const { statements, opensAt, indent } = openRegion(draft, pair.duty, commit.statement);
  const exits = changedExits(source, repair, opensAt);
  const index = statements.indexOf(commit.statement);
  checkStopIsMovable(draft, commit.statement, [opensAt, commit.statement.range[1]]);
  if (
    [...pair.duty.releases.kinds].some(
      ([node, kind]) =>
        kind === "handover" && node.range[0] > opensAt && node.range[1] < commit.statement.range[0],
    )
  ) {
    refuse("on some paths other code takes over the transaction");
  }
  if (exits.some(({ kind }) => kind === "yield")) {
    refuse("a `catch` does not run when a generator is abandoned");
  }
  const skips = new Map(exits.filter((exit) => !isFailure(exit)).map((exit) => [exit.node, exit]));
  const levels = index < 0 ? 0 : outer ? 2 : 1;
  for (const exit of skips.values()) rollBackBefore(draft, exit, text, levels);
  const graded = { ...repair, stopDoubt: undefined };
  if (index < 0) {
    if (outer) refuse(DIFFERENT_BLOCKS);
    const leaves = rollBackInCatch(draft, pair, statements[0], text);
    gradeRepair(draft, graded, { exits, leaves, rollsBack: true });
    return;
  }
  gradeRepair(draft, graded, { exits, rollsBack: true });

  // An object that is the transaction is spent once its commit has been tried. A connection is not.
  const body = statements.slice(0, pair.handle ? index : index + 1);
  dropOwnRollbacks(draft, pair, commit, body);
  const error = freeName(source, ["error", "err"], routineOf(commit.call));
  const inCatch = [text, `throw ${error}${layout.semicolon}`].map((line) => layout.unit + line);
  const foot = [`} catch (${error}) {`, ...inCatch, "}"];
  enclose(draft, { opensAt, indent, dropped: [], ...outer, body }, [["try {"], foot]);
}
