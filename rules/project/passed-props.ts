import {
  type ES,
  type Node,
  T,
  callTaking,
  functionName,
  isFunction,
  lastName,
  outermost,
} from "../syntax/ast";
import type { ImportReader, Source } from "../syntax/source";
import { traced } from "./definitions";
import { othersHolding, readAll } from "./other-files";
import { type Given, type Term, termAt } from "./values";

/** A component with more parents is a building block, and anything may be passed to it next. */
const MAX_FILES = 8;

function nameOf(component: Node): string | undefined {
  const wrapper = callTaking(component);
  const { parent } = outermost(component);
  if (parent?.type === T.VariableDeclarator) return lastName(parent.id);
  return (wrapper && nameOf(wrapper)) ?? functionName(component);
}

/** The component of which a value is a prop. */
export function componentOf({ parameter, names }: Given): Node | undefined {
  const listed = parameter.parent?.type === T.AssignmentPattern ? parameter.parent : parameter;
  const fn = listed.parent;
  const isFirst = isFunction(fn) && fn.params[0] === listed && names.length === 1;
  return isFirst && /^[A-Z]/.test(nameOf(fn) ?? "") ? fn : undefined;
}

function filesRendering(home: Source, name: string, read: ImportReader): Source[] | undefined {
  const parents = othersHolding(home.file, name).filter(({ text }) => text.includes(`<${name}`));
  const sources = parents.length > MAX_FILES ? undefined : readAll(home, parents, read);
  return sources && [home, ...sources];
}

/** What the project's JSX passes for a prop. Nothing if it renders the component nowhere, or spreads its props. */
export function valuesOfProp(prop: Given, read: ImportReader): Term[] | undefined {
  const component = componentOf(prop);
  const name = component && nameOf(component);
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
