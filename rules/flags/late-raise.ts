import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { T, contains, ownStatement, statementsIn } from "../syntax/ast";
import type { LateFlag } from "./late-flags";

/** Moves a raise up to the statement that holds the await. */
export function raiseEarlier(draft: Draft, { raise, guard, gap }: LateFlag): void {
  const { source, layout } = draft;
  const statement = ownStatement(raise.node);
  const guarded = statementsIn(guard.outcome ? guard.holder.consequent : guard.holder.parent);
  const waiting = guarded.find(({ range }) => range[1] >= gap.range[1]);
  if (
    !statement ||
    !waiting ||
    waiting === guard.holder ||
    statement.parent.type !== T.BlockStatement
  ) {
    refuse("the raise is not a statement of its own");
  }
  if (contains(statement, gap)) refuse("the raise stores what the await gives");
  const declaredLater = source
    .within(T.Identifier, statement)
    .find((id) =>
      source
        .variableOf(id)
        ?.identifiers.some(
          ({ range }) => range[0] >= waiting.range[0] && range[0] < statement.range[0],
        ),
    );
  if (declaredLater) refuse(`the raise uses '${declaredLater.name}', which the await provides`);
  const start = layout.startWithComments(waiting);
  const indent = layout.indentAt(start);
  const text = layout.moved([statement.range[0], layout.end(statement)], indent);
  const needsSemicolon = !text.endsWith(";") && /^[([`]/.test(source.text(waiting));
  draft.insert(start, text + (needsSemicolon ? ";" : "") + layout.eol + indent);
  draft.removeStatement(statement);
  draft.doubt("the flag would stay up if the work fails, and later callers would not wait for it");
}
