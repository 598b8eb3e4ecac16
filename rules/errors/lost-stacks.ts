import {
  type Node,
  T,
  contains,
  isFunction,
  keyName,
  lastName,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { type Atom, atomsOf, dominatingBranches } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { nameMatcher } from "../syntax/names";
import { type Source, type Variable, isReassigned } from "../syntax/source";
import { type Handler, type Outlet, findOutlets } from "./caught-errors";
import { builtInOptionsIndex, optionsSlotOf } from "./error-classes";
import { ErrorFlow } from "./error-flow";

export interface LostStackOptions {
  ignore?: readonly string[];
  checkUnbound?: boolean;
}

export interface LostStack {
  handler: Handler;
  outlet: Outlet;
  /** The expressions that make what is thrown, each without the caught error. */
  values: Node[];
  flow: ErrorFlow;
}

const CONTROL_FLOW =
  /redirect|^(notFound|forbidden|unauthorized|json|data|Response|NextResponse)$|(Signal|Interrupt)$|^(Break|Continue|StopIteration)|^exit$/i;
const TEXT_PROPERTY = /^(message|msg|name|code|status|statusText|statusCode|stderr|description)$/;

/** The variables of a handler's parameter that hold the error or its stack. */
function originsOf(source: Source, param: Node | undefined): Variable[] {
  if (param?.type === T.AssignmentPattern) return originsOf(source, param.left);
  if (param?.type === T.RestElement) return originsOf(source, param.argument);
  if (param?.type !== T.ObjectPattern) return [(param && source.variableOf(param)) ?? []].flat();
  return param.properties.flatMap((item) =>
    item.type === T.Property && /^(stack|cause|error)$/.test(keyName(item.key, item.computed) ?? "")
      ? originsOf(source, item.value)
      : [],
  );
}

/** The errors that enclosing `catch` clauses hold. Wrapping one of them is a choice. */
function outerErrors(source: Source, { node }: Handler): Variable[] {
  const found: Variable[] = [];
  for (let outer: Node | undefined = node.parent; outer; outer = outer.parent) {
    if (outer.type === T.CatchClause) found.push(...originsOf(source, outer.param ?? undefined));
  }
  return found;
}

function showsNonError({ subject, truthy }: Atom, flow: ErrorFlow, source: Source): boolean {
  if (flow.isError(subject)) return !truthy;
  if (subject.type === T.MemberExpression) {
    return !truthy && lastName(subject) === "stack" && flow.isError(subject.object);
  }
  if (subject.type === T.CallExpression) {
    const isCheck = /^is(Native)?Error(Like|Object)?$/.test(lastName(subject.callee) ?? "");
    return isCheck && !truthy && subject.arguments.some((value) => flow.isError(value));
  }
  if (subject.type !== T.BinaryExpression) return false;
  const { left, right, operator } = subject;
  if (operator === "instanceof") {
    return !truthy && flow.isError(left) && lastName(right) === "Error";
  }
  if (flow.isError(left) && right.type === T.Literal) {
    return operator.startsWith(truthy ? "==" : "!=");
  }
  if (left.type !== T.UnaryExpression || !flow.isError(left.argument)) return false;
  return (operator.startsWith("=") === truthy) !== source.text(right).includes("object");
}

class Judge {
  private readonly seen = new Set<Node>();

  constructor(
    private readonly source: Source,
    private readonly handler: Handler,
    private readonly outlet: Outlet,
    private readonly flow: ErrorFlow,
    private readonly isIgnored: (callee: Node) => boolean,
  ) {}

  /** The ways in which a thrown value is made without the error. None, if we cannot tell. */
  losses(expression: Node): Node[] {
    const node = unwrapAwait(expression);
    if (this.seen.has(node) || this.isKnownNonError(node)) return [];
    this.seen.add(node);
    if (node.type === T.ConditionalExpression) {
      return [node.consequent, node.alternate].flatMap((branch) => this.losses(branch));
    }
    if (this.flow.carries(node)) return [];
    if (node.type === T.LogicalExpression) {
      const fromLeft = this.losses(node.left);
      return fromLeft.length > 0 ? [node] : [];
    }
    if (node.type !== T.Identifier) return this.isMadeAnew(node) ? [node] : [];
    // An error from outside the handler is an earlier one, or one prepared on purpose.
    const variable = this.source.variableOf(node);
    if (!variable?.identifiers.every((id) => contains(this.handler.node, id))) return [];
    if (variable.identifiers[0]?.parent.type === T.Property) {
      return TEXT_PROPERTY.test(node.name) ? [node] : [];
    }
    return variable.references.flatMap(({ writeExpr }) =>
      writeExpr ? this.losses(writeExpr) : [],
    );
  }

  private isKnownNonError(node: Node): boolean {
    return dominatingBranches(node)
      .flatMap(({ test, outcome }) => atomsOf(test, outcome))
      .some((atom) => showsNonError(atom, this.flow, this.source));
  }

  private isMadeAnew(node: Node): boolean {
    const isAboutError = this.flow.mentions(node);
    switch (node.type) {
      case T.NewExpression:
      case T.CallExpression: {
        const name = lastName(node.callee) ?? "";
        if (CONTROL_FLOW.test(name) || this.isIgnored(node.callee)) return false;
        if (this.hasOpaqueOptions(node.callee, node.arguments)) return false;
        const isErrorName = /err|exception|fail|fault/i.test(this.source.text(node.callee));
        if (node.type === T.NewExpression) return isErrorName || !this.outlet.isCallback;
        if (
          this.seesError(node.callee) ||
          /^(get)?(last|first|pending)|^(deserialize|revive)|^(pop|shift|at|get)$/i.test(name)
        ) {
          return false;
        }
        return (
          isErrorName ||
          !this.outlet.isCallback ||
          (isAboutError && /^(String|toString|stringify)$/.test(name))
        );
      }
      case T.MemberExpression:
        return (
          isAboutError &&
          (this.outlet.isCallback ? /^message$/ : TEXT_PROPERTY).test(lastName(node) ?? "")
        );
      case T.Literal:
        return typeof node.value === "string" && !this.outlet.isCallback;
      case T.TemplateLiteral:
      case T.BinaryExpression:
        return isAboutError || !this.outlet.isCallback;
      case T.ObjectExpression:
        return (
          !this.outlet.isCallback ||
          node.properties.some(
            (item) => item.type === T.SpreadElement && this.flow.isError(item.argument),
          )
        );
      default:
        return false;
    }
  }

  /** A factory declared inside the handler can reach the error without being given it. */
  private seesError(callee: Node): boolean {
    const factory = functionOf(this.source, callee);
    return isFunction(factory) && this.flow.mentions(factory);
  }

  private hasOpaqueOptions(callee: Node, args: Node[]): boolean {
    const slot = optionsSlotOf(this.source, callee)?.index;
    const isBuiltIn = builtInOptionsIndex(this.source, callee) !== undefined;
    return args.some((argument, index) => {
      if (argument.type === T.SpreadElement) return index <= (slot ?? index);
      const isOptions =
        index === slot || (!isBuiltIn && /opt(ion)?s$/i.test(lastName(argument) ?? ""));
      if (!isOptions || this.flow.isError(argument)) return false;
      const value = this.source.constantValue(argument) ?? unwrap(argument);
      if (value.type === T.Literal || lastName(value) === "undefined") return false;
      return (
        value.type !== T.ObjectExpression ||
        value.properties.some((item) =>
          item.type === T.Property ? item.computed : !this.flow.isError(item.argument),
        )
      );
    });
  }
}

/** A comment that switches ESLint's own rule off for a throw says that the error is dropped on purpose. */
function isWaived({ code }: Source, { loc }: Node): boolean {
  return ["next-line", "line"].some((reach, index) =>
    new RegExp(`eslint-disable-${reach} .*\\bpreserve-caught-error`).test(
      code.lines[loc.start.line - 2 + index] ?? "",
    ),
  );
}

export function findLostStacks(source: Source, options: LostStackOptions): LostStack[] {
  const isIgnored = nameMatcher(options.ignore ?? []);
  return findOutlets(source).flatMap(({ handler, outlet }) => {
    const { param } = handler;
    if (param ? lastName(param)?.startsWith("_") : options.checkUnbound === false) return [];
    const own = originsOf(source, param);
    const flow = new ErrorFlow(source, new Set(own), outlet.node);
    const outer = new ErrorFlow(source, new Set(outerErrors(source, handler)), outlet.node);
    if (outer.carries(outlet.value)) return [];
    const values = new Judge(source, handler, outlet, flow, isIgnored).losses(outlet.value);
    return values.length > 0 && !isWaived(source, outlet.node)
      ? [{ handler, outlet, values, flow }]
      : [];
  });
}

/** Whether the handler's parameter still holds the caught error everywhere. */
export function keepsItsValue(source: Source, param: Node): boolean {
  const variable = source.variableOf(param);
  return variable !== undefined && !isReassigned(variable);
}
