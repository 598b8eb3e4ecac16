import { Failures } from "../flow/failures";
import { CONVERTS } from "../knowledge/clean-ups";
import { type ES, type Node, T, lastName, receiverOf, rootOf, routineOf } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { type Bracket, planBracket } from "./bracket";
import type { Draft } from "./draft";
import { type Region, enclose } from "./enclose";
import { escaping, hoistAll } from "./escaping-names";
import { clashesWhenUnwrapped } from "./naming";
import { type Repair, changedExits, gradeRepair } from "./repair-grade";
import { awaitReturnedWork } from "./returned-work";
import { refuse } from "./rewrite";
import { takeStop, tryEndedBy } from "./stop-removal";

/** Writes a second block inside the new `try`, at this indentation and without these stops. */
export type Inside = (outer: Pick<Region, "indent" | "dropped">) => void;

/** Moves the top of an existing `try` up to the start. */
function widen(draft: Draft, bracket: Bracket, node: ES.TryStatement): void {
  const { source, layout } = draft;
  const body = bracket.body.slice(0, -1);
  const from = bracket.opensAt;
  if (clashesWhenUnwrapped(source, node.block, node.parent)) {
    refuse("a name inside the `try` is also used outside it");
  }
  if (
    source.code.getCommentsBefore(node.block).length > 0 ||
    !layout.endsLine(from) ||
    !layout.endsLine(node.block.range[0] + 1)
  ) {
    refuse("the `try` shares its line with other code");
  }
  const newline = layout.eol + bracket.indent;
  const lines = [...hoistAll(draft, body, [from, node.block.range[1]]), "try {"];
  draft.insert(from, lines.map((line) => newline + line).join(""));
  draft.shift([from, node.range[0]], 1);
  const opener = source.code.getFirstToken(node.block) ?? node;
  if (draft.wouldJoin(node, opener)) draft.replace([node.range[0], opener.range[1]], ";");
  else draft.remove([node.range[0], opener.range[1]]);
}

/** Declarations that cannot fail stay above the `try`, where the code after it can still see them. */
function withoutPreamble({ source, layout }: Draft, bracket: Bracket): Bracket {
  const { body, stop } = bracket;
  const failures = new Failures(source);
  const isHarmless = (statement: Node): boolean =>
    statement.type === T.VariableDeclaration &&
    !failures.canFail(statement) &&
    !source.find(statement, ({ type }) => type === T.AwaitExpression);
  const preamble = body.slice(
    0,
    body.findIndex((statement) => !isHarmless(statement)),
  );
  const last = preamble.findLast((statement) => {
    const end = (body.at(-1) ?? stop).range[1];
    return escaping(source, statement, [statement.range[0], end]);
  });
  const rest = last ? body.slice(body.indexOf(last) + 1) : body;
  if (!last || rest[0] === stop) return bracket;
  return { ...bracket, opensAt: layout.endWithComments(last), body: rest };
}

/** Whether a `return` only takes local values apart, as `rows[0]` and `buffer.toString()` do. */
function onlyUnpacks(source: Source, repair: Repair, result: Node): boolean {
  const isLocal = (node: Node): boolean =>
    source.variableOf(node)?.scope.variableScope.block === routineOf(result);
  // Through a spread or a getter, the object that the stop acts on shows that it has run.
  const owners = repair.stops
    .flatMap((stop) => source.within(T.MemberExpression, stop))
    .map((access) => source.variableOf(rootOf(access)));
  const doesMore = (node: Node): boolean => {
    if (repair.notices(node) || node.type === T.ThisExpression) return true;
    if (node.type === T.Identifier) {
      const variable = source.variableOf(node);
      return variable !== undefined && (!isLocal(node) || owners.includes(variable));
    }
    if (node.type !== T.CallExpression) {
      return /^(Await|Yield|New|Assignment|Update|TaggedTemplate)/.test(node.type);
    }
    return !receiverOf(node) || !CONVERTS.test(lastName(node.callee) ?? "");
  };
  return repair.sparesResults && !source.find(result, doesMore);
}

/** Checks and grades the move of a repair's stops into a `finally`. */
export function planFinally(draft: Draft, repair: Repair, rollsBack = false): Bracket {
  const bracket = planBracket(draft, repair.duty, repair.stops);
  const moved = { ...repair, stops: bracket.stops };
  const exits = changedExits(draft.source, moved, bracket.opensAt);
  gradeRepair(draft, moved, { exits, rollsBack });
  const end = (bracket.body.at(-1) ?? bracket.stop).range[1];
  awaitReturnedWork(
    draft,
    repair,
    exits.filter(({ node }) => node.range[1] <= end),
  );
  return bracket;
}

/** Puts a region under a `finally` with these lines, and uses the `try` that it is, if it is one. */
export function writeFinally(draft: Draft, region: Region, lines: string[], inside?: Inside): void {
  const { layout } = draft;
  const { indent, body, dropped } = region;
  const foot = ["} finally {", ...lines.map((line) => layout.unit + line), "}"];
  const [only, ...more] = body.filter((statement) => !dropped.includes(statement));
  if (only?.type === T.TryStatement && !only.finalizer && more.length === 0 && !inside) {
    draft.insert(only.range[1], foot.join(layout.eol + indent).slice(1));
    return;
  }
  enclose(draft, region, [["try {"], foot], () => {
    inside?.({ indent: indent + layout.unit, dropped });
  });
}

/** Moves the stops of a repair into a `finally`. `rollBack` writes the `catch` of a transaction in it. */
export function releaseInFinally(draft: Draft, repair: Repair, rollBack?: Inside): void {
  const planned = planFinally(draft, repair, rollBack !== undefined);
  const guarded = tryEndedBy(planned.stop);
  const isLate = planned.stops.length === 1 && planned.body.at(-1) === guarded;
  if (guarded && isLate && !guarded.handler && !rollBack) {
    widen(draft, planned, guarded);
    return;
  }
  if (planned.stops.some(tryEndedBy)) refuse("an inner `finally` already holds the stop");
  const bracket = withoutPreamble(draft, planned);
  const stop = takeStop(draft, bracket.stops, bracket.indent + draft.layout.unit);
  const mayPrecede = (result: Node): boolean => onlyUnpacks(draft.source, repair, result);
  writeFinally(draft, { ...bracket, dropped: bracket.stops, mayPrecede }, [stop], rollBack);
}
