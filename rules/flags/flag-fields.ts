import type { Decoratable } from "../edits/decorators";
import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { type FlagWrite, writesLike } from "../flow/flag-writes";
import {
  type ES,
  type Node,
  T,
  accessOn,
  booleanValue,
  callOf,
  callTaking,
  contains,
  isBefore,
  isFunction,
  isInConstructor,
  keyName,
  lastName,
  ownStatement,
  routineOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { memberOf, usesOfField } from "../syntax/declarations";
import type { Source } from "../syntax/source";

/** Names that a class spells out as data or takes out of objects, either of which can reach a field. */
const indirectNames = memoized((source: Source) =>
  memoized((body: ES.ClassBody) => {
    const isReflective = (node: Node): boolean =>
      callTaking(node)?.arguments.some((argument) => unwrap(argument).type === T.ThisExpression) ===
      true;
    const hasDynamicAccess = source
      .within(T.MemberExpression, body)
      .some(
        (access) =>
          unwrap(access.object).type === T.ThisExpression && lastName(access) === undefined,
      );
    const strings = (
      hasDynamicAccess ? source.all(T.Literal) : source.within(T.Literal, body)
    ).filter(
      (literal) =>
        hasDynamicAccess ||
        isReflective(literal) ||
        (literal.parent.type === T.BinaryExpression && literal.parent.operator === "in"),
    );
    const keys = source
      .within(T.Property, body)
      .filter(({ parent }) => parent.type === T.ObjectPattern || isReflective(parent));
    return new Set([
      ...strings.map(({ value }) => value),
      ...keys.map(({ key, computed }) => keyName(key, computed)),
    ]);
  }),
);

/** A static flag is shared with subclasses and detached calls. A decorator's state is not. */
function checkStatic(source: Source, field: ES.PropertyDefinition, members: Decoratable[]): void {
  const declared = field.parent.parent;
  const isClosed =
    declared.id &&
    !declared.parent.type.startsWith("Export") &&
    source.code
      .getDeclaredVariables(declared)
      .every(({ references }) =>
        references.every(
          ({ identifier }) => accessOn(identifier) ?? identifier.parent.type === T.NewExpression,
        ),
      ) &&
    members.every(({ key, computed }) =>
      source.membersNamed(keyName(key, computed) ?? "").every(callOf),
    );
  if (!isClosed) refuse("a subclass or a detached call could share the static flag");
}

/** Whether a constructor or an earlier field can have called a method before this node runs. */
function followsOwnCall(source: Source, node: Node, scope: Node): boolean {
  return source.within(T.ThisExpression, scope).some((self) => {
    const access = accessOn(self);
    const runsThen = routineOf(self) === routineOf(node);
    return runsThen && isBefore(self, node) && (access ? callOf(access) : callTaking(self));
  });
}

/** The constructor that would have nothing left to do without this statement. */
function constructorOnlyFor(source: Source, statement: Node): Node | undefined {
  const fn = routineOf(statement);
  const member = fn.parent;
  if (!isFunction(fn) || member?.type !== T.MethodDefinition) return undefined;
  const isIdle = statementsIn(fn.body).every(
    (other) => other === statement || /^super\(\);?$/.test(source.text(other)),
  );
  const isDocumented = source.code.getCommentsBefore(member).length > 0;
  return isIdle && fn.params.length === 0 && !member.accessibility && !isDocumented
    ? member
    : undefined;
}

/**
 * Removes the field behind a flag, if it is private and `accounted` covers all its uses.
 * Returns its comments, which now describe the decorator.
 */
export function removeFlagField(
  draft: Draft,
  raise: FlagWrite,
  members: Decoratable[],
  accounted: Node[],
): string[] {
  const { source, layout } = draft;
  const field = memberOf(source, raise.target);
  const label = `'${source.text(raise.target)}'`;
  if (field?.type !== T.PropertyDefinition) {
    refuse(`${label} is not a field declared in this class`);
  }
  if (field.accessibility !== "private" && field.key.type !== T.PrivateIdentifier) {
    refuse(`${label} is not private, so other code may use it`);
  }
  if (field.decorators.length > 0) refuse(`${label} has a decorator of its own`);
  if (members.some((member) => member.parent !== field.parent || member.static !== field.static)) {
    refuse(`${label} is not kept on the object whose methods use it`);
  }
  if (field.static) checkStatic(source, field, members);

  const isLowered = (value: Node | null): boolean =>
    booleanValue(value) === (raise.level === "off");
  const setUps = writesLike(source, raise)
    .filter(
      ({ node }) =>
        isInConstructor(node) && node.type === T.AssignmentExpression && isLowered(node.right),
    )
    .flatMap(({ node }) => ownStatement(node) ?? [])
    .filter((statement) => statement.parent.parent === routineOf(statement))
    .filter((statement) => !followsOwnCall(source, statement, routineOf(statement)));
  const startsLowered = field.value
    ? isLowered(field.value)
    : raise.level === "on" || setUps.length > 0;
  if (!startsLowered) refuse(`${label} does not start out lowered`);
  if (followsOwnCall(source, field, field.parent)) {
    refuse(`a method may run before ${label} is initialised`);
  }

  const name = lastName(unwrap(raise.target)) ?? "";
  const known = [...accounted, ...setUps];

  const stray = usesOfField(source, raise.target).find(
    (use) => !known.some((node) => contains(node, use)),
  );
  if (stray) refuse(`${label} is also used on line ${String(stray.loc.start.line)}`);
  if (indirectNames(source)(field.parent).has(name)) refuse(`${label} may be reached by its name`);

  for (const statement of setUps) {
    const removed = constructorOnlyFor(source, statement) ?? statement;
    draft.removeStatement(removed);
    draft.claim(removed);
  }
  const [start, end] = [layout.startWithComments(field), layout.endWithComments(field)];
  if (layout.end(field) === field.range[1] && draft.wouldJoin(field, field)) {
    draft.replace([start, end], ";");
  } else draft.remove([start, end]);
  draft.claim(field);
  const inside = source.code.getCommentsInside(field).map(({ range }) => range);
  return [...layout.commentsOf(field), ...inside].map((range) => layout.text.slice(...range));
}
