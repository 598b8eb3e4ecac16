import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { type FunctionNode, type Node, T, contains, unwrapAwait } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { partsOf } from "../syntax/types";
import { keepsVariable, workOf } from "./cache-body";
import type { Cache } from "./caches";
import { castsOf, isPresent, plainCallee } from "./results";
import { slotType } from "./slot-types";

/** The type that the slot is declared with, apart from `null` and `undefined`. */
function filledType(source: Source, cache: Cache): { text: string; mayBeAbsent: boolean } {
  const declared = slotType(cache);
  const all = declared ? partsOf(declared) : [];
  // Under `has`, a map can hold either as a result.
  const parts = all.filter(
    ({ type }) => cache.filled === "entry" || !/^TS(Null|Undefined)Keyword$/.test(type),
  );
  const { declaration } = cache.home;
  const isOptional = declaration?.type === T.PropertyDefinition && declaration.optional;
  return {
    text: parts.map((part) => source.text(part)).join(" | "),
    mayBeAbsent: isOptional || parts.length < all.length,
  };
}

/** Whether the value alone has the type that the slot gave it. */
function spellsType(source: Source, value: Node, type: string): boolean {
  if (value.type === T.NewExpression) {
    return (
      source.text(value.callee) + (value.typeArguments ? source.text(value.typeArguments) : "") ===
      type
    );
  }
  if (value.type === T.CallExpression) {
    return `ReturnType<typeof ${source.text(value.callee)}>` === type;
  }
  return value.type === T.TSAsExpression
    ? source.text(value.typeAnnotation) === type
    : value.type === T.ImportExpression;
}

/** The type that has to be written somewhere else, now that the slot goes. */
function typeToKeep(draft: Draft, cache: Cache): string | undefined {
  const { source } = draft;
  const { fn, value } = cache;
  const { text, mayBeAbsent } = filledType(source, cache);
  const isFilled = !mayBeAbsent || isPresent(draft, cache);
  const isIdle = (cast: Node): boolean =>
    isFilled &&
    ("typeAnnotation" in cast && cast.typeAnnotation
      ? source.text(cast.typeAnnotation) === text
      : !text.split(" | ").some((part) => /^(null|undefined)$/.test(part)));
  if (!castsOf(source, cache).every(isIdle)) refuse("the function casts its result");
  if (text === "" || spellsType(source, value, text)) return undefined;
  if (text.includes("\n") && !fn.returnType) refuse("the function needs a return type");
  if (isFilled && !cache.hasEmptyResult) return text;
  const inner = unwrapAwait(value);
  if (!fn.returnType && inner.type !== T.Identifier && !plainCallee(source, inner)) {
    draft.doubt("the result may take its type from the cache, so give the function a return type");
  }
  return undefined;
}

function returnTypeOffset({ code }: Source, fn: FunctionNode): number {
  const opener =
    fn.type === T.ArrowFunctionExpression
      ? code.getTokenBefore(fn.body, ({ value }) => value === "=>")
      : fn.body;
  const closer = opener && code.getTokenBefore(opener);
  return closer?.value === ")" ? closer.range[1] : refuse("the function needs a return type");
}

/** Refuses to leave an import or a type unused, which the compiler or a linter would then report. */
function checkTypesStayUsed({ source }: Draft, { home }: Cache, written: string): void {
  const { declaration } = home;
  const orphan = (declaration ? source.within(T.Identifier, declaration) : []).find((id) => {
    const isType = /^TS(TypeReference|QualifiedName|TypeQuery)$/.test(id.parent.type);
    const uses = isType ? source.occurrences(id) : [];
    const isExported =
      source.variableOf(id)?.defs[0]?.node.parent.type === T.ExportNamedDeclaration;
    return (
      uses.length > 0 &&
      !isExported &&
      !written.split(/[^\w$]/).includes(id.name) &&
      uses.every((use) => declaration && contains(declaration, use))
    );
  });
  if (orphan) refuse(`'${orphan.name}' would be left unused`);
}

/** Moves the slot's type to the function's result. Returns it if the result's variable is to have it instead. */
export function keepType(draft: Draft, cache: Cache): string | undefined {
  const { fn, fill } = cache;
  const type = typeToKeep(draft, cache);
  const getsVariable = keepsVariable(cache) && fill.type !== T.VariableDeclaration;
  // A call brings its own type. A literal or a constructor takes it from where it is put.
  const takesType = /^(New|Array|Object|ArrowFunction)Expression$/.test(workOf(cache).type);
  const written = !fn.returnType || (getsVariable && takesType) ? type : undefined;
  checkTypesStayUsed(draft, cache, written ?? "");
  if (getsVariable || written === undefined) return written;
  const result = fn.async && !written.startsWith("Promise<") ? `Promise<${written}>` : written;
  draft.insert(returnTypeOffset(draft.source, fn), `: ${result}`);
  return undefined;
}
