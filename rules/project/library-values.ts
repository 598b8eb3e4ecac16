import {
  BOXES,
  COMPUTES,
  DEFINES_STORE,
  INJECTS,
  MAKES_CONTEXT,
  READS_CONTEXT,
  RETURNS_ARGUMENT,
  RETURNS_RESULT,
  STORE_MODULE,
  STORE_SETUP_PARAMETERS,
  STORE_STATE,
  TYPED_BY_ARGUMENT,
} from "../knowledge/value-wrappers";
import {
  type ES,
  type Node,
  T,
  isClass,
  isFunction,
  lastName,
  outermost,
  receiverOf,
  unwrap,
} from "../syntax/ast";
import { type Term, type Tracing, type Value, isForeign } from "./values";

function isFunctionValue(value: Value | undefined): boolean {
  return value?.kind === "code" && isFunction(value.node);
}

/** The `value` that the context's own file provides, or else the context's type. */
function provided(tracer: Tracing, context: Term, made: ES.CallExpression): Value | undefined {
  const { source } = context;
  const { parent } = outermost(made);
  const name = parent?.type === T.VariableDeclarator ? lastName(parent.id) : undefined;
  const values = source.holding(name ?? MAKES_CONTEXT, T.JSXOpeningElement).flatMap((element) => {
    const tag = element.name.type === T.JSXMemberExpression ? element.name.object : element.name;
    if (source.text(tag) !== name) return [];
    return element.attributes.flatMap((attribute) =>
      attribute.type === T.JSXAttribute &&
      attribute.name.name === "value" &&
      attribute.value?.type === T.JSXExpressionContainer
        ? [attribute.value.expression]
        : [],
    );
  });
  return tracer.oneOf(context, values) ?? tracer.at(context, made.typeArguments?.params[0]);
}

function storeOf(tracer: Tracing, term: Term, call: ES.CallExpression): Value {
  const setup = tracer.at(term, call.arguments.at(-1));
  const content = isFunctionValue(setup) ? tracer.resultOf(setup) : setup;
  return { kind: "store", property: STORE_STATE, content };
}

/** In `(set, get) => ({ ... })`, `get()` gives what the function itself makes. */
export function storeReader(tracer: Tracing, term: Term, parameter: Node): Value | undefined {
  const setup = parameter.parent;
  const isReader =
    isFunction(setup) &&
    setup.params[1] === parameter &&
    STORE_SETUP_PARAMETERS.every((name, index) => lastName(setup.params[index] ?? setup) === name);
  return isReader
    ? { kind: "store", property: STORE_STATE, content: tracer.resultOf(tracer.at(term, setup)) }
    : undefined;
}

/** The result of a call that only wraps, keeps or looks up something of the project's own. */
export function libraryResult(
  tracer: Tracing,
  term: Term,
  call: ES.CallExpression,
  callee: Value | undefined,
): Value | undefined {
  // zustand's `create<State>()(setup)`
  const inner = unwrap(call.callee);
  const name = lastName(inner.type === T.CallExpression ? inner.callee : inner) ?? "";
  const first = (): Value | undefined => tracer.at(term, call.arguments[0]);
  const typed = (): Value | undefined => tracer.at(term, call.typeArguments?.params[0]);

  // The method of something that a package made is no such helper, whatever its name.
  if (RETURNS_ARGUMENT.test(name) && !(callee?.kind === "package" && callee.names.length > 1)) {
    return first();
  }
  if (RETURNS_RESULT.test(name)) return tracer.resultOf(first());
  if (name === MAKES_CONTEXT) return term;
  if (READS_CONTEXT.test(name)) {
    const context = first();
    if (context?.kind === "unread") return context;
    const isMade = context?.kind === "code" && context.node.type === T.CallExpression;
    return isMade ? provided(tracer, context, context.node as ES.CallExpression) : undefined;
  }
  const property = BOXES.get(name);
  if (
    property &&
    (inner.type === T.Identifier || (isForeign(callee) && callee.names.length === 1))
  ) {
    // What a ref starts with is most often a placeholder.
    const held = name === COMPUTES ? tracer.resultOf(first()) : undefined;
    return { kind: "box", property, content: held ?? typed() };
  }
  const isStore =
    isForeign(callee) && (callee.kind === "global" || STORE_MODULE.test(callee.module));
  if (isStore && DEFINES_STORE.test(name) && call.arguments.length > 0 && callee.names.length < 2) {
    return storeOf(tracer, term, call);
  }
  const bound = name === "bind" ? tracer.at(term, receiverOf(call)) : undefined;
  if (isFunctionValue(bound) || isForeign(bound)) return bound;
  const wanted =
    INJECTS.test(name) && /^[A-Z]/.test(lastName(call.arguments[0] ?? call) ?? "")
      ? first()
      : undefined;
  if (isForeign(wanted) || (wanted?.kind === "code" && isClass(wanted.node))) return wanted;
  return TYPED_BY_ARGUMENT.test(name) ? typed() : undefined;
}
