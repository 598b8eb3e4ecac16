import { checkReadableOutside } from "../edits/accessibility";
import type { Draft } from "../edits/draft";
import { insertionAbove } from "../edits/imports";
import { isNameUsed } from "../edits/naming";
import { preserveNarrowing } from "../edits/narrowing";
import type { OpeningGuard } from "../edits/opening-guard";
import { search } from "../edits/outside-mentions";
import { Refusal, attempt, refuse } from "../edits/rewrite";
import { checkNotSentAsText, checkNotSentByOthers } from "../edits/sent-as-text";
import { doubtNewMember } from "../edits/stand-ins";
import { makerOf } from "../edits/wrappers";
import { filesHolding } from "../project/text-search";
import { type ES, T, contains, lineOf, listedBy, statementOf, stringValue } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { doubtVagueName, nameOf } from "./check-names";
import { assertionOf, parameterList, parametersRead } from "./check-signature";
import { checkText, doubtNarrowedPrimitive, forEachCheck } from "./check-text";
import { type Checks, laterCopies } from "./checks";

// Where `requires` cannot go, or would read worse, each copy becomes a call.

function checkNeedsNoNarrowing(draft: Draft, check: OpeningGuard): void {
  if (draft.project.isTypeScript || draft.source.code.text.includes("@ts-check")) {
    preserveNarrowing(draft, check, { fn: check.fn, member: undefined }, false);
  }
}

/** The same message in another kind of check would leave the file with two ways to say one thing. */
function rivalDoubt(source: Source, copies: OpeningGuard[]): string | undefined {
  const [message] = copies[0] ? source.within(T.Literal, copies[0].holder.consequent) : [];
  const text = stringValue(message) ?? "";
  const rival =
    text.includes(" ") &&
    source
      .holding(text, T.Literal)
      .find(
        (other) =>
          other.value === text &&
          !copies.some(({ holder }) => contains(holder, other)) &&
          statementOf(other).type !== T.ThrowStatement,
      );
  return rival ? `${lineOf(rival)} has a helper for the same error` : undefined;
}

/** Puts a call in place of each copy, and returns the parameters and result type of what it calls. */
function replaceCopies(draft: Draft, checks: Checks, callee: string): string {
  const { project, layout, source } = draft;
  const notesOf = ({ holder }: OpeningGuard): string => draft.notesIn(holder.range).join();
  const isFree = (check: OpeningGuard): boolean =>
    !(
      attempt(() => {
        checkNeedsNoNarrowing(draft, check);
      }) instanceof Refusal
    );
  const assertion =
    checks.every(isFree) || !project.isTypeScript ? undefined : assertionOf(draft, checks);
  const replace = (check: OpeningGuard): void => {
    const { holder } = check;
    if (!assertion) checkNeedsNoNarrowing(draft, check);
    doubtNarrowedPrimitive(draft, check);
    if (![notesOf(checks[0]), ""].includes(notesOf(check))) {
      refuse("a comment stands inside the check");
    }
    const given = parametersRead(check).map(({ name }) => name);
    draft.replace(
      [holder.range[0], layout.end(holder)],
      `${callee}(${given.join(", ")})${layout.semicolon}`,
    );
    if (!layout.semicolon && !layout.endsLine(layout.endWithComments(holder))) {
      draft.insert(layout.end(holder), ";");
    } else if (!layout.semicolon) draft.separateNext(holder);
  };
  forEachCheck(checks, replace);
  draft.doubt(rivalDoubt(source, [...checks, ...laterCopies(source, checks)]));
  doubtVagueName(draft, callee);
  for (const copy of laterCopies(source, checks)) {
    attempt(() => {
      replace(copy);
    });
  }
  return `(${parameterList(draft, checks)})${project.isTypeScript ? `: ${assertion ?? "void"}` : ""}`;
}

/** A check of an object's state becomes a private method. */
export function checksToMethod(draft: Draft, checks: Checks, body: ES.ClassBody): void {
  const { source, project, layout } = draft;
  const [{ fn, holder }] = checks;
  const name = nameOf(source, checks);
  const isTaken = source.code.text.includes(name) || (filesHolding(project, name)?.length ?? 1) > 0;
  if (isTaken) refuse(`'${name}', which would name the check, is taken`);
  doubtNewMember(draft, body.parent);
  const { id } = body.parent;
  const isLent =
    checks.some(
      (check) =>
        check.fn.parent.type === T.PropertyDefinition && check.fn.type === T.FunctionExpression,
    ) ||
    (!!id &&
      [source.code, ...search(draft, `${id.name}.prototype`)].some(({ text }) =>
        text.includes(`${id.name}.prototype`),
      ));
  if (isLent) draft.doubt("an object that borrows a method would lack the new one");
  const hasPrivateNames = source.within(T.PrivateIdentifier, holder).length > 0;
  const key = hasPrivateNames ? `#${name}` : project.isTypeScript ? name : `_${name}`;
  const signature = replaceCopies(draft, checks, `this.${key}`);
  const last = body.body.at(-1) ?? fn;
  const indent = layout.indentAt(last.range[0]);
  const modifier = project.isTypeScript && !hasPrivateNames ? "private " : "";
  const lines = [
    `${modifier}${key}${signature} {`,
    layout.unit + checkText(draft, checks, indent + layout.unit),
    "}",
  ];
  draft.insert(
    layout.endWithComments(last),
    layout.eol + lines.map((line) => layout.eol + indent + line).join(""),
  );
}

/** A check that needs no `this` becomes a function above its copies. */
export function checksToFunction(draft: Draft, checks: Checks): void {
  const { source, layout } = draft;
  const [{ fn, holder }] = checks;
  const owner = fn.parent.parent?.type === T.ClassBody ? fn.parent.parent.parent : undefined;
  const statement = owner?.parent.type.startsWith("Export") ? owner.parent : (owner ?? makerOf(fn));
  const isListed = listedBy(statement.parent) ?? statement.parent?.type === T.TSModuleBlock;
  if (!isListed) refuse("there is no place for a function above the copies");
  checkReadableOutside(draft, owner, holder);
  for (const check of [...checks, ...laterCopies(source, checks)]) {
    checkNotSentAsText(source, check.holder);
    checkNotSentByOthers(draft, check.holder);
    const ownName = check.fn.type === T.FunctionExpression ? check.fn.id : null;
    if (ownName && source.occurrences(ownName).some((use) => contains(check.holder, use))) {
      refuse("the check names its own function");
    }
    draft.claim(check.holder);
  }
  const name = nameOf(source, checks);
  if (isNameUsed(source, name)) refuse(`'${name}', which would name the check, is taken`);
  const signature = replaceCopies(draft, checks, name);
  // Overloads stand above their function, and nothing may come between them.
  const first = (fn.id && source.variableOf(fn.id)?.defs[0]?.node) ?? fn;
  const overload = first.type === T.TSDeclareFunction ? first : undefined;
  const top = overload?.parent.type.startsWith("Export") ? overload.parent : overload;
  const start = insertionAbove(source, top ?? statement);
  const indent = layout.indentAt(start);
  const lines = [
    `function ${name}${signature} {`,
    layout.unit + checkText(draft, checks, indent + layout.unit),
    "}",
  ];
  draft.insert(start, lines.join(layout.eol + indent) + layout.eol + layout.eol + indent);
  // Two new functions in one pass could pick the same name.
  draft.claim({ range: [0, 1] });
}
