// Whether an error can be given a cause without harm, and where its constructor takes one.
import type ts from "typescript";
import { PLAIN_PLATFORM_ERROR } from "../knowledge/errors";
import { definitionOf, traced } from "../project/definitions";
import {
  type ClassNode,
  type ES,
  type FunctionNode,
  type Node,
  T,
  accessOn,
  contains,
  isClass,
  lastName,
  outermost,
  rootOf,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { boundBy, constructorOf, returnedBy } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { typeOf } from "../syntax/types";
import { builtInOptionsIndex, causeIn, globalName } from "./error-classes";

/** The argument by which a constructor passes a cause on to `Error`. */
export interface Slot {
  index: number;
  /** The argument is the cause itself, not `{ cause }`. */
  isBare?: boolean;
  /** Earlier arguments may be filled in with `undefined`. */
  canPad?: boolean;
  /** Its type is not known to admit whatever was caught. */
  isNarrow?: boolean;
}

export interface Taker {
  slot?: Slot | undefined;
  /** Why a cause may disturb this error. */
  doubt?: string | undefined;
}

const MAX_DEPTH = 8;
const ADMITS_ANY_CAUSE = /^(ErrorOptions|\{\s*cause\??:\s*(unknown|any);?\s*\})( \| undefined)?$/;
/** These see a property that is not enumerable, or keep it from being added. */
const SEES_ANY_PROPERTY =
  /^(getOwnProperty(Names|Descriptors)|ownKeys|freeze|seal|preventExtensions)$/;

const unread = (source: Source, callee: Node): Taker => ({
  doubt: `${source.text(callee)} cannot be read, and may have a use of its own for a cause`,
});

/** The parameter whose value, or whose `cause`, a `super()` call passes on as the cause. */
function forwardedBy(
  source: Source,
  call: ES.CallExpression,
  inherited: Slot,
): { use: Node; isBare: boolean } | undefined {
  const leading = call.arguments.slice(0, inherited.index + 1);
  const given = leading[inherited.index];
  if (!given || leading.some(({ type }) => type === T.SpreadElement)) return undefined;
  let value = unwrap(given);
  if (!inherited.isBare) {
    if (value.type !== T.ObjectExpression) return { use: value, isBare: false };
    const entry = causeIn(source, value);
    if (!entry || entry !== value.properties.at(-1)) return undefined;
    value = unwrap(entry.value);
  }
  return value.type === T.MemberExpression && lastName(value) === "cause"
    ? { use: unwrap(value.object), isBare: false }
    : { use: value, isBare: true };
}

function isNarrow(source: Source, param: ES.Identifier, isBare: boolean): boolean {
  const type = param.typeAnnotation?.typeAnnotation;
  if (!type) return false;
  const isOwnType = source
    .within(T.TSTypeReference, type)
    .some(({ typeName }) => source.variableOf(typeName));
  return isOwnType || !(isBare ? /^(unknown|any)$/ : ADMITS_ANY_CAUSE).test(source.text(type));
}

/** A parameter is a slot only if the constructor does nothing else that a new argument would change. */
function slotIn(source: Source, constructor: FunctionNode, inherited: Slot): Slot | undefined {
  const [call, ...more] = source
    .within(T.CallExpression, constructor)
    .filter(({ callee }) => callee.type === T.Super);
  const forwarded = call && more.length === 0 ? forwardedBy(source, call, inherited) : undefined;
  const variable = forwarded && source.variableOf(forwarded.use);
  if (!variable || /\barguments\b/.test(source.text(constructor))) return undefined;
  const index = constructor.params.findIndex(
    (param) => source.variableOf(boundBy(param)) === variable,
  );
  const param = constructor.params[index];
  const bound = param && boundBy(param);
  if (bound?.type !== T.Identifier || param?.type === T.TSParameterProperty) return undefined;
  if (param?.type === T.AssignmentPattern && source.text(param.right) !== "{}") return undefined;
  const { use, isBare } = forwarded;
  const readsOtherOption = (other: Node): boolean => {
    const access = isBare ? undefined : accessOn(other);
    return access !== undefined && (lastName(access) ?? "cause") !== "cause";
  };
  const isOnlyForwarded = source
    .occurrences(bound)
    .every((other) => other === use || readsOtherOption(other));
  return isOnlyForwarded ? { index, isBare, isNarrow: isNarrow(source, bound, isBare) } : undefined;
}

function hasOverloads({ body }: ClassNode): boolean {
  return body.body.filter((member) => "kind" in member && member.kind === "constructor").length > 1;
}

/** Whether a class mentions `cause` other than to take it and pass it on, or looks at all its properties. */
function usesCause(source: Source, declared: ClassNode, slot: Slot | undefined): boolean {
  const constructor = constructorOf(declared);
  const passing = constructor
    ? [
        ...constructor.params.filter(({ type }) => type !== T.TSParameterProperty),
        ...source
          .within(T.CallExpression, constructor)
          .filter(({ callee }) => slot && callee.type === T.Super),
      ]
    : [];
  const isPassing = (node: Node): boolean => passing.some((part) => contains(part, node));
  const words = [
    ...source.within(T.Identifier, declared.body),
    ...source.within(T.Literal, declared.body),
  ];
  return words.some((word) => {
    const text = word.type === T.Identifier ? word.name : String(word.value);
    return SEES_ANY_PROPERTY.test(text) || (text === "cause" && !isPassing(word));
  });
}

/** Whether code outside the class's body adds to it: a decorator, an interface or its prototype. */
function isExtendedOutside(source: Source, { id, decorators }: ClassNode): boolean {
  if (decorators.length > 0) return true;
  const variables = id ? source.code.getDeclaredVariables(id.parent) : [];
  return variables.some(
    ({ defs, references }) =>
      defs.length > 1 ||
      references.some(({ identifier }) => {
        const access = accessOn(identifier);
        return access && lastName(access) === "prototype" && id && !contains(id.parent, access);
      }),
  );
}

function isOwnDeclaration(symbol: ts.Symbol | undefined): boolean {
  return !!symbol?.declarations?.some(
    (node) => !/\/lib\.[\w.]+\.d\.ts$/.test(node.getSourceFile().fileName),
  );
}

/** For a class whose code is not at hand. Its `toJSON` may well print a cause. */
function takerByType(source: Source, callee: Node): Taker {
  const typed = typeOf(source, callee);
  const [signature, ...overloads] = typed?.type.getConstructSignatures() ?? [];
  const instance = signature?.getReturnType();
  if (!typed || !signature || !instance?.getProperty("message")) return unread(source, callee);
  if (["cause", "toJSON"].some((name) => isOwnDeclaration(instance.getProperty(name)))) {
    return unread(source, callee);
  }
  const index = signature.parameters.findIndex((parameter) => {
    const symbol = typed.checker.getTypeOfSymbol(parameter).getNonNullableType().getSymbol();
    return symbol?.name === "ErrorOptions" && !isOwnDeclaration(symbol);
  });
  return index < 0 || overloads.length > 0 ? {} : { slot: { index } };
}

function takerOfClass(source: Source, callee: Node, root: Source, depth: number): Taker {
  const index = builtInOptionsIndex(source, callee);
  if (index !== undefined) return { slot: { index, canPad: true } };
  if (PLAIN_PLATFORM_ERROR.test(globalName(source, callee))) return {};
  const found = depth < MAX_DEPTH ? traced(source, callee, root.readImport) : undefined;
  if (found?.kind !== "code" || !isClass(found.node) || found.node.declare) {
    return takerByType(source, callee);
  }
  const { source: home, node: declared } = found;
  const base = declared.superClass ? takerOfClass(home, declared.superClass, root, depth + 1) : {};
  const constructor = constructorOf(declared);
  const own = constructor ? base.slot && slotIn(home, constructor, base.slot) : base.slot;
  const isSpecial = usesCause(home, declared, own) || isExtendedOutside(home, declared);
  const isReplaced = !!constructor && returnedBy(home, constructor).length > 0;
  return {
    slot: own && hasOverloads(declared) ? { ...own, isNarrow: true } : own,
    doubt:
      isSpecial || isReplaced
        ? `${source.text(callee)} may have a use of its own for a cause`
        : base.doubt,
  };
}

/** A class that comes in by a parameter or a property may be any subclass. */
function isChosen(source: Source, callee: Node): boolean {
  const root = rootOf(callee);
  const kind = source.variableOf(root)?.defs[0]?.type as string | undefined;
  return kind === "Parameter" || (root.type === T.ThisExpression && root !== unwrap(callee));
}

/** A factory is as safe as its errors, if it makes a new one for each call. */
function takerOfCall(source: Source, call: ES.CallExpression, root: Source, depth: number): Taker {
  const factory =
    depth < MAX_DEPTH ? definitionOf(source, call.callee, root.readImport) : undefined;
  if (!factory) return unread(source, call.callee);
  const { source: home, fn } = factory;
  const name = `${source.text(call.callee)}()`;
  if (/\bcause\b/.test(home.text(fn))) {
    return { doubt: `${name} may have a use of its own for a cause` };
  }
  const isAwaited = outermost(call).parent?.type === T.AwaitExpression;
  const results = returnedBy(home, fn).map((result) => home.constantValue(result) ?? result);
  if (
    results.length === 0 ||
    (fn.async && !isAwaited) ||
    results.some((result) => !contains(fn, result))
  ) {
    return { doubt: `${name} is not known to make a new error` };
  }
  return {
    doubt: results.map((result) => takerOf(home, result, root, depth + 1).doubt).find(Boolean),
  };
}

export function takerOf(source: Source, made: Node, root = source, depth = 0): Taker {
  const value = unwrapAwait(made);
  switch (value.type) {
    case T.NewExpression:
      return isChosen(source, value.callee)
        ? unread(source, value.callee)
        : takerOfClass(source, value.callee, root, depth);
    case T.CallExpression: {
      const [target] = value.arguments;
      if (builtInOptionsIndex(source, value.callee) !== undefined) {
        return takerOfClass(source, value.callee, root, depth);
      }
      return target && source.text(value.callee) === "Object.assign"
        ? { doubt: takerOf(source, target, root, depth).doubt }
        : takerOfCall(source, value, root, depth);
    }
    case T.ConditionalExpression:
      return {
        doubt:
          takerOf(source, value.consequent, root, depth).doubt ??
          takerOf(source, value.alternate, root, depth).doubt,
      };
    case T.ObjectExpression:
      return /\bcause\b/.test(source.text(value))
        ? { doubt: "the value has a use of its own for a cause" }
        : {};
    default:
      return { doubt: "the value is not known to be a new error" };
  }
}
