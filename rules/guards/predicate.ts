import type { Form } from "../edits/aspects";
import { declareCondition } from "../edits/condition-function";
import type { Draft } from "../edits/draft";
import { type OpeningGuard, declaredTypes } from "../edits/opening-guard";
import { refuse } from "../edits/rewrite";
import { isSettledBefore } from "../edits/skip-results";
import { definitionOf } from "../project/definitions";
import { T } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { type GuardGroup, skipCondition } from "./guards";
import { isBoolean, nameOfCondition } from "./predicate-names";

/** The runtime's own predicate, when it means exactly what the guard does. */
export function readyPredicate(source: Source, guards: OpeningGuard[]): string | undefined {
  const [guard] = guards;
  const name = guard?.parameterUses[0]?.name;
  if (!guard || name === undefined) return undefined;
  const { core, skipsWhen } = skipCondition(guard);
  const tokens = source.code
    .getTokens(core)
    .map(({ value }) => (value === name ? "x" : value.replace("''", '""')));
  const shape = `${skipsWhen ? "" : "not "}${tokens.join("")}`;
  if (shape === "not x") return "isFalsy";
  if (shape === "not x?.trim()") return "isBlank";
  if (
    /^(x==(null|undefined)|not x!=(null|undefined)|x===null\|\|x===undefined|x===undefined\|\|x===null)$/.test(
      shape,
    )
  ) {
    return "isNullish";
  }
  const isTextOnly = guards.every((each) => {
    const { types } = declaredTypes(source, each);
    return (
      types.length > 0 && types.every(({ type }) => /^TS(String|Null|Undefined)Keyword$/.test(type))
    );
  });
  const isNeverAbsent = guards.every((each) => {
    const { types, isOptional } = declaredTypes(source, each);
    return !isOptional && types.length === 1;
  });
  const rest =
    /^(?:!x|x==(?:null|undefined))\|\|(.*)/.exec(shape)?.[1] ?? (isNeverAbsent ? shape : "");
  return isTextOnly &&
    /^((!|not )x\.trim\(\)(\.length)?|x\.trim\(\)(===?""|\.length===?0))$/.test(rest)
    ? "isBlank"
    : undefined;
}

/** `isEmpty` for `if (isEmpty(x)) return`, when passing it on can change nothing. */
function existingPredicate(source: Source, guard: OpeningGuard): string | undefined {
  const { core, skipsWhen } = skipCondition(guard);
  if (!skipsWhen || core.type !== T.CallExpression || core.callee.type !== T.Identifier) {
    return undefined;
  }
  const found = definitionOf(source, core.callee, source.readImport);
  if (!found || guard.parameterUses.includes(core.callee)) return undefined;
  const { params } = found.fn;
  const isPlain =
    params.length === core.arguments.length &&
    params.every(({ type }) => type === T.Identifier) &&
    core.arguments.every((argument, index) => index === 0 && argument === guard.parameterUses[0]) &&
    !/\b(this|arguments)\b/.test(found.source.text(found.fn));
  const isHoisted =
    found.source === source &&
    found.fn.id?.name === core.callee.name &&
    found.fn.type === T.FunctionDeclaration;
  return isPlain && (isHoisted || isSettledBefore(source, core.callee, guard.fn))
    ? core.callee.name
    : undefined;
}

/** The condition as a result, and whether the compiler is known to take it for a boolean. */
function conditionText(
  { source, project }: Draft,
  guard: OpeningGuard,
): [text: string, isBoolean: boolean] {
  const { core, skipsWhen } = skipCondition(guard);
  const text = source.text(core);
  if (skipsWhen) {
    const known = isBoolean(source, core);
    return known === false && project.isTypeScript
      ? [`Boolean(${text})`, true]
      : [text, known === true];
  }
  if (core.type === T.BinaryExpression && /^[!=]==?$/.test(core.operator)) {
    const operator = source.code.getTokenAfter(core.left, ({ value }) => value === core.operator);
    const at = (operator?.range[0] ?? 0) - core.range[0];
    return [text.slice(0, at) + (text[at] === "=" ? "!" : "=") + text.slice(at + 1), true];
  }
  return [
    /^(Identifier|(Member|Call|Chain)Expression)$/.test(core.type) ? `!${text}` : `!(${text})`,
    true,
  ];
}

/** Names the condition of a group of guards, writing a function for it above them if need be. */
export function predicateFor(draft: Draft, { guards }: GuardGroup, forms: Form[]): string {
  const { source } = draft;
  const ready = readyPredicate(source, guards);
  if (ready) return draft.use(ready);
  const [first] = guards;
  const existing = existingPredicate(source, first);
  if (existing) return existing;

  const [condition, isKnown] = conditionText(draft, first);
  return declareCondition(draft, guards, forms, {
    name: () =>
      nameOfCondition(source, first.holder.test, !first.wraps, first.parameterUses) ??
      refuse("the condition needs a name, and its own words do not make a short one"),
    lines: [`return ${condition}${draft.layout.semicolon}`],
    resultType: isKnown ? "boolean" : undefined,
  });
}
