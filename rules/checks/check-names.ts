import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import {
  CHECK_VERB,
  CONJUNCTION,
  DEMANDS,
  DENIAL,
  MEASURE,
  MEMBERSHIP,
  NEGATIVE_WORD,
  PREDICATE_NAME,
  STATE_PREFIX,
} from "../knowledge/check-names";
import { NAMES_STATE } from "../knowledge/guard-names";
import {
  type Node,
  T,
  contains,
  isNullish,
  lastName,
  rootOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { atomOf, operandsOf } from "../syntax/conditions";
import { capitalized, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Checks } from "./checks";

/** What a test demands of any value: `string` for `typeof x !== "string"`. */
function demandOf(test: Node): string {
  const isNegated = test.type === T.UnaryExpression && test.operator === "!";
  if (isNegated && test.argument.type === T.Identifier) return DEMANDS.present;
  if (test.type !== T.BinaryExpression) return DEMANDS.other;
  const { left, operator, right } = test;
  if (left.type === T.Identifier && /^===?$/.test(operator) && isNullish(right)) {
    return DEMANDS.present;
  }
  const isTypeTest =
    left.type === T.UnaryExpression && left.operator === "typeof" && operator === "!==";
  return (isTypeTest ? stringValue(right) : undefined) ?? DEMANDS.other;
}

/** Words for the tested parameters. Where the copies name them differently: what those names share, or the error repeats. */
function parameterWords(source: Source, checks: Checks): string[] | undefined {
  const [first, ...others] = checks.flatMap(({ holder, parameterUses }) => {
    const tested = parameterUses
      .filter((use) => contains(holder.test, use))
      .map(({ name }) => name);
    const words = [...new Set(tested)].flatMap((name) => [CONJUNCTION, ...wordsOf(name)]).slice(1);
    return words.length > 0 ? [words] : [];
  });
  if (!first) return undefined;
  const differs = (word: string, index: number): boolean =>
    others.some((words) => words.at(index - first.length) !== word);
  const shared = first.slice(first.findLastIndex(differs) + 1);
  if (shared.length > 0 && shared[0] !== CONJUNCTION) return shared;
  const [{ holder }] = checks;
  const told = source
    .within(T.Literal, holder.consequent)
    .flatMap((text) => stringValue(text)?.toLowerCase().split(/\W+/) ?? []);
  return (
    [first, ...others].find((words) => words.every((word) => told.includes(word))) ?? [
      demandOf(holder.test),
    ]
  );
}

/** The variable, property or function that a test asks, other than a parameter itself. */
function pathIn(source: Source, subject: Node, parameterUses: Node[]): Node | undefined {
  const path = source.find(
    subject,
    (node) =>
      node.type === T.MemberExpression ||
      (node.type === T.Identifier && !parameterUses.includes(node)),
  );
  const isMeasure = path?.type === T.MemberExpression && MEASURE.test(lastName(path) ?? "");
  return isMeasure ? pathIn(source, path.object, parameterUses) : path;
}

/** `checkNotClosed` for `this.isClosed`, `checkAdmin` for `!user.isAdmin`, `checkPath` for other tests of `path`. */
export function nameOf(source: Source, checks: Checks): string {
  const [{ holder, parameterUses }] = checks;
  const operands = operandsOf(holder.test, false);
  // In `!data || !data.id`, the first test only makes the second safe.
  const isPrelude = (operand: Node, index: number): boolean =>
    index < operands.length - 1 && parameterUses.some((use) => use === atomOf(operand).subject);
  const [first = holder.test, ...more] = operands.filter((each, index) => !isPrelude(each, index));
  const { subject, truthy } = atomOf(first);
  const path = pathIn(source, subject, parameterUses);
  const isCalled = path?.parent?.type === T.CallExpression && path.parent.callee === path;
  const isTelling =
    !!path &&
    more.length === 0 &&
    (isCalled
      ? path.type === T.Identifier && PREDICATE_NAME.test(path.name)
      : parameterUses.some((use) => use === rootOf(path)));
  const given = isTelling ? undefined : parameterWords(source, checks);
  const all = given ?? wordsOf((path && lastName(path)) ?? "");
  const words = all.filter((word, index) => index > 0 || !STATE_PREFIX.test(word));
  if (words.length === 0) refuse("the check needs a name, and its own words do not make one");
  const isTruth = !given && (unwrap(subject) === path || subject.type === T.CallExpression);
  const isState = words.length < all.length || NAMES_STATE.test(words.at(-1) ?? "");
  const denial = isTruth && truthy ? DENIAL[isState ? "state" : "thing"] : "";
  if (denial && words.some((word) => NEGATIVE_WORD.test(word))) {
    refuse("the check needs a name, and its own words make a double negative");
  }
  return CHECK_VERB + denial + words.map(capitalized).join("");
}

/** Doubts a name that has no subject, or only lists parameters. */
export function doubtVagueName(draft: Draft, name: string): void {
  const words = wordsOf(name);
  const isVague =
    name.endsWith(CHECK_VERB + capitalized(DEMANDS.other)) ||
    MEMBERSHIP.test(words.at(-1) ?? "") ||
    words.filter((word) => word === CONJUNCTION).length > 1;
  if (isVague) draft.doubt(`'${name}' needs a name that says what it checks`);
}
