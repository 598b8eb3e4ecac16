import { type ES, type Node, T } from "../syntax/ast";
import { type Bracket, planBracket } from "./bracket";
import type { Draft } from "./draft";
import { checkStopIsMovable, enclose, hoistAll, takeStop } from "./enclose";
import { clashesWhenUnwrapped } from "./naming";
import { type Repair, gradeRepair } from "./repair-grade";
import { refuse } from "./rewrite";
import { tryEndedBy } from "./stop-removal";

/** The `try`/`catch` that is all there is between the start and the stop. */
function soleTry({ body, stop }: Bracket): Node | undefined {
  const [only, ...more] = body.filter((statement) => statement !== stop);
  return only?.type === T.TryStatement && !only.finalizer && more.length === 0 ? only : undefined;
}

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

export function releaseInFinally(draft: Draft, repair: Repair): void {
  const { layout, source } = draft;
  const bracket = planBracket(draft, repair.duty, repair.stops);
  checkStopIsMovable(source, bracket);
  gradeRepair(draft, { ...repair, stops: bracket.stops, opensAt: bracket.opensAt });
  const guarded = tryEndedBy(bracket.stop);
  if (
    guarded &&
    bracket.stops.length === 1 &&
    bracket.body.at(-1) === guarded &&
    !guarded.handler
  ) {
    widen(draft, bracket, guarded);
    return;
  }
  if (bracket.stops.some(tryEndedBy)) refuse("an inner `finally` already holds the stop");
  const { indent } = bracket;
  const stop = layout.unit + takeStop(draft, bracket, indent + layout.unit);
  const existing = soleTry(bracket);
  if (existing) {
    draft.insert(existing.range[1], [" finally {", stop, "}"].join(layout.eol + indent));
  } else {
    enclose(draft, bracket, ["try {"], ["} finally {", stop, "}"]);
  }
}
