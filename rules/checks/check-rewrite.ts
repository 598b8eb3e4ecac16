import { checkReadableOutside } from "../edits/accessibility";
import { type Form, applyAspect, formOf, roomInHead } from "../edits/aspects";
import { declareCondition } from "../edits/condition-function";
import type { Draft } from "../edits/draft";
import { parametersOf } from "../edits/hooks";
import { preserveNarrowing } from "../edits/narrowing";
import type { OpeningGuard } from "../edits/opening-guard";
import { refuse } from "../edits/rewrite";
import { T, contains } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { checksToFunction, checksToMethod } from "./check-calls";
import { doubtVagueName, nameOf } from "./check-names";
import { checkText, doubtNarrowedPrimitive, forEachCheck, usesThis } from "./check-text";
import type { Checks } from "./checks";

/** The one parameter that a check is about, if any. */
function indexOfParameter(
  { source }: Draft,
  { fn, holder, parameterUses }: OpeningGuard,
): number | undefined {
  const [use] = parameterUses;
  if (!use) return undefined;
  if (parameterUses.some(({ name }) => name !== use.name)) {
    refuse("the check uses several parameters");
  }
  const index = parametersOf(fn).findIndex(
    (param) => param === source.variableOf(use)?.identifiers[0],
  );
  if (index < 0) refuse(`'${use.name}' is not a plain parameter`);
  if (source.occurrences(use).every((other) => contains(holder, other))) {
    refuse(`'${use.name}' would be left unused`);
  }
  return index;
}

/** Removes a check. The comments inside the first go with its text; the others are returned. */
function liftCheck(draft: Draft, [first]: Checks, { holder }: OpeningGuard): string[] {
  const moved = draft.notesIn(first.holder.range);
  return draft.lift(holder).filter((note) => !moved.includes(note));
}

function aspectFor({ fn }: Form): string {
  return fn.async ? "requiresAsync" : "requires";
}

function checkWrapperReadsWell(
  draft: Draft,
  { fn, member }: Form,
  index: number | undefined,
  opening: string,
): void {
  if (member) return;
  if (index) refuse("a wrapper would have to count the arguments");
  const declaration = fn.type === T.FunctionDeclaration ? `const ${fn.id?.name ?? ""} = ` : "";
  if ((declaration + opening).length > roomInHead(draft, fn)) {
    refuse("a wrapper would bury the function's head");
  }
}

/** Moves a repeated check into `requires`: on all its functions or none, so that it is written once. */
function checksToAspect(draft: Draft, checks: Checks): void {
  const { source, project, layout } = draft;
  const [{ fn, holder }] = checks;
  const owner = fn.parent.parent?.type === T.ClassBody ? fn.parent.parent.parent : undefined;
  checkReadableOutside(draft, owner, holder);
  if (usesThis(source, holder) && !usesThis(source, holder.test)) {
    refuse("only the error needs `this`");
  }
  const plans = forEachCheck(checks, (check) => {
    const form = formOf(draft, check.fn);
    const index = indexOfParameter(draft, check);
    checkWrapperReadsWell(draft, form, index, `${aspectFor(form)}(${nameOf(source, checks)}, `);
    if (check.fn.params.some(({ type }) => type === T.ObjectPattern)) {
      refuse("a parameter is taken apart, which can fail ahead of the check");
    }
    doubtNarrowedPrimitive(draft, check);
    if (project.isTypeScript) preserveNarrowing(draft, check, form, false);
    return {
      form,
      options: index ? [`argument: ${String(index)}`] : [],
      comments: liftCheck(draft, checks, check),
    };
  });
  const indent = layout.indentAt((owner ?? fn).range[0]) + layout.unit;
  const name = declareCondition(
    draft,
    checks,
    plans.map(({ form }) => form),
    {
      name: () => nameOf(source, checks),
      lines: [checkText(draft, checks, indent)],
      resultType: "void",
    },
  );
  doubtVagueName(draft, name);
  for (const { form, options, comments } of plans) {
    applyAspect(draft, form, {
      name: aspectFor(form),
      leading: [name],
      options,
      comments,
      needsFormat2: true,
    });
  }
}

/** The ways to write a check once, the best first. */
export function rewritesOf(source: Source, checks: Checks): ((draft: Draft) => void)[] {
  const [{ fn, holder }] = checks;
  const { parent: body } = fn.parent;
  const isStatic = "static" in fn.parent && fn.parent.static;
  const asAspect = (draft: Draft): void => {
    checksToAspect(draft, checks);
  };
  const asExactAspect = (draft: Draft): void => {
    checksToAspect(draft, checks);
    if (draft.isDoubted) refuse("`requires` would only be a suggestion");
  };
  const asFunction = (draft: Draft): void => {
    checksToFunction(draft, checks);
  };
  if (!usesThis(source, holder)) return [asExactAspect, asFunction, asAspect];
  if (body?.type !== T.ClassBody || isStatic) return [asAspect];
  const asMethod = (draft: Draft): void => {
    checksToMethod(draft, checks, body);
  };
  return [asExactAspect, asMethod, asAspect];
}
