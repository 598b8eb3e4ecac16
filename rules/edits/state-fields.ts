import { REACHES_BY_NAME } from "../knowledge/reflection";
import { wholeWord } from "../project/text-search";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  contains,
  isBefore,
  isFunction,
  isInConstructor,
  keyName,
  ownStatement,
  routineOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { memberOf, usesOfField } from "../syntax/declarations";
import { exportsOf } from "../syntax/exports";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Form } from "./aspects";
import { isTakenWhole } from "./class-family";
import type { Decoratable } from "./decorators";
import type { Draft } from "./draft";
import { checkFieldIsUnmentioned } from "./outside-mentions";
import { refuse } from "./rewrite";

/** A field or variable that only serves some functions. */
export interface State {
  path: Node;
  /** How those functions get the aspect that replaces it. */
  forms: Form[];
  /** The code that the rewrite removes. It has to hold every use. */
  accounted: Node[];
  /** Whether a first value, or the lack of one, is what the aspect starts out with. */
  isInitial: (value: Node | null) => boolean;
  /** Whether the caller sees to it that subclasses and detached calls still share a static field's state. */
  keepsStaticShared?: boolean;
}

/** Whether a file spells a name as data, or takes it out of an object, in a way that can reach a field. */
function isReachedByName(source: Source, body: ES.ClassBody, name: string): boolean {
  const isReflective = (node: Node): boolean => {
    const call = callTaking(node);
    return (
      !!call &&
      (REACHES_BY_NAME.test(dottedName(call.callee)) ||
        // `setField(object, "name", value)`
        (node.type === T.Literal && call.arguments[0]?.type === T.Identifier) ||
        call.arguments.some((argument) => unwrap(argument).type === T.ThisExpression))
    );
  };
  const hasDynamicAccess = source.membersNamed("").some((access) => {
    const { object } = access;
    const value = unwrap(object);
    const isGiven = isFunction(source.variableOf(value)?.defs[0]?.node);
    return (
      value !== object || isGiven || (value.type === T.ThisExpression && contains(body, value))
    );
  });
  return (
    source
      .holding(name, T.Literal)
      .filter(({ value }) => value === name)
      .some(
        (literal) =>
          hasDynamicAccess ||
          isReflective(literal) ||
          literal.parent.type === T.TSLiteralType ||
          (literal.parent.type === T.BinaryExpression && literal.parent.operator === "in"),
      ) ||
    // A component's decorator holds its template.
    body.parent.decorators.some((decorator) =>
      new RegExp(wholeWord(name)).test(source.text(decorator)),
    ) ||
    source
      .holding(name, T.Property)
      .filter(({ key, computed }) => keyName(key, computed) === name)
      .some(({ parent }) => parent.type === T.ObjectPattern || isReflective(parent))
  );
}

/** Whether no code outside the project can know a field. */
function isInternal({ source, project }: Draft, field: ES.PropertyDefinition): boolean {
  const owner = field.parent.parent;
  const { named, forwarded, whole } = exportsOf(source);
  const isApplication =
    (project.manifest as { private?: unknown }).private === true ||
    (named.size + forwarded.length === 0 &&
      !whole &&
      !/\bexports\b|export =/.test(source.code.text));
  // An interface or a base class may ask for the field, and a framework may read it.
  const standsAlone = !owner.superClass && owner.implements.length === 0;
  return (
    standsAlone && (isApplication || (keyName(field.key, field.computed) ?? "").startsWith("_"))
  );
}

function checkUnreachable(draft: Draft, field: ES.PropertyDefinition, label: string): void {
  const { source } = draft;
  if (field.key.type === T.PrivateIdentifier) return;
  const [owner, name] = [field.parent.parent, keyName(field.key, field.computed) ?? ""];
  const isPrivate = field.accessibility === "private";
  if (!isPrivate && !isInternal(draft, field)) {
    refuse(`${label} is not private, so other code may use it`);
  }
  if (isReachedByName(source, field.parent, name)) refuse(`${label} may be reached by its name`);
  if (isTakenWhole(source, owner)) refuse(`${label} is copied or read with all the other fields`);
  checkFieldIsUnmentioned(draft, field, name);
}

/** A static field is shared with subclasses and detached calls. A decorator's state is not. */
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
  if (!isClosed) refuse("a subclass or a detached call could share the static field");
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

/** Removes a field that nothing else can reach, and returns its comments. */
export function removeField(draft: Draft, state: State): string[] {
  const { path, forms, accounted, isInitial } = state;
  const { source } = draft;
  const field = memberOf(source, path);
  const label = `'${source.text(path)}'`;
  if (field?.type !== T.PropertyDefinition) {
    refuse(`${label} is not a field declared in this class`);
  }
  if (field.decorators.length > 0) refuse(`${label} has a decorator of its own`);
  const members = forms.map(({ fn, member }) => {
    const { parent } = fn;
    const isArrowField =
      parent.type === T.PropertyDefinition && fn.type === T.ArrowFunctionExpression;
    const holder = member ?? (isArrowField ? parent : undefined);
    return holder?.parent === field.parent && holder.static === field.static
      ? holder
      : refuse(`${label} is not kept on the object whose methods use it`);
  });
  if (forms.length > 1 && forms.some(({ member }) => !member)) {
    refuse(`wrapped functions cannot share ${label} for each object`);
  }
  if (field.static && !state.keepsStaticShared) checkStatic(source, field, members);

  const setUps = source
    .occurrences(path)
    .filter(isInConstructor)
    .flatMap(({ parent }) =>
      parent?.type === T.AssignmentExpression && parent.operator === "=" && isInitial(parent.right)
        ? (ownStatement(parent) ?? [])
        : [],
    )
    .filter((statement) => statement.parent.parent === routineOf(statement))
    .filter((statement) => !followsOwnCall(source, statement, routineOf(statement)));
  const isSetUp = !field.value && setUps.length > 0;
  if (!isSetUp && !isInitial(field.value)) refuse(`${label} starts out with another value`);
  if (followsOwnCall(source, field, field.parent)) {
    refuse(`a method may run before ${label} is initialised`);
  }

  const known = [...accounted, ...setUps];
  const stray = usesOfField(source, path).find((use) => !known.some((node) => contains(node, use)));
  if (stray) refuse(`${label} is also used on line ${String(stray.loc.start.line)}`);
  checkUnreachable(draft, field, label);

  const removed = [field, ...setUps.map((setUp) => constructorOnlyFor(source, setUp) ?? setUp)];
  return removed.flatMap((node) => draft.liftApart(node));
}
