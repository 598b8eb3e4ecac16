import { KNOWN_OUTCOME, TESTS_FOR_ERROR } from "../knowledge/errors";
import { type Node, T, isBefore, isNullish, keyName, lastName } from "../syntax/ast";
import { type Atom, atomOf } from "../syntax/conditions";
import type { Source, Variable } from "../syntax/source";

/** The variables of a handler's parameter that hold the error or its stack. */
export function originsOf(source: Source, param: Node | null | undefined): Variable[] {
  if (param?.type === T.AssignmentPattern) return originsOf(source, param.left);
  if (param?.type === T.RestElement) return originsOf(source, param.argument);
  if (param?.type !== T.ObjectPattern) return [(param && source.variableOf(param)) ?? []].flat();
  return param.properties.flatMap((item) =>
    item.type === T.Property && /^(stack|cause|error)$/.test(keyName(item.key, item.computed) ?? "")
      ? originsOf(source, item.value)
      : [],
  );
}

/** One caught error: the names that it goes by, and what a condition says about it. */
export class CaughtValue {
  constructor(
    readonly source: Source,
    /** The variables that hold the error, or its stack, from the start. */
    readonly origins: readonly Variable[],
    /** The handler or function that receives it. */
    readonly home: Node,
    /** The origins are objects that hold the error under a name of the caller's choice. */
    readonly isBoxed = false,
  ) {}

  /** Whether an expression is the caught value itself. */
  is(expression: Node): boolean {
    const variable = this.source.variableOf(expression);
    if (variable && this.origins.includes(variable)) {
      return !this.isBoxed && !/stack/i.test(variable.name);
    }
    const declarator = variable?.defs[0]?.node;
    return (
      declarator?.type === T.VariableDeclarator &&
      declarator.id.type === T.Identifier &&
      declarator.init !== null &&
      isBefore(declarator, expression) &&
      this.is(declarator.init)
    );
  }

  isIn(node: Node): boolean {
    return this.source.within(T.Identifier, node).some((id) => this.is(id));
  }

  /** Whether an expression reads the error, or a variable that was filled from it. */
  informs(node: Node): boolean {
    return this.source.within(T.Identifier, node).some((id) => {
      const definition = this.source.variableOf(id)?.defs[0]?.node;
      if (definition === this.home || this.is(id)) return true;
      const init = definition?.type === T.VariableDeclarator ? definition.init : null;
      return (
        !!init && init.range[0] > this.home.range[0] && isBefore(init, id) && this.informs(init)
      );
    });
  }

  /** Whether the value is known to have no stack once a test has had this outcome. */
  isNonError(test: Node, outcome: boolean): boolean {
    return this.follows(test, outcome, (atom) => this.showsNonError(atom));
  }

  /** As `isNonError`, or the test is about the cause or the stack of what is thrown. */
  hasNothingToPass(test: Node, outcome: boolean): boolean {
    return this.follows(test, outcome, (atom) => {
      const { subject, truthy } = atom;
      const isOtherValue =
        subject.type === T.BinaryExpression && lastName(subject.right) === "Error" && !truthy;
      return (
        isOtherValue ||
        this.showsNonError(atom) ||
        /\b(cause|stack)\b/.test(this.source.text(subject))
      );
    });
  }

  /** Whether this outcome of a test singles out one kind of failure. */
  isRecognised(test: Node, outcome: boolean): boolean {
    return this.follows(test, outcome, (atom) => this.singlesOut(atom));
  }

  /** Whether every way in which a test can have an outcome shows something. */
  private follows(test: Node, outcome: boolean, shows: (atom: Atom) => boolean): boolean {
    const atom = atomOf(test, outcome);
    const { subject, truthy } = atom;
    if (subject.type === T.LogicalExpression) {
      const sides = [subject.left, subject.right].map((side) => this.follows(side, truthy, shows));
      return (subject.operator === "&&") === truthy ? sides.includes(true) : !sides.includes(false);
    }
    const named = this.is(subject) ? undefined : this.source.constantValue(subject);
    return (
      shows(atom) || (!!named && isBefore(named, subject) && this.follows(named, truthy, shows))
    );
  }

  private showsNonError({ subject, truthy }: Atom): boolean {
    if (this.is(subject)) return !truthy;
    if (subject.type === T.MemberExpression) {
      return (
        !truthy && /^(stack|message)$/.test(lastName(subject) ?? "") && this.is(subject.object)
      );
    }
    if (subject.type === T.CallExpression) {
      const isCheck = TESTS_FOR_ERROR.test(lastName(subject.callee) ?? "");
      return isCheck && !truthy && subject.arguments.some((value) => this.is(value));
    }
    if (subject.type !== T.BinaryExpression) return false;
    const { left, right, operator } = subject;
    if (operator === "instanceof") {
      return !truthy && this.is(left) && /^(Error|Object)$/.test(lastName(right) ?? "");
    }
    if (this.is(left) && right.type === T.Literal) return operator.startsWith(truthy ? "==" : "!=");
    if (left.type !== T.UnaryExpression || !this.is(left.argument)) return false;
    return (operator.startsWith("=") === truthy) !== this.source.text(right).includes("object");
  }

  private singlesOut(atom: Atom): boolean {
    const { subject, truthy } = atom;
    if (!this.informs(subject)) return truthy && KNOWN_OUTCOME.test(this.source.text(subject));
    // Every error passes `e instanceof Error`, `"message" in e` and `e.message`.
    if (this.showsNonError({ subject, truthy: !truthy })) return false;
    if (subject.type === T.Identifier) return false;
    if (subject.type !== T.BinaryExpression) return truthy && lastName(subject) !== "message";
    const { left, right, operator } = subject;
    if (operator === "in" || left.type === T.UnaryExpression || isNullish(right)) return false;
    // `text.indexOf("denied") !== -1` holds for a match.
    const isNegated = operator.startsWith("!") !== (this.source.text(right) === "-1");
    return /[<>]/.test(operator) ? truthy : truthy !== isNegated;
  }
}
