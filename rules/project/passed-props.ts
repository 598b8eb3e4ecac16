import path from "node:path";
import { CHILD_BY_REF, DECLARES_PROPS } from "../knowledge/promises";
import {
  type ES,
  type Node,
  T,
  callTaking,
  functionName,
  isFunction,
  lastName,
  outermost,
  rootOf,
} from "../syntax/ast";
import { isComponent } from "../syntax/components";
import { memberNamed } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { ImportReader, Source } from "../syntax/source";
import { traced } from "./definitions";
import { othersHolding, readAll } from "./other-files";
import { type Given, type Term, termAt } from "./values";

/** A component with more parents is a building block, and anything may be passed to it next. */
const MAX_FILES = 8;

export function componentNameOf(component: Node): string | undefined {
  const wrapper = callTaking(component);
  const { parent } = outermost(component);
  if (parent?.type === T.VariableDeclarator) return lastName(parent.id);
  return (wrapper && componentNameOf(wrapper)) ?? functionName(component);
}

/** The component of which a value is a prop. */
export function componentOf({ parameter, names }: Given): Node | undefined {
  const listed = parameter.parent?.type === T.AssignmentPattern ? parameter.parent : parameter;
  const fn = listed.parent;
  const isFirst = isFunction(fn) && fn.params[0] === listed && names.length === 1;
  return isFirst && /^[A-Z]/.test(componentNameOf(fn) ?? "") ? fn : undefined;
}

/** Whether the project uses the component of a prop. */
export function hasParents(prop: Given): boolean {
  const component = componentOf(prop);
  const name = component && componentNameOf(component);
  const { file, code } = prop.source;
  return !!name && (code.text.includes(`<${name}`) || othersHolding(file, name).length > 0);
}

/** Whether a Vue or Svelte component declares a prop of this name. */
function declaresProp(source: Source, callee: Node): boolean {
  const declared = source.variableOf(rootOf(callee))?.defs[0]?.node;
  if (declared?.type === T.VariableDeclarator) {
    const maker = declared.init?.type === T.CallExpression && lastName(declared.init.callee);
    return maker
      ? DECLARES_PROPS.test(maker)
      : declared.parent.parent.type === T.ExportNamedDeclaration && declared.parent.kind === "let";
  }
  const isOwn = callee.type === T.MemberExpression && callee.object.type === T.ThisExpression;
  const options = source.all(T.Property).find(({ key }) => lastName(key) === "props")?.value;
  return (
    isOwn && options?.type === T.ObjectExpression && !!memberNamed(options, lastName(callee) ?? "")
  );
}

/** Whether a template of the project decides what a callee is: a prop, or a method of a child. */
export function isOfAnotherComponent(source: Source, callee: Node): boolean {
  if (!isComponent(source.file)) return false;
  if (CHILD_BY_REF.test(dottedName(callee))) return true;
  const { name } = path.parse(source.file);
  return declaresProp(source, callee) && othersHolding(source.file, name).length > 0;
}

function filesRendering(home: Source, name: string, read: ImportReader): Source[] | undefined {
  const parents = othersHolding(home.file, name).filter(({ text }) => text.includes(`<${name}`));
  const sources = parents.length > MAX_FILES ? undefined : readAll(home, parents, read);
  return sources && [home, ...sources];
}

/** What the project's JSX passes for a prop. Nothing if it renders the component nowhere, or spreads its props. */
export function valuesOfProp(prop: Given, read: ImportReader): Term[] | undefined {
  const component = componentOf(prop);
  const name = component && componentNameOf(component);
  const attributes = (name ? (filesRendering(prop.source, name, read) ?? []) : []).flatMap(
    (source) =>
      source
        .holding(`<${name ?? ""}`, T.JSXOpeningElement)
        .filter((element) => {
          const rendered = source.text(element.name) === name && traced(source, element.name, read);
          // The linted file is parsed a second time when another file imports it.
          return rendered && rendered.kind === "code" && rendered.source.file === prop.source.file;
        })
        .flatMap((element) =>
          element.attributes.map((attribute): [Source, Node] => [source, attribute]),
        ),
  );
  if (attributes.some(([, { type }]) => type === T.JSXSpreadAttribute)) return undefined;
  const values = attributes.flatMap(([source, attribute]) => {
    const { name: key, value } = attribute as ES.JSXAttribute;
    const isPassed = key.name === prop.names[0] && value?.type === T.JSXExpressionContainer;
    return isPassed ? termAt(source, value.expression) : [];
  });
  return values.length > 0 ? values : undefined;
}
