// Gives a teardown a name for a value: one that it already has, or a new one.
import { CONTINUES_LINE, type Draft } from "../edits/draft";
import { freeName } from "../edits/naming";
import { refuse } from "../edits/rewrite";
import { runsAtOnce } from "../flow/trusted-calls";
import { SELECTS } from "../knowledge/lifetimes";
import {
  type Node,
  T,
  ancestry,
  contains,
  isBefore,
  isFunction,
  isLoop,
  listedBy,
  positionOf,
  routineOf,
  statementOf,
} from "../syntax/ast";
import { isTopLevel, scriptsIn } from "../syntax/components";
import { type Source, isReassigned, thisOwner } from "../syntax/source";
import { pathOf, spellingsOf } from "./paths";

export function isTyped({ project, source }: Draft): boolean {
  return (
    project.isTypeScript || !!scriptsIn(source)?.some(({ language }) => language.startsWith("ts"))
  );
}

/** Whether an expression means the same in another place, and can be evaluated again. */
export function meansSameAt(source: Source, expression: Node, place: Node): boolean {
  if (
    source
      .within(T.CallExpression, expression)
      .some((call) => call.arguments.length > 0 && !SELECTS.test(source.text(call.callee)))
  ) {
    return false;
  }
  const isInSight = (id: Node): boolean => {
    const variable = source.variableOf(id);
    return (
      !variable ||
      (contains(variable.scope.block, place) &&
        !(
          isReassigned(variable) &&
          contains(routineOf(id), variable.scope.block) &&
          !contains(routineOf(id), place)
        ))
    );
  };
  const usesThis = source.within(T.ThisExpression, expression).length > 0;
  return (
    source.within(T.Identifier, expression).every(isInSight) &&
    (!usesThis || thisOwner(place) !== undefined || place.type === T.ClassBody)
  );
}

/** The text of an expression as the teardown has to write it. */
export function spellAt(source: Source, expression: Node, place: Node): string | undefined {
  if (meansSameAt(source, expression, place)) return source.text(expression);
  const value = source.constantValue(expression);
  if (
    value &&
    !isFunction(value) &&
    value.type !== T.NewExpression &&
    meansSameAt(source, value, place)
  ) {
    return source.text(value);
  }
  const field = spellingsOf(source, expression).find((path) => /^this(\.[\w$#]+)+$/.test(path));
  return field !== pathOf(source, expression) && (thisOwner(place) ?? place.type === T.ClassBody)
    ? field
    : undefined;
}

export function insertAbove(draft: Draft, statement: Node, line: string): void {
  const { layout } = draft;
  const at = layout.startWithComments(statement);
  const isApart = layout.startsLine(at) && !CONTINUES_LINE.test(draft.source.text(statement));
  const ended = isApart || line.endsWith(";") ? line : `${line};`;
  draft.insert(at, ended + (layout.startsLine(at) ? layout.eol + layout.indentAt(at) : " "));
}

/** The statement around a node whose block also holds the teardown. */
function statementInSight(node: Node, place: Node): Node | undefined {
  for (let statement = node; statement.parent; statement = statement.parent) {
    const { parent } = statement;
    if ((listedBy(parent) ?? isTopLevel(parent)) && contains(parent, place)) return statement;
    if (
      parent.type === T.ClassBody ||
      (parent.type === T.ObjectExpression && contains(parent, place))
    ) {
      return undefined;
    }
  }
  return undefined;
}

export interface Kept {
  text: string;
  /** It is unset if the teardown runs before the start. */
  mayBeUnset: boolean;
}

/** Stores a value where the teardown can see it. In TypeScript, a new variable or field needs its type. */
export function keep(
  draft: Draft,
  value: Node,
  place: Node,
  wanted: string,
  type: string | undefined,
): Kept {
  const { source, layout } = draft;
  if (runsAtOnce(routineOf(value)) || [...ancestry(value)].some(([parent]) => isLoop(parent))) {
    refuse("it is started several times, and one variable holds only the last");
  }
  const outer = statementInSight(value, place);
  const isStatement = value.parent?.type === T.ExpressionStatement;
  const store = (target: string): void => {
    draft.insert(value.range[0], `${isStatement ? "" : "("}${target} = `);
    if (!isStatement) draft.insert(value.range[1], ")");
  };
  const annotation = (): string =>
    isTyped(draft)
      ? `: ${type ?? refuse("the type of a variable for it is not known")} | undefined`
      : "";
  if (outer) {
    const name = freeName(source, [wanted], outer.parent);
    const runsOnce =
      outer === statementOf(value) &&
      routineOf(outer) === routineOf(value) &&
      (isBefore(outer, place) || contains(place, outer));
    if (!runsOnce) {
      const hook = positionOf(outer).siblings.find(
        (sibling) => contains(sibling, place) && isBefore(sibling, outer),
      );
      insertAbove(draft, hook ?? outer, `let ${name}${annotation()}${layout.semicolon}`);
      store(name);
    } else if (isStatement) {
      store(`const ${name}`);
    } else {
      // A parameter gets its type from the call that the function is written in.
      const losesType =
        isTyped(draft) &&
        isFunction(value) &&
        value.params.some((param) => !("typeAnnotation" in param && param.typeAnnotation));
      if (losesType) draft.doubt(`the parameters of '${name}' may need types`);
      insertAbove(
        draft,
        outer,
        `const ${name} = ${layout.moved(value.range, layout.indentAt(outer.range[0]))}${layout.semicolon}`,
      );
      draft.replace(value.range, name);
    }
    return { text: name, mayBeUnset: !runsOnce };
  }
  const owner = thisOwner(value) ?? refuse("the teardown cannot see it");
  let name = wanted;
  for (let count = 2; new RegExp(`\\b${name}\\b`).test(source.code.text); count++) {
    name = `${wanted}${String(count)}`;
  }
  if (isTyped(draft)) {
    const [first] = owner.type === T.ClassBody ? owner.body : [];
    insertAbove(
      draft,
      first ?? refuse("a new property needs a declaration"),
      `private ${name}${annotation()}${layout.semicolon}`,
    );
  }
  store(`this.${name}`);
  return { text: `this.${name}`, mayBeUnset: true };
}
