import {
  CONTROL_FLOW,
  NAMES_ERROR,
  NAMES_OPTIONS,
  RECALLS_ERROR,
  TEXT_PROPERTY,
} from "../knowledge/errors";
import {
  type ES,
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  lastName,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { dominatingBranches, leadsTo } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Outlet } from "./caught-errors";
import type { CaughtValue } from "./caught-value";
import { builtInOptionsIndex } from "./error-classes";
import { ErrorFlow } from "./error-flow";
import { isOnEveryPath } from "./every-path";

/** Finds the ways in which what leaves by one outlet is made without the caught error. */
export class Losses {
  private readonly seen = new Set<Node>();
  private readonly source: Source;

  constructor(
    private readonly error: CaughtValue,
    private readonly outlet: Outlet,
    private readonly isIgnored: (callee: Node) => boolean,
  ) {
    this.source = error.source;
  }

  /** The expressions that make a value anew. None, if we cannot tell. */
  in(expression: Node): Node[] {
    const node = unwrapAwait(expression);
    if (this.seen.has(node) || this.isKnownNonError(node)) return [];
    this.seen.add(node);
    if (node.type === T.ConditionalExpression) {
      return [node.consequent, node.alternate].flatMap((branch) => this.in(branch));
    }
    if (node.type === T.Identifier) return this.inVariable(node);
    if (new ErrorFlow(this.error, node).carries(node)) return [];
    if (node.type === T.LogicalExpression) return this.in(node.left).length > 0 ? [node] : [];
    if (
      node.type === T.CallExpression &&
      /^Object\.(assign|freeze)$/.test(dottedName(node.callee))
    ) {
      const [target] = node.arguments;
      if (target?.type === T.NewExpression) return this.in(target);
    }
    return this.isMadeAnew(node) ? [node] : [];
  }

  /** Each value that the handler stores counts, unless it is replaced or given the error on the way. */
  private inVariable(id: ES.Identifier): Node[] {
    const { source, error } = this;
    const variable = source.variableOf(id);
    const [declared] = variable?.identifiers ?? [];
    if (!variable || !declared) return [];
    if (declared.parent.type === T.Property) {
      return contains(error.home, declared) && TEXT_PROPERTY.test(id.name) ? [id] : [];
    }
    // An error from outside the handler is an earlier one, or one prepared on purpose.
    const writes = variable.references.flatMap(({ identifier, writeExpr: value }) =>
      value && contains(error.home, value) && isBefore(value, id) ? { identifier, value } : [],
    );
    const replacements = writes
      .map(({ identifier }) => identifier)
      .filter(({ parent }) => !("operator" in parent) || parent.operator === "=");
    const steps = [...replacements, ...new ErrorFlow(error, id).fillsOf(id)];
    return writes.flatMap(({ value }) => {
      const later = steps.filter((step) => isBefore(value, step));
      return mayLeadTo(value, id) && !isOnEveryPath(error, later, value, id) ? this.in(value) : [];
    });
  }

  private isKnownNonError(node: Node): boolean {
    return dominatingBranches(node).some(({ test, outcome }) =>
      this.error.isNonError(test, outcome),
    );
  }

  private isMadeAnew(node: Node): boolean {
    const { isCallback } = this.outlet;
    const isAboutError = this.error.isIn(node);
    switch (node.type) {
      case T.NewExpression:
      case T.CallExpression: {
        const name = lastName(node.callee) ?? "";
        if (CONTROL_FLOW.test(name) || this.isIgnored(node.callee)) return false;
        if (this.hasOpaqueOptions(node)) return false;
        const isError = !isCallback || NAMES_ERROR.test(this.source.text(node.callee));
        if (node.type === T.NewExpression) return isError;
        if (this.seesError(node.callee) || RECALLS_ERROR.test(name)) return false;
        return isError || (isAboutError && /^(String|toString|stringify)$/.test(name));
      }
      case T.MemberExpression:
        return (
          isAboutError && (isCallback ? /^message$/ : TEXT_PROPERTY).test(lastName(node) ?? "")
        );
      case T.Literal:
        return typeof node.value === "string" && !isCallback;
      case T.TemplateLiteral:
      case T.BinaryExpression:
        return isAboutError || !isCallback;
      case T.ObjectExpression:
        return (
          !isCallback ||
          node.properties.some(
            (item) => item.type === T.SpreadElement && this.error.is(item.argument),
          )
        );
      default:
        return false;
    }
  }

  /** A factory declared inside the handler can reach the error without being given it. */
  private seesError(callee: Node): boolean {
    const factory = functionOf(this.source, callee);
    return isFunction(factory) && this.error.isIn(factory);
  }

  private hasOpaqueOptions(made: ES.NewExpression | ES.CallExpression): boolean {
    const slot = builtInOptionsIndex(this.source, made.callee);
    return made.arguments.some((argument, index) => {
      if (argument.type === T.SpreadElement) return index <= (slot ?? index);
      const isOptions =
        slot === undefined ? NAMES_OPTIONS.test(lastName(argument) ?? "") : index === slot;
      return isOptions && this.isOpaque(argument);
    });
  }

  /** Whether options may hold a cause that this file does not show. */
  private isOpaque(options: Node): boolean {
    if (this.error.is(options)) return false;
    const named = this.source.constantValue(options);
    const value = named && isBefore(named, options) ? named : unwrap(options);
    switch (value.type) {
      case T.ObjectExpression:
        return value.properties.some(
          (item) => item.type === T.SpreadElement && this.isOpaque(item.argument),
        );
      case T.ConditionalExpression:
        return this.isOpaque(value.consequent) || this.isOpaque(value.alternate);
      case T.LogicalExpression:
        return value.operator !== "&&" || this.isOpaque(value.right);
      default:
        return value.type !== T.Literal && lastName(value) !== "undefined";
    }
  }
}

/** As `leadsTo`, but a `break` only leaves its `switch`. */
function mayLeadTo(earlier: Node, later: Node): boolean {
  for (let node = earlier; node.parent && !contains(node, later); node = node.parent) {
    const ending = node.type === T.BlockStatement ? node.body.at(-1) : undefined;
    if (ending?.type === T.BreakStatement) return mayLeadTo(node.parent, later);
  }
  return leadsTo(earlier, later);
}
