import {
  decoratableMember,
  decorate,
  decoratorCall,
  exitOf,
  skipOptions,
} from "../edits/decorators";
import type { Draft } from "../edits/draft";
import { removeGuard } from "../edits/guard-removal";
import { Refusal, attempt, refuse } from "../edits/rewrite";
import { T, contains, functionName } from "../syntax/ast";
import { type GuardGroup, type OpeningGuard, parameterIndex } from "./guards";
import { preserveNarrowing } from "./narrowing";
import { predicateFor } from "./predicate";

/** The option that hands the predicate the guarded parameter. */
function argumentOption(
  { source, project }: Draft,
  { fn, holder, parameterUses }: OpeningGuard,
): string[] {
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
  if (
    project.isTypeScript &&
    source.occurrences(use).every((other) => contains(holder.test, other))
  ) {
    refuse(`'${use.name}' would be left unused`);
  }
  return index > 0 ? [`argument: ${String(index)}`] : [];
}

/** Moves a repeated guard into `@skipIf`: on all its methods or none, so that it is written once. */
export function guardsToDecorator(
  draft: Draft,
  group: GuardGroup,
  allowsAssertions: boolean,
): void {
  if (group.owner.type === T.Program) refuse("only class methods can have a decorator");
  if (!draft.project.decorators) decoratableMember(draft, group.guards[0].fn);
  const planned = group.guards.map((guard) => {
    const { fn, holder, wraps } = guard;
    const plan = attempt(() => {
      const member = decoratableMember(draft, fn);
      const options = [
        ...argumentOption(draft, guard),
        ...skipOptions(draft, fn, exitOf(holder, wraps)),
      ];
      if (draft.project.isTypeScript) preserveNarrowing(draft, guard, member, allowsAssertions);
      removeGuard(draft, holder, wraps);
      return { member, options, isAsync: fn.async };
    });
    return plan instanceof Refusal
      ? refuse(`in '${functionName(fn) ?? "a method"}', ${plan.message}`)
      : plan;
  });
  const predicate = predicateFor(draft, group);
  for (const { member, options, isAsync } of planned) {
    decorate(
      draft,
      member,
      decoratorCall(draft.use(isAsync ? "skipIfAsync" : "skipIf"), [predicate], options),
    );
  }
}
