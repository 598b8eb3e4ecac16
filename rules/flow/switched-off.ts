// A function may throw only where its caller asks for it: `if (options.throwOnError) throw error`.
import { parameterNamed } from "../project/held-values";
import { type Term, type Value, argumentFor } from "../project/values";
import {
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  isNullish,
  keyName,
  lastName,
  unwrap,
} from "../syntax/ast";
import { atomsOf } from "../syntax/conditions";
import { memberNamed } from "../syntax/declarations";
import { isReassigned } from "../syntax/source";
import { type Judge, inside } from "./risks";

type Passed = Term | "absent" | undefined;

function optionOf(options: Passed, name: string | undefined): Passed {
  if (!options || options === "absent" || name === undefined) {
    return options === "absent" ? options : undefined;
  }
  const { node } = options;
  if (
    node.type !== T.ObjectExpression ||
    node.properties.some(({ type }) => type === T.SpreadElement)
  ) {
    return undefined;
  }
  const value = memberNamed(node, name)?.value;
  return value ? inside(options, value) : "absent";
}

/** The expression that a call passes for a parameter, or for an option in one. */
function passedFor(judge: Judge, value: Value | "absent" | undefined): Passed {
  if (value === "absent" || value?.kind !== "code") return value === "absent" ? value : undefined;
  const place = inside(value, unwrap(value.node));
  const { node, source } = place;
  if (node.type === T.MemberExpression) {
    return passedFor(judge, optionOf(passedFor(judge, inside(place, node.object)), lastName(node)));
  }
  const variable = source.variableOf(node);
  if (!variable) return place;
  // Looking only backwards, the search ends even where values are made of each other.
  const name = variable.defs[0]?.name;
  return name &&
    isBefore(name, node) &&
    !contains(name.parent.type === T.AssignmentPattern ? name.parent : name, node) &&
    !isReassigned(variable)
    ? boundTo(judge, inside(place, name))
    : undefined;
}

function boundTo(judge: Judge, place: Term): Passed {
  const { node } = place;
  const { parent } = node;
  if (parent?.type === T.AssignmentPattern) {
    const passed = boundTo(judge, inside(place, parent));
    return passed === "absent" ? passedFor(judge, inside(place, parent.right)) : passed;
  }
  if (parent?.type === T.Property) {
    const options = boundTo(judge, inside(place, parent.parent));
    return passedFor(judge, optionOf(options, keyName(parent.key, parent.computed)));
  }
  if (parent?.type === T.VariableDeclarator && node.type === T.ObjectPattern) {
    // Only from a parameter, as two variables can be made of each other.
    const { init } = parent;
    return init && parameterNamed(place.source, init)
      ? passedFor(judge, inside(place, init))
      : undefined;
  }
  if (!isFunction(parent) || parent.id === node) return undefined;
  const argument = argumentFor(place, node);
  if (!argument) judge.restsOn(node);
  return passedFor(judge, argument);
}

function truthOf(passed: Passed): boolean | undefined {
  if (passed === "absent" || (passed && isNullish(passed.node))) return false;
  return passed?.node.type === T.Literal ? Boolean(passed.node.value) : undefined;
}

/** Whether the arguments of the call at hand rule out a branch that a node stands in. */
export function isSwitchedOff(judge: Judge, place: Term): boolean {
  for (let child: Node = place.node; child.parent; child = child.parent) {
    const { parent } = child;
    if (
      (parent.type !== T.IfStatement && parent.type !== T.ConditionalExpression) ||
      child === parent.test
    ) {
      continue;
    }
    const fails = atomsOf(parent.test, child === parent.consequent).some(
      ({ subject, truthy }) => truthOf(passedFor(judge, inside(place, subject))) === !truthy,
    );
    if (fails) return true;
  }
  return false;
}
