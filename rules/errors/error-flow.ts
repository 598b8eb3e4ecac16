import { isLoggingCall } from "../flow/trusted-calls";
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
import { enclosingBranches } from "../syntax/conditions";
import { boundBy, classNamed, constructorOf, functionOf } from "../syntax/declarations";
import { dottedName, wordsOf } from "../syntax/names";
import type { Source, Variable } from "../syntax/source";
import { builtInOptionsIndex, effectiveClass } from "./error-classes";

/** Properties that hold the stack, or another error that has one. */
const HOLDS_STACK = /stack|cause|error$|errors$|^err$|^original|^inner|^reason$|^exception$/i;
const GIVES_STACK = /stack|inspect|trace|serializ/i;
const MAX_DEPTH = 4;

/** `String(e)`, `getErrorMessage(e)` and `e.toString()`, but not `errorFromStatus(e)`. */
function givesText(name: string): boolean {
  const words = wordsOf(name);
  const makesError =
    /^(create|make|new|wrap|with)/.test(words[0] ?? "") ||
    /^\w*(error|exception)(from|for|with)/i.test(name);
  const last = words.filter((word) => word !== "of" && word !== "from").at(-1) ?? "";
  return (
    !makesError &&
    (/^toJSON(String)?$/i.test(name) ||
      /^(string|stringify|t|message|msg|text|reason|description|code|status|name)$/.test(last) ||
      words[0] === "describe")
  );
}

/** Follows one error through expressions and variables, to see whether its stack survives. */
export class ErrorFlow {
  private readonly verdicts = new Map<Node | Variable, boolean>();

  constructor(
    private readonly source: Source,
    /** The variables that hold the error, or its stack, from the start. */
    private readonly origins: ReadonlySet<Variable>,
    /** The place where the result is used. Writes that only some paths to it make do not count. */
    private readonly use: Node,
    private readonly depth = 0,
    /** The origins are objects that hold the error under a name of the caller's choice. */
    private readonly isBoxed = false,
  ) {}

  /** Whether a value is the error, or may hold it or its stack. */
  carries(expression: Node | null | undefined): boolean {
    const node = expression && unwrapAwait(expression);
    return !!node && this.origins.size > 0 && this.judgeOnce(node, () => this.valueCarries(node));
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
        const branches = [node.consequent, node.alternate].map((branch) => this.carries(branch));
        return this.mentions(node.test) ? branches.includes(true) : !branches.includes(false);
      }
      case T.LogicalExpression:
        return this.carries(node.left) || this.carries(node.right);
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
          (node.parent.type !== T.ObjectExpression || !this.isError(node.argument))
        );
      case T.ObjectExpression:
        return node.properties.some((item) => this.carries("value" in item ? item.value : item));
      case T.CallExpression:
      case T.NewExpression:
        return this.resultCarries(node);
      default:
        return isFunction(node) && this.mentions(node.body);
    }
  }

  /** Whether an expression is the caught value itself. */
  isError(expression: Node): boolean {
    const variable = this.source.variableOf(expression);
    if (variable && this.origins.has(variable)) {
      return !this.isBoxed && !/stack/i.test(variable.name);
    }
    const value = this.source.constantValue(expression);
    return (
      value?.type === T.Identifier && value.range[1] < expression.range[0] && this.isError(value)
    );
  }

  mentions(node: Node): boolean {
    return this.source.within(T.Identifier, node).some((id) => this.isError(id));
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
    if (this.isError(node) || !this.carries(node)) return false;
    if (node.type === T.MemberExpression) return /stack/i.test(lastName(node) ?? "");
    const value = this.source.constantValue(node);
    if (value && value.range[1] < node.range[0]) return this.showsStack(value);
    if (node.type !== T.CallExpression) return true;
    const helper = functionOf(this.source, node.callee);
    const parts = [receiverOf(node), ...node.arguments];
    return (
      GIVES_STACK.test(this.source.text(helper ?? node.callee)) ||
      /^(util\.)?format$/.test(dottedName(node.callee)) ||
      parts.some((part) => part && this.showsStack(part))
    );
  }

  private propertyCarries(node: ES.MemberExpression): boolean {
    const name = lastName(node);
    const isStoredHere = this.source.occurrences(node).some((use) => this.isFilledAt(use));
    return (
      isStoredHere ||
      ((name === undefined || this.isBoxed || HOLDS_STACK.test(name)) &&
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
    if (this.origins.has(variable)) return true;
    return this.judgeOnce(variable, () =>
      variable.references.some(({ identifier, writeExpr }) => {
        if (!writeExpr) return this.isFilledAt(identifier);
        const { parent } = identifier;
        const field = parent.type === T.Property ? keyName(parent.key, parent.computed) : undefined;
        return (
          (field === undefined || this.isBoxed || HOLDS_STACK.test(field)) &&
          this.carries(writeExpr)
        );
      }),
    );
  }

  /** `x.cause = e`, `x.push(e)` or `attach(x, e)`, at this occurrence of `x`. */
  private isFilledAt(occurrence: Node): boolean {
    if (![...this.origins].some(({ scope }) => contains(scope.block, occurrence))) return false;
    let target = outermost(occurrence);
    for (let access = accessOn(target); access; access = accessOn(target)) {
      target = outermost(access);
    }
    const { parent } = target;
    if (!parent || contains(target, this.use) || !this.reachesUse(target)) return false;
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
      (other) => other !== target && !(copies && this.isError(other)) && this.carries(other),
    );
  }

  /** A write under a condition counts if the use is under it too, or if it is about the error. */
  private reachesUse(write: Node): boolean {
    return enclosingBranches(write).every(
      ({ holder, test }) =>
        contains(holder, this.use) ||
        this.mentions(test) ||
        ("alternate" in holder && holder.alternate !== null) ||
        /cause|stack|Error\b/i.test(this.source.text(test)),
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
    if (receiver && this.carries(receiver) && !(this.isError(receiver) && givesText(name))) {
      return true;
    }
    const declared = classNamed(source, callee);
    const target = declared ? constructorOf(declared) : functionOf(source, callee);
    const copies = dottedName(callee) === "Object.assign";
    return node.arguments.some((argument, index) => {
      if (!this.carries(argument) || (copies && index > 0 && this.isError(argument))) return false;
      if (target) {
        return this.keeps(target, index, declared, !this.isError(argument) || this.isBoxed);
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
      return this.carries(node) && (this.depth > 0 || !this.isError(node));
    }
    return node.properties.some((item) =>
      item.type === T.Property
        ? (keyName(item.key, item.computed) ?? "cause") === "cause" && this.carries(item.value)
        : this.carries(item),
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
    const inner = new ErrorFlow(source, new Set([variable]), target.body, this.depth + 1, isBoxed);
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
