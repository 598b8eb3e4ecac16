import { checkReadableOutside } from "../edits/accessibility";
import { applyAspect, formOf } from "../edits/aspects";
import { declareCondition } from "../edits/condition-function";
import type { Draft } from "../edits/draft";
import { parametersOf } from "../edits/hooks";
import { preserveNarrowing } from "../edits/narrowing";
import { type OpeningGuard, declaredTypes } from "../edits/opening-guard";
import { Refusal, attempt, refuse } from "../edits/rewrite";
import { doubtNewMember } from "../edits/stand-ins";
import { CHECK_VERB, DENIAL, NEGATIVE_WORD, STATE_PREFIX } from "../knowledge/check-names";
import { NAMES_STATE } from "../knowledge/guard-names";
import { filesHolding } from "../project/text-search";
import { type ES, type Node, T, contains, functionName, lastName, unwrap } from "../syntax/ast";
import { atomOf, operandsOf } from "../syntax/conditions";
import { capitalized, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Checks } from "./checks";

/** `checkNotClosed` for `this.isClosed`, `checkPath` for any test of `path`. */
function nameOf(source: Source, checks: Checks): string {
  const [{ holder, parameterUses }] = checks;
  const tested = checks.map(
    ({ holder: { test }, parameterUses: uses }) => uses.find((use) => contains(test, use))?.name,
  );
  const [first] = operandsOf(holder.test, false);
  const { subject, truthy } = atomOf(first ?? holder.test);
  const path = source.find(
    subject,
    (node) =>
      node.type === T.MemberExpression ||
      (node.type === T.Identifier && !parameterUses.includes(node)),
  );
  const isParameter = tested[0] !== undefined;
  if (isParameter && new Set(tested).size > 1) return `${CHECK_VERB}Argument`;
  const all = wordsOf((isParameter ? tested[0] : path && lastName(path)) ?? "");
  const words = all.filter((word, index) => index > 0 || !STATE_PREFIX.test(word));
  if (words.length === 0) refuse("the check needs a name, and its own words do not make one");
  const isTruth = !isParameter && (unwrap(subject) === path || subject.type === T.CallExpression);
  const isState = words.length < all.length || NAMES_STATE.test(words.at(-1) ?? "");
  const denial = isTruth && truthy ? DENIAL[isState ? "state" : "thing"] : "";
  if (denial && words.some((word) => NEGATIVE_WORD.test(word))) {
    refuse("the check needs a name, and its own words make a double negative");
  }
  return CHECK_VERB + denial + words.map(capitalized).join("");
}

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

function forEachCheck<Plan>(checks: Checks, plan: (check: OpeningGuard) => Plan): Plan[] {
  return checks.map((check) => {
    const result = attempt(() => plan(check));
    return result instanceof Refusal
      ? refuse(`in '${functionName(check.fn) ?? "a function"}', ${result.message}`)
      : result;
  });
}

function usesThis(source: Source, node: Node): boolean {
  return source.within(T.ThisExpression, node).length > 0;
}

/** The check's own text, for a function whose body is indented like this. */
function checkText({ source, layout }: Draft, [{ holder }]: Checks, indent: string): string {
  const isGeneric = source.find(
    holder,
    (node) => source.variableOf(node)?.defs[0]?.node.type === T.TSTypeParameter,
  );
  if (isGeneric) refuse("the check involves a type parameter");
  return layout.moved([holder.range[0], layout.end(holder)], indent);
}

/** Removes a check. The comments inside the first go with its text; the others are returned. */
function liftCheck(draft: Draft, [first]: Checks, { holder }: OpeningGuard): string[] {
  const moved = draft.notesIn(first.holder.range);
  return draft.lift(holder).filter((note) => !moved.includes(note));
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
  for (const { form, options, comments } of plans) {
    const aspect = form.fn.async ? "requiresAsync" : "requires";
    applyAspect(draft, form, {
      name: aspect,
      leading: [name],
      options,
      comments,
      needsFormat2: true,
    });
  }
}

function parameterOf({ source, project }: Draft, checks: Checks): string {
  const name = checks[0].parameterUses[0]?.name ?? "";
  if (name === "" || !project.isTypeScript) return name;
  const types = new Set(
    checks.map((check) => {
      const { types: parts, isOptional } = declaredTypes(source, check);
      const isOwn = parts.some((part) =>
        source.find(part, (node) =>
          contains(check.fn, source.variableOf(node)?.identifiers[0] ?? source.code.ast),
        ),
      );
      return isOwn || parts.length === 0
        ? ""
        : [...parts.map((part) => source.text(part)), ...(isOptional ? ["undefined"] : [])].join(
            " | ",
          );
    }),
  );
  const [type = ""] = types;
  return types.size === 1 && type !== ""
    ? `${name}: ${type}`
    : refuse(`'${name}' has no one type that a method could take`);
}

/** Where no decorator can make the check, as on private state, a private method of the class does. */
function checksToMethod(draft: Draft, checks: Checks, body: ES.ClassBody): void {
  const { source, project, layout } = draft;
  const [{ fn, holder }] = checks;
  const name = nameOf(source, checks);
  const isTaken = source.code.text.includes(name) || (filesHolding(project, name)?.length ?? 1) > 0;
  if (isTaken) refuse(`'${name}', which would name the check, is taken`);
  doubtNewMember(draft, body.parent);
  const hasPrivateNames = source.within(T.PrivateIdentifier, holder).length > 0;
  const key = hasPrivateNames ? `#${name}` : project.isTypeScript ? name : `_${name}`;
  forEachCheck(checks, (check) => {
    indexOfParameter(draft, check);
    if (project.isTypeScript) {
      preserveNarrowing(draft, check, { fn: check.fn, member: undefined }, false);
    }
    const inside = (each: OpeningGuard): string => draft.notesIn(each.holder.range).join();
    if (![inside(checks[0]), ""].includes(inside(check))) {
      refuse("a comment stands inside the check");
    }
    const call = `this.${key}(${check.parameterUses[0]?.name ?? ""})${layout.semicolon}`;
    draft.replace([check.holder.range[0], layout.end(check.holder)], call);
    draft.separateNext(check.holder);
  });
  const last = body.body.at(-1) ?? fn;
  const indent = layout.indentAt(last.range[0]);
  const modifier = project.isTypeScript && !hasPrivateNames ? "private " : "";
  const lines = [
    `${modifier}${key}(${parameterOf(draft, checks)})${project.isTypeScript ? ": void" : ""} {`,
    layout.unit + checkText(draft, checks, indent + layout.unit),
    "}",
  ];
  draft.insert(
    layout.endWithComments(last),
    layout.eol + lines.map((line) => layout.eol + indent + line).join(""),
  );
}

/** The ways to write a check once, the best first. */
export function rewritesOf(source: Source, checks: Checks): ((draft: Draft) => void)[] {
  const [{ fn, holder }] = checks;
  const { parent: body } = fn.parent;
  const isStatic = "static" in fn.parent && fn.parent.static;
  const asAspect = (draft: Draft): void => {
    checksToAspect(draft, checks);
  };
  if (body?.type !== T.ClassBody || isStatic || !usesThis(source, holder)) return [asAspect];
  const asMethod = (draft: Draft): void => {
    checksToMethod(draft, checks, body);
  };
  return [asAspect, asMethod];
}
