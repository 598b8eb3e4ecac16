import { type ES, type Node, T, lastName, unwrap } from "../syntax/ast";
import { boundBy, classNamed, constructorOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { typeOf } from "../syntax/types";

const BUILT_IN = /^(Eval|Range|Reference|Syntax|Type|URI|Aggregate)?Error$/;

/** Where a built-in error takes its options, or nothing for any other callee. */
export function builtInOptionsIndex(source: Source, callee: Node): number | undefined {
  const node = unwrap(callee);
  const isGlobal =
    node.type === T.MemberExpression
      ? /^(globalThis|window|global|self)$/.test(source.text(node.object))
      : !source.variableOf(node);
  const name = lastName(node) ?? "";
  if (!isGlobal || !BUILT_IN.test(name)) return undefined;
  return name === "AggregateError" ? 2 : 1;
}

export function superCallIn(source: Source, constructor: Node): ES.CallExpression | undefined {
  return source.within(T.CallExpression, constructor).find(({ callee }) => callee.type === T.Super);
}

/** The callee that runs for `new X()`: a same-file class without a constructor leaves it to its parent. */
export function effectiveClass(source: Source, callee: Node, depth = 0): Node {
  const declared = classNamed(source, callee);
  return declared?.superClass && !constructorOf(declared) && depth < 8
    ? effectiveClass(source, declared.superClass, depth + 1)
    : callee;
}

export interface OptionsSlot {
  index: number;
  /** Whether earlier arguments may be filled in with `undefined`. */
  canPad: boolean;
}

function slotFromTypes(source: Source, callee: Node): OptionsSlot | undefined {
  const typed = typeOf(source, callee);
  const [signature, ...overloads] = typed?.type.getConstructSignatures() ?? [];
  const index = (overloads.at(-1) ?? signature)?.parameters.findIndex((parameter) => {
    const type = typed?.checker.getTypeOfSymbol(parameter).getNonNullableType();
    return type?.getSymbol()?.name === "ErrorOptions";
  });
  return index === undefined || index < 0 ? undefined : { index, canPad: false };
}

/** Where a class takes the options whose `cause` it is known to forward. */
export function optionsSlotOf(source: Source, named: Node, depth = 0): OptionsSlot | undefined {
  const callee = effectiveClass(source, named);
  const builtIn = builtInOptionsIndex(source, callee);
  if (builtIn !== undefined) return { index: builtIn, canPad: true };
  const declared = classNamed(source, callee);
  if (!declared) return slotFromTypes(source, callee);
  const constructor = constructorOf(declared);
  if (!constructor || !declared.superClass || depth > 8) return undefined;
  const inherited = optionsSlotOf(source, declared.superClass, depth + 1);
  const forwarded = inherited && superCallIn(source, constructor)?.arguments[inherited.index];
  const variable = forwarded && source.variableOf(forwarded);
  const index = constructor.params.findIndex(
    (param) => variable !== undefined && source.variableOf(boundBy(param)) === variable,
  );
  const param = constructor.params[index];
  const bound = param && boundBy(param);
  if (bound?.type !== T.Identifier || param?.type === T.AssignmentPattern) return undefined;
  const annotation = bound.typeAnnotation && source.text(bound.typeAnnotation.typeAnnotation);
  const takesAnyCause = /^(ErrorOptions|\{\s*cause\??:\s*(unknown|any);?\s*\})( \| undefined)?$/;
  return !annotation || takesAnyCause.test(annotation) ? { index, canPad: false } : undefined;
}
