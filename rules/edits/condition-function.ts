import { type ClassNode, type Node, T, contains, lastName } from "../syntax/ast";
import { capitalized } from "../syntax/names";
import type { Source } from "../syntax/source";
import { checkReadableOutside } from "./accessibility";
import type { Form } from "./aspects";
import type { Draft } from "./draft";
import { insertionAbove } from "./imports";
import { isNameUsed } from "./naming";
import { type OpeningGuard, declaredTypes } from "./opening-guard";
import { refuse } from "./rewrite";
import { makerOf } from "./wrappers";

type Guards = [OpeningGuard, ...OpeningGuard[]];

/** A function that holds the condition of some guards. */
export interface ConditionFunction {
  /** Asked for once the condition is known to stand alone. */
  name: () => string;
  lines: string[];
  /** Left out, it is inferred. */
  resultType: string | undefined;
}

/** The `this` parameter of a predicate, with the type parameters that it needs. */
function receiverOf(
  source: Source,
  declared: ClassNode | undefined,
  { fn }: OpeningGuard,
): [generics: string, self: string] {
  if (!declared?.id) refuse("the condition reads `this`, whose type has no name");
  const isStatic = "static" in fn.parent && fn.parent.static;
  const generics = isStatic ? undefined : declared.typeParameters;
  const applied = generics ? `<${generics.params.map((param) => param.name.name).join(", ")}>` : "";
  return [
    generics ? source.text(generics).replace(/(?<=[<,]\s*)((in|out)\s+)+/g, "") : "",
    `this: ${isStatic ? "typeof " : ""}${declared.id.name}${applied}`,
  ];
}

function parameterList(
  { source, project }: Draft,
  declared: ClassNode | undefined,
  guards: Guards,
): string {
  const [first] = guards;
  const name = first.parameterUses[0]?.name;
  if (!project.isTypeScript) return `(${name ?? ""})`;
  const isForeign = (node: Node): boolean =>
    node.type === T.TSThisType || source.variableOf(node)?.defs[0]?.node.type === T.TSTypeParameter;
  const parts = guards.map((guard) => declaredTypes(source, guard));
  const types = parts.flatMap((part) => part.types);
  if (name !== undefined && parts.some((part) => part.types.length === 0)) {
    refuse(`'${name}' has no type annotation`);
  }
  if ([first.holder.test, ...types].some((node) => source.find(node, isForeign))) {
    refuse("the condition involves a type parameter");
  }
  const texts = types.map((type) =>
    type.type === T.TSFunctionType ? `(${source.text(type)})` : source.text(type),
  );
  const union = new Set([
    ...texts,
    ...(parts.some(({ isOptional }) => isOptional) ? ["undefined"] : []),
  ]);
  const widest = ["any", "unknown"].find((top) => union.has(top)) ?? [...union].join(" | ");
  const usesThis = source.within(T.ThisExpression, first.holder.test).length > 0;
  const [generics, self] = usesThis ? receiverOf(source, declared, first) : ["", ""];
  const params = [self, name === undefined ? "" : `${name}: ${widest}`].filter(Boolean);
  return `${generics}(${params.join(", ")})`;
}

/** Refuses a condition that would mean something else in a function of its own. */
function checkStandsAlone(source: Source, guards: OpeningGuard[], forms: Form[]): void {
  for (const [
    index,
    {
      fn,
      holder: { test },
      parameterUses,
    },
  ] of guards.entries()) {
    const isLocal = (id: Node): boolean => {
      const origin = source.variableOf(id)?.identifiers[0];
      const isInner = !!origin && contains(fn, origin) && !contains(test, origin);
      return lastName(id) === "arguments" || (isInner && !parameterUses.some((use) => use === id));
    };
    const losesThis =
      !forms[index]?.member &&
      fn.type === T.ArrowFunctionExpression &&
      source.within(T.ThisExpression, test).length > 0;
    const isBound = [T.Super, T.MetaProperty].some((type) =>
      source.within(type, test).some((node) => !source.text(node).startsWith("import")),
    );
    if (losesThis || isBound || source.within(T.Identifier, test).some(isLocal)) {
      refuse("the condition only makes sense inside the function");
    }
    if (source.code.getCommentsInside(test).length > 0) {
      refuse("a comment stands inside the condition");
    }
  }
}

/**
 * Declares a function above the class or the functions of some guards, and returns its name.
 * It takes their `this` and their guarded parameter.
 */
export function declareCondition(
  draft: Draft,
  guards: Guards,
  forms: Form[],
  written: ConditionFunction,
): string {
  const { source, layout, project } = draft;
  const [first] = guards;
  const owner = first.fn.parent.parent;
  const declared = owner?.type === T.ClassBody ? owner.parent : undefined;
  if (declared?.type === T.ClassExpression) {
    refuse("the class has no place for a function above it");
  }
  checkStandsAlone(source, guards, forms);
  checkReadableOutside(draft, declared, first.holder.test);
  const wanted = written.name();
  // The class's name suits only a condition on the object.
  const about = first.parameterUses.length === 0 ? (declared?.id?.name ?? "") : "";
  const qualified = wanted.replace(/^is(?=[A-Z])/, `is${capitalized(about)}`);
  const name =
    [wanted, qualified].find((candidate) => !isNameUsed(source, candidate)) ??
    refuse(`'${wanted}', which would name the condition, is taken`);

  const top = declared?.parent.type.startsWith("Export") ? declared.parent : declared;
  const statement = top ?? makerOf(first.fn);
  if (!declared && guards.some(({ fn }) => makerOf(fn).parent !== statement.parent)) {
    refuse("the functions are in different namespaces");
  }
  const start = insertionAbove(source, statement);
  const newline = layout.eol + layout.indentAt(start);
  const result = project.isTypeScript && written.resultType ? `: ${written.resultType}` : "";
  const lines = [
    `function ${name}${parameterList(draft, declared, guards)}${result} {`,
    ...written.lines.map((line) => layout.unit + line),
    "}",
  ];
  draft.insert(start, lines.join(newline) + layout.eol + newline);
  // Two new functions in one pass could pick the same name.
  draft.claim({ range: [0, 1] });
  return name;
}
