import { isLoggingCall } from "../flow/trusted-calls";
import {
  GIVES_STACK,
  GIVES_TEXT,
  HOLDS_STACK,
  PRINTS_STACK,
  WRAPS_ERROR,
} from "../knowledge/errors";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  contains,
  isFunction,
  keyName,
  lastName,
  outermost,
  receiverOf,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { boundBy, classNamed, constructorOf, functionOf } from "../syntax/declarations";
import { dottedName, wordsOf } from "../syntax/names";
import type { Source, Variable } from "../syntax/source";
import { CaughtValue } from "./caught-value";
import { builtInOptionsIndex, causeIn, effectiveClass } from "./error-classes";
import { isOnEveryPath } from "./every-path";

const MAX_DEPTH = 4;

/** `String(e)`, `getErrorMessage(e)` and `e.toString()`, but not `errorFromStatus(e)`. */
function givesText(name: string): boolean {
  const words = wordsOf(name).join(" ");
  return GIVES_TEXT.test(words) && !WRAPS_ERROR.test(words);
}

/** Follows one error through expressions and variables, to see whether its stack survives. */
export class ErrorFlow {
  private readonly verdicts = new Map<Node | Variable, boolean>();
  private readonly source: Source;

  constructor(
    private readonly error: CaughtValue,
    /** The place where the result is used. Writes that only some paths to it make do not count. */
    private readonly use: Node,
    /** How many calls deep the error has been followed. Inside a callee, any write counts. */
    private readonly depth = 0,
  ) {
    this.source = error.source;
  }

  /** Whether a value is the error, or may hold it or its stack. */
  carries(expression: Node | null | undefined): boolean {
    const node = expression && unwrapAwait(expression);
    return (
      !!node && this.error.origins.length > 0 && this.judgeOnce(node, () => this.valueCarries(node))
    );
  }

  /** Values are stored into each other in cycles. Each is judged once, and counts as empty meanwhile. */
  private judgeOnce(subject: Node | Variable, judge: () => boolean): boolean {
    if (!this.verdicts.has(subject)) {
      this.verdicts.set(subject, false);
      this.verdicts.set(subject, judge());
    }
    return this.verdicts.get(subject) === true;
  }

  private valueCarries(node: Node): boolean {
    switch (node.type) {
      case T.Identifier:
        return this.variableCarries(node);
      case T.MemberExpression:
        return this.propertyCarries(node);
      case T.TemplateLiteral:
        return node.expressions.some((part) => this.showsStack(part));
      case T.BinaryExpression:
        return this.showsStack(node.left) || this.showsStack(node.right);
      case T.ConditionalExpression: {
        const [ifTrue, ifFalse] = [this.carries(node.consequent), this.carries(node.alternate)];
        return (ifTrue && ifFalse) || ((ifTrue || ifFalse) && this.isExcused(node.test, ifFalse));
      }
      case T.LogicalExpression:
        return node.operator === "&&"
          ? this.carries(node.right) && this.isExcused(node.left, false)
          : this.carries(node.left) || this.carries(node.right);
      case T.AssignmentExpression:
        return this.carries(node.right);
      case T.SequenceExpression:
        return this.carries(node.expressions.at(-1));
      case T.ArrayExpression:
        return node.elements.some((element) => this.carries(element));
      case T.SpreadElement:
        // The stack is not enumerable, so a copy of the error itself has none.
        return (
          this.carries(node.argument) &&
          (node.parent.type !== T.ObjectExpression || !this.error.is(node.argument))
        );
      case T.ObjectExpression:
        return node.properties.some((item) => this.carries("value" in item ? item.value : item));
      case T.CallExpression:
      case T.NewExpression:
        return this.resultCarries(node);
      default:
        return isFunction(node) && this.error.isIn(node.body);
    }
  }

  /** The writes and calls that put the error into a variable or a property. */
  fillsOf(path: Node): Node[] {
    return this.source.occurrences(path).filter((use) => this.isFilledAt(use));
  }

  private isExcused(test: Node, outcome: boolean): boolean {
    return this.depth > 0 || this.error.hasNothingToPass(test, outcome);
  }

  private mustPass(writes: Node[]): boolean {
    if (writes.length === 0 || this.depth > 0) return writes.length > 0;
    return isOnEveryPath(this.error, writes, this.error.home, this.use);
  }

  /** Whether a value still shows the stack after it has been turned into a string. */
  private showsStack(expression: Node): boolean {
    const node = unwrap(expression);
    if (node.type === T.ConditionalExpression) {
      return this.showsStack(node.consequent) || this.showsStack(node.alternate);
    }
    if (node.type === T.LogicalExpression) {
      return this.showsStack(node.left) || this.showsStack(node.right);
    }
    if (this.error.is(node) || !this.carries(node)) return false;
    if (node.type === T.MemberExpression) return /stack/i.test(lastName(node) ?? "");
    const value = this.source.constantValue(node);
    if (value && value.range[1] < node.range[0]) return this.showsStack(value);
    if (node.type !== T.CallExpression) return true;
    const helper = functionOf(this.source, node.callee);
    const parts = [receiverOf(node), ...node.arguments];
    return (
      GIVES_STACK.test(this.source.text(helper ?? node.callee)) ||
      PRINTS_STACK.test(dottedName(node.callee)) ||
      parts.some((part) => part && this.showsStack(part))
    );
  }

  private propertyCarries(node: ES.MemberExpression): boolean {
    const name = lastName(node);
    return (
      this.mustPass(this.fillsOf(node)) ||
      ((name === undefined || this.error.isBoxed || HOLDS_STACK.test(name)) &&
        this.isPartOfError(node.object))
    );
  }

