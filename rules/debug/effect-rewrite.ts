import type { Draft } from "../edits/draft";
import { freeName } from "../edits/naming";
import { refuse } from "../edits/rewrite";
import {
  type Node,
  T,
  ancestry,
  contains,
  isBefore,
  isLoop,
  listedBy,
  statementOf,
} from "../syntax/ast";
import { dominatingBranches, operandsOf } from "../syntax/conditions";
import { onlyReads } from "../syntax/purity";
import type { DebugEffect } from "./debug-effects";

/** The statement ahead of which the effect runs in every build, and no more often than it was meant to. */
function anchorOf({ source }: Draft, { node, call, skip }: DebugEffect): Node {
  const holder = skip.check?.holder ?? call;
  const anchor = holder.type === T.IfStatement ? holder : statementOf(holder);
  if (!listedBy(anchor.parent)) refuse("there is no room for a statement ahead of the call");
  const isPassed = (inner: Node): boolean =>
    !isBefore(inner, anchor) && inner.range[0] >= anchor.range[0];
  const hasOtherCondition =
    dominatingBranches(node).some(
      (branch) => isPassed(branch.holder) && branch.holder !== holder,
    ) ||
    (skip.check && operandsOf(skip.check.test, skip.check.outcome).length > 1) ||
    [...ancestry(node)].some(
      ([outer]) => isPassed(outer) && (isLoop(outer) || /^(Switch|Try)Statement$/.test(outer.type)),
    );
  if (hasOtherCondition) refuse("the effect has a condition of its own");
  const needsLater = source.within(T.Identifier, node).some((id) => {
    const declared = source.variableOf(id)?.identifiers[0];
    return declared && isPassed(declared) && isBefore(declared, node);
  });
  if (needsLater) refuse("the effect uses a name that is declared behind the check");
  return anchor;
}

export function moveEffectOut(draft: Draft, effect: DebugEffect): void {
  const { source, layout } = draft;
  const { target, call } = effect;
  const node = effect.node.parent?.type === T.ChainExpression ? effect.node.parent : effect.node;
  const anchor = anchorOf(draft, effect);
  const newline = layout.eol + layout.indentAt(anchor.range[0]);
  const statement = source.text(node) + layout.semicolon;
  const isPostfix = node.type === T.UpdateExpression && !node.prefix;
  const isPlainWrite = effect.method === undefined && onlyReads(source, target);
  const isAlone = source.occurrences(target).filter((use) => contains(anchor, use)).length === 1;
  if (isPlainWrite && !isPostfix) {
    draft.insert(layout.startWithComments(anchor), statement + newline);
    draft.replace(node.range, source.text(target));
  } else if (
    isPlainWrite &&
    isAlone &&
    statementOf(call) === anchor &&
    anchor.type === T.ExpressionStatement
  ) {
    draft.insert(layout.endWithComments(anchor), newline + statement);
    draft.replace(node.range, source.text(target));
  } else {
    const name = freeName(source, isPostfix ? ["previous"] : ["result", "outcome"]);
    draft.insert(layout.startWithComments(anchor), `const ${name} = ${statement}${newline}`);
    draft.replace(node.range, name);
  }
  draft.doubt(
    "the effect then also happens in production, and in another order than the other arguments",
  );
}
