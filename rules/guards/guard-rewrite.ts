import { type Form, applyAspect, formOf } from "../edits/aspects";
import type { Draft } from "../edits/draft";
import { removeGuard } from "../edits/guard-removal";
import { preserveNarrowing } from "../edits/narrowing";
import { type OpeningGuard, declaredTypes } from "../edits/opening-guard";
import { search } from "../edits/outside-mentions";
import { Refusal, attempt, refuse } from "../edits/rewrite";
import { exitOf, skipOptions } from "../edits/skip-results";
import { wholeWord } from "../project/text-search";
import {
  type Node,
  T,
  contains,
  functionName,
  receiverOf,
  siblingOf,
  statementsIn,
} from "../syntax/ast";
import { atomOf } from "../syntax/conditions";
import { memberOf, mentionsOf } from "../syntax/declarations";
import { type GuardGroup, parameterIndex } from "./guards";
import { predicateFor, readyPredicate } from "./predicate";
import { nameOfCondition } from "./predicate-names";

/** The option that hands the predicate the guarded parameter. */
function argumentOption({ source }: Draft, { fn, holder, parameterUses }: OpeningGuard): string[] {
  const [use] = parameterUses;
  if (!use) return [];
  if (parameterUses.some(({ name }) => name !== use.name)) {
    refuse("the guard tests several parameters");
  }
  const declared = source.variableOf(use)?.identifiers[0];
  if (declared?.parent.type === T.AssignmentPattern) {
    refuse(`the guard sees the default value of '${use.name}'`);
  }
  const index = parameterIndex(source, fn, use);
  if (index < 0) refuse(`'${use.name}' is not a plain parameter`);
  if (source.occurrences(use).every((other) => contains(holder.test, other))) {
    refuse(`'${use.name}' would be left unused`);
  }
  return index > 0 ? [`argument: ${String(index)}`] : [];
}

/**
 * A blank check is always worth moving, and so are most guards that indent a method's work.
 * Any other must not cost more than it saves: options ahead of a wrapped function, or a new name for a mere `!x`.
 */
function checkReadsBetter(
  { source }: Draft,
  { guards }: GuardGroup,
  planned: { form: Form; options: string[] }[],
): void {
  const [{ holder, wraps, parameterUses }] = guards;
  const isBlankCheck = nameOfCondition(source, holder.test, !wraps, parameterUses) === "isBlank";
  const flattens = guards.every(
    (guard) => guard.wraps && guard.holder.consequent.type === T.BlockStatement,
  );
  if (isBlankCheck) return;
  const testsPresence = readyPredicate(source, guards) !== undefined;
  const isWrapped = planned.some(({ form }) => !form.member);
  const fresh = planned.filter(({ options }) => options.join().includes("returnsFresh"));
  if (fresh.length * 2 > planned.length) {
    refuse("results that each call makes anew read best in place");
  }
  const { subject, truthy } = atomOf(holder.test, !wraps);
  const asks =
    subject.type === T.CallExpression || memberOf(source, subject)?.type === T.MethodDefinition;
  if (asks && !truthy) refuse("the condition has a name already, which a helper would only negate");
  const hasWork = guards.some((guard) => statementsIn(guard.holder.consequent).length > 1);
  if (flattens && (!isWrapped || (hasWork && !testsPresence))) return;
  if (planned.some(({ form, options }) => !form.member && options.length > 0)) {
    refuse("the guards read better than a wrapper with options");
  }
  const isObject = (type: Node): boolean =>
    !/^TS(String|Null|Undefined|Any|Unknown)Keyword$/.test(type.type);
  const hasObjects = guards.some((guard) => declaredTypes(source, guard).types.some(isObject));
  if (testsPresence && (isWrapped || hasObjects)) {
    refuse("a check that a value is there reads best in place");
  }
  if (isWrapped && source.within(T.ThisExpression, holder.test).length > 0) {
    refuse("the guards read better than a wrapper whose condition uses `this`");
  }
  const isGuard = (node: Node | undefined): boolean =>
    node?.type === T.IfStatement &&
    !node.alternate &&
    statementsIn(node.consequent)[0]?.type === T.ReturnStatement;
  if (guards.filter((guard) => isGuard(siblingOf(guard.holder, 1))).length * 2 >= guards.length) {
    refuse("the guard reads best beside the one that follows it");
  }
  if (isWrapped && (subject.type === T.Identifier || subject.type === T.MemberExpression)) {
    refuse("a test of one value reads better than a helper and wrappers");
  }
  const callsMethod =
    subject.type === T.CallExpression && receiverOf(subject)?.type === T.ThisExpression;
  if (callsMethod && planned.some(({ options }) => options.length > 0)) {
    refuse("the condition has a name already, and its results read best in place");
  }
}

/** Under a ready predicate a wrapped function also takes `null`, and so would all that borrow its type. */
function checkTypeMayWiden(draft: Draft, guard: OpeningGuard): void {
  const { source } = draft;
  const name = functionName(guard.fn);
  if (name === undefined) return;
  const query = new RegExp(`\\btypeof\\s+([\\w$]+\\.)*${wholeWord(name)}`);
  const isQueried =
    query.test(source.code.text) || search(draft, name).some(({ text }) => query.test(text));
  const isListed = mentionsOf(source, guard.fn).some(
    (use) => use !== guard.fn && use.parent?.type === T.Property,
  );
  if (isQueried || isListed) {
    draft.doubt(`what takes its type from '${name}' would have to take null too`);
  }
}

/** Moves a repeated guard into `skipIf`: on all its functions or none, so that it is written once. */
export function guardsToAspect(draft: Draft, group: GuardGroup, allowsAssertions: boolean): void {
  if (group.isLookAlike && draft.project.isTypeScript) refuse("the guards test unrelated values");
  const isReady = readyPredicate(draft.source, group.guards) !== undefined;
  const planned = group.guards.map((guard) => {
    const { fn, holder, wraps } = guard;
    const plan = attempt(() => {
      const form = formOf(draft, fn);
      const options = [
        ...argumentOption(draft, guard),
        ...skipOptions(draft, form, exitOf(holder, wraps)),
      ];
      if (draft.project.isTypeScript) {
        preserveNarrowing(draft, guard, form, allowsAssertions, isReady);
        if (isReady && !form.member) checkTypeMayWiden(draft, guard);
      }
      return { form, options, comments: removeGuard(draft, holder, wraps) };
    });
    return plan instanceof Refusal
      ? refuse(`in '${functionName(fn) ?? "a function"}', ${plan.message}`)
      : plan;
  });
  checkReadsBetter(draft, group, planned);
  const leading = [
    predicateFor(
      draft,
      group,
      planned.map(({ form }) => form),
    ),
  ];
  for (const { form, options, comments } of planned) {
    const name = form.fn.async ? "skipIfAsync" : "skipIf";
    applyAspect(draft, form, { name, leading, options, comments });
  }
}