  private isPartOfError(expression: Node): boolean {
    const node = unwrap(expression);
    return node.type === T.MemberExpression ? this.isPartOfError(node.object) : this.carries(node);
  }

  private variableCarries(id: ES.Identifier): boolean {
    const variable = this.source.variableOf(id);
    if (!variable) return false;
    if (this.error.origins.includes(variable)) return true;
    return this.judgeOnce(variable, () => {
      const writes = variable.references.filter(({ identifier: { parent }, writeExpr }) => {
        const field = parent.type === T.Property ? keyName(parent.key, parent.computed) : undefined;
        return (
          (field === undefined || this.error.isBoxed || HOLDS_STACK.test(field)) &&
          this.carries(writeExpr)
        );
      });
      return this.mustPass([...writes.map(({ identifier }) => identifier), ...this.fillsOf(id)]);
    });
  }

  /** `x.cause = e`, `x.push(e)` or `attach(x, e)`, at this occurrence of `x`. */
  private isFilledAt(occurrence: Node): boolean {
    if (!contains(this.error.home, occurrence)) return false;
    let target = outermost(occurrence);
    for (let access = accessOn(target); access; access = accessOn(target)) {
      target = outermost(access);
    }
    const { parent } = target;
    if (!parent || contains(target, this.use)) return false;
    if (parent.type === T.AssignmentExpression && parent.left === target) {
      return !contains(parent.right, occurrence) && this.carries(parent.right);
    }
    const call =
      callOf(target) ?? (target === outermost(occurrence) ? callTaking(target) : undefined);
    if (
      call?.type !== T.CallExpression ||
      isLoggingCall(call) ||
      this.source.moduleOf(occurrence)
    ) {
      return false;
    }
    const copies = dottedName(call.callee) === "Object.assign";
    return call.arguments.some(
      (other) => other !== target && !(copies && this.error.is(other)) && this.carries(other),
    );
  }

  private resultCarries(node: ES.CallExpression | ES.NewExpression): boolean {
    const { source } = this;
    const callee = effectiveClass(source, node.callee);
    const builtIn = builtInOptionsIndex(source, callee);
    if (builtIn !== undefined) {
      return node.arguments.some((argument, index) =>
        index === builtIn - 1
          ? this.showsStack(argument)
          : this.carriesAsArgument(argument, index === builtIn),
      );
    }
    const receiver = node.type === T.CallExpression ? receiverOf(node) : undefined;
    const name = lastName(callee) ?? "";
    if (receiver && this.carries(receiver) && !(this.error.is(receiver) && givesText(name))) {
      return true;
    }
    const declared = classNamed(source, callee);
    const target = declared ? constructorOf(declared) : functionOf(source, callee);
    const copies = dottedName(callee) === "Object.assign";
    return node.arguments.some((argument, index) => {
      if (!this.carries(argument) || (copies && index > 0 && this.error.is(argument))) return false;
      if (target) {
        return this.keeps(target, index, declared, !this.error.is(argument) || this.error.isBoxed);
      }
      const isText = node.type === T.CallExpression && givesText(name);
      return !isText || this.showsStack(argument);
    });
  }

  /** A built-in error reads nothing from its options but `cause`. */
  private carriesAsArgument(argument: Node, isOptions: boolean): boolean {
    const node = unwrap(argument);
    if (!isOptions) return this.carries(node);
    if (node.type !== T.ObjectExpression) {
      const options = this.source.constantValue(node);
      if (options?.type === T.ObjectExpression && !this.mustPass(this.fillsOf(node))) {
        return this.carriesAsArgument(options, true);
      }
      return this.carries(node) && (this.depth > 0 || !this.error.is(node));
    }
    const cause = causeIn(this.source, node);
    const later = node.properties.slice(cause ? node.properties.indexOf(cause) : 0);
    return (
      this.carries(cause?.value) ||
      later.some((item) => item.type === T.SpreadElement && this.carries(item))
    );
  }

  /** Whether a same-file constructor or factory does more with an argument than read its text. */
  private keeps(
    target: FunctionNode,
    index: number,
    declared: ES.Node | undefined,
    isBoxed: boolean,
  ): boolean {
    const { source } = this;
    const usesAll = target.params.some(({ type }) => type === T.RestElement);
    if (usesAll || this.depth >= MAX_DEPTH || /\barguments\b/.test(source.text(target))) {
      return true;
    }
    const param = target.params[index];
    if (!param) return false;
    const variable = source.variableOf(boundBy(param));
    if (!variable || param.type === T.TSParameterProperty) return true;
    const inner = new ErrorFlow(
      new CaughtValue(source, [variable], target, isBoxed),
      target.body,
      this.depth + 1,
    );
    const parent = declared && "superClass" in declared ? declared.superClass : null;
    const escapes = (node: Node): boolean => {
      if (node.type === T.ReturnStatement || node.type === T.ThrowStatement) {
        return inner.carries(node.argument);
      }
      if (node.type === T.AssignmentExpression) {
        return node.left.type === T.MemberExpression && inner.carries(node.right);
      }
      if (node.type !== T.CallExpression) return false;
      if (node.callee.type === T.Super) {
        return inner.carries({ ...node, callee: parent ?? node.callee });
      }
      return (
        node.parent.type === T.ExpressionStatement && !isLoggingCall(node) && inner.carries(node)
      );
    };
    return target.body.type === T.BlockStatement
      ? source.find(target.body, escapes) !== undefined
      : inner.carries(target.body);
  }
}
