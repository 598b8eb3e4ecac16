// Classes and objects, whose methods say how they begin and end.
import { COMPONENTS, PHASES, SET_UP, TEARDOWN, TEARDOWN_PARAMETER } from "../knowledge/lifetimes";
import {
  type ES,
  type FunctionNode,
  type Node,
  type Routine,
  T,
  isFunction,
  keyName,
  lastName,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";

/** Code that runs when its owner ends. */
export interface End {
  /** A function, or an expression that gives one. */
  node: Node;
  /** As a message names it. */
  label: string;
  /** If it undoes only one phase of its owner, the methods that begin that phase. */
  phase?: Node[];
}

/** Something with a lifetime: an object, a component, one run of an effect, or a function's result. */
export interface Owner {
  node: ES.ClassBody | ES.ObjectExpression | Routine;
  kind: "object" | "component" | "effect" | "closure";
  /** What runs as it begins. */
  setUps: Node[];
  ends: End[];
  /** The teardown method that a component can be given. */
  missing?: string | undefined;
  /** Where its teardown is known only by what it removes: whether that is most of what it adds. */
  pairing?: "close" | "loose";
}

interface Method {
  name: string;
  node: FunctionNode;
}

export function methodsOf(source: Source, owner: ES.ClassBody | ES.ObjectExpression): Method[] {
  const members: Node[] = owner.type === T.ClassBody ? owner.body : owner.properties;
  return members.flatMap((member) => {
    if (
      !("computed" in member && "value" in member) ||
      !member.value ||
      ("static" in member && member.static)
    ) {
      return [];
    }
    const isDisposer = member.computed && /^Symbol\.(asyncD|d)ispose$/.test(dottedName(member.key));
    const name = isDisposer ? `[${source.text(member.key)}]` : keyName(member.key, member.computed);
    const node = functionOf(source, member.value);
    return name && node ? { name, node } : [];
  });
}

function endsWholeObject({ node }: Method): boolean {
  return node.params.every(
    (param) => param.type !== T.Identifier || param.optional || TEARDOWN_PARAMETER.test(param.name),
  );
}

export function isTeardown(method: Method): boolean {
  return (
    (TEARDOWN.test(method.name) || method.name.startsWith("[Symbol.")) && endsWholeObject(method)
  );
}

export function decoratorsOf({ node }: Owner): string[] {
  const decorators = node.type === T.ClassBody ? node.parent.decorators : [];
  return decorators.map(
    ({ expression }) => lastName("callee" in expression ? expression.callee : expression) ?? "",
  );
}

export function objectOwner(
  source: Source,
  node: ES.ClassBody | ES.ObjectExpression,
): Owner | undefined {
  const methods = methodsOf(source, node);
  const named = (pattern: RegExp): Method[] => methods.filter(({ name }) => pattern.test(name));
  const asEnd = ({ name, node: fn }: Method): End => ({ node: fn, label: `${name}()` });
  const owner: Owner = { node, kind: "object", setUps: [], ends: [] };
  const decorators = decoratorsOf(owner);
  const base =
    node.type === T.ClassBody && node.parent.superClass ? lastName(node.parent.superClass) : "";
  const framework = COMPONENTS.find(
    ({ begin, end, decorator, renders, missing }) =>
      named(begin).length > 0 ||
      (renders && named(renders).length > 0 && missing?.bases.test(base ?? "?") === true) ||
      (decorator && (decorators.some((name) => decorator.test(name)) || named(end).length > 0)),
  );
  const hooks = COMPONENTS.flatMap(({ end }) => named(end)).filter(
    ({ name }) => framework ?? !PHASES.some(({ end }) => end.test(name)),
  );
  const phases = PHASES.flatMap(({ begin, end, isFinal }) =>
    named(end)
      .filter(endsWholeObject)
      .flatMap((method): End | [] => {
        const phase = named(begin).map((start) => start.node);
        if (phase.length > 0) return { ...asEnd(method), phase };
        // A component's `close()` hides it, or closes something else.
        return isFinal && !framework ? asEnd(method) : [];
      }),
  );
  const begins = [
    SET_UP,
    ...COMPONENTS.map(({ begin }) => begin),
    ...PHASES.map(({ begin }) => (framework ? /^$/ : begin)),
  ];
  const fields =
    node.type === T.ClassBody
      ? node.body.filter(
          (member) => member.type === T.PropertyDefinition && !isFunction(member.value),
        )
      : [];
  const own = framework ? [] : [...methods.filter(isTeardown).map(asEnd), ...phases];
  const ends = [...hooks.map(asEnd), ...own];
  const isClassLike =
    node.type === T.ClassBody ||
    methods.filter((method) => method.node.type === T.FunctionExpression).length > 1;
  if (!framework && ends.length === 0 && !isClassLike) return undefined;
  return {
    node,
    kind: framework ? "component" : "object",
    setUps: [...begins.flatMap(named).map((method) => method.node), ...fields],
    ends,
    missing: framework?.missing?.bases.test(base ?? "?") ? framework.missing.name : undefined,
  };
}
