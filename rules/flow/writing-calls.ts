import { namesActivity, namesBlock } from "../knowledge/flag-names";
import {
  BOX_SETTER,
  KEY_WRITER,
  MARKS_ELEMENT,
  NAMED_SETTER,
  PATCHER,
  PATH_SETTER,
} from "../knowledge/state-setters";
import {
  type ES,
  type Node,
  T,
  booleanValue,
  callTaking,
  isFunction,
  keyName,
  lastName,
  receiverOf,
  rootOf,
  statementsIn,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { type FlagWrite, asStatus, levelOf, nameOf, writeTo } from "./flag-write";

type Field = [name: string | undefined, value: Node];

/** The fields that `{ busy: true }`, `(old) => ({ ...old, busy: true })` or `(draft) => { draft.busy = true }` set. */
function fieldsOf(source: Source, given: Node): Field[] {
  const patch = unwrap(given);
  if (patch.type === T.ObjectExpression) {
    return patch.properties.flatMap((property): Field[] =>
      property.type === T.Property
        ? [[keyName(property.key, property.computed), property.value]]
        : [],
    );
  }
  if (!isFunction(patch) || patch.async) return [];
  const draft = patch.params[0] && source.variableOf(patch.params[0]);
  return statementsIn(patch.body).flatMap((statement): Field[] => {
    if (statement.type === T.ReturnStatement) {
      return statement.argument ? fieldsOf(source, statement.argument) : [];
    }
    const part = unwrap(
      statement.type === T.ExpressionStatement ? statement.expression : statement,
    );
    if (part.type === T.ObjectExpression) return fieldsOf(source, part);
    const writesDraft =
      part.type === T.AssignmentExpression &&
      part.left.type === T.MemberExpression &&
      source.variableOf(rootOf(part.left)) === draft;
    return draft && writesDraft ? [[nameOf(part.left), part.right]] : [];
  });
}

function stepOf({ arguments: [only, ...more] }: ES.CallExpression): 1 | -1 | undefined {
  const isNegated = only?.type === T.UnaryExpression && only.operator === "-";
  const size = isNegated ? only.argument : only;
  if (more.length > 0 || size?.type !== T.Literal || size.value !== 1) return undefined;
  return isNegated ? -1 : 1;
}

/** The functions that are called with both `1` and `-1`, and the step that comes first. */
const firstSteps = memoized((source: Source) => {
  const steps = new Map<string, 1 | -1>();
  for (const negated of source.code.text.includes("(-1)")
    ? source.holding("-1", T.UnaryExpression)
    : []) {
    const call = callTaking(negated);
    const name = call?.parent.type === T.ExpressionStatement ? lastName(call.callee) : undefined;
    const taken = source.callsNamed(name ?? "-").flatMap((each) => stepOf(each) ?? []);
    if (name && taken[0] && taken.includes(1) && taken.includes(-1)) steps.set(name, taken[0]);
  }
  return steps;
});

/** `button.addClass("busy")`, `button.classList.remove("busy")` and `button.prop("disabled", true)`. */
function marksOn(node: ES.CallExpression, receiver: Node, method: string): FlagWrite[] {
  const [first, second] = node.arguments;
  const isList = receiver.type === T.MemberExpression && lastName(receiver) === MARKS_ELEMENT.list;
  const verb = isList && /^(add|remove)$/.test(method) ? `${method}Class` : method;
  let isOn = MARKS_ELEMENT.either.test(verb) ? booleanValue(second) : undefined;
  if (MARKS_ELEMENT.off.test(verb)) isOn = false;
  else if (MARKS_ELEMENT.on.test(verb) && (second || verb.endsWith("Class"))) {
    isOn ??= stringValue(second) !== "false";
  }
  if (isOn === undefined) return [];
  // Such calls return their element, so that they can be chained.
  let element = isList ? receiver.object : receiver;
  while (
    element.type === T.CallExpression &&
    marksOn(element, receiverOf(element) ?? element.callee, lastName(element.callee) ?? "").length >
      0
  ) {
    element = receiverOf(element) ?? element.callee;
  }
  const write = writeTo(node, element, "setter", isOn ? "on" : "off");
  const names = (stringValue(first) ?? "").split(/\s+/);
  return names
    .filter((name) => namesActivity(name) || namesBlock(name))
    .map((name) => ({ ...write, name }));
}

export function mayWriteFlag(source: Source, method: string): boolean {
  return (
    PATCHER.test(method) ||
    KEY_WRITER.test(method) ||
    BOX_SETTER.test(method) ||
    PATH_SETTER.test(method) ||
    [MARKS_ELEMENT.on, MARKS_ELEMENT.off, MARKS_ELEMENT.either].some((mark) => mark.test(method)) ||
    method === "remove" ||
    firstSteps(source).has(method)
  );
}

/** What a call writes. One `setState` can write several flags. */
export function writesOfCall(source: Source, node: ES.CallExpression): FlagWrite[] {
  const { callee, arguments: given } = node;
  const [first, second] = given;
  const method = lastName(callee) ?? "";
  if (!first || !mayWriteFlag(source, method)) return [];
  const receiver = receiverOf(node);
  const sets = (name: string, value: Node): FlagWrite =>
    asStatus({ ...writeTo(node, callee, "setter", levelOf(source, value, callee)), name }, value);
  const marks = receiver ? marksOn(node, receiver, method) : [];
  if (marks.length > 0) return marks;
  const ownName =
    receiver && !/[A-Z]/.test(method) ? nameOf(receiver) : method.replace(NAMED_SETTER, "");

  const [step, firstStep] = [stepOf(node), firstSteps(source).get(method)];
  if (step && firstStep) {
    return [writeTo(node, callee, "counter", step === firstStep ? "on" : "off")];
  }

  const isEntry = receiver !== undefined && method === "set" && second !== undefined;
  const fields =
    PATCHER.test(method) && !isEntry ? given.flatMap((part) => fieldsOf(source, part)) : [];
  const patched = fields.map(([name, value]) => sets(name ?? ownName, value));
  if (patched.some(({ level }) => level !== "other") || method === "setState") {
    if (patched.length > 0) return patched;
  }
  if (!second && (NAMED_SETTER.test(method) || (receiver && BOX_SETTER.test(method)))) {
    return [sets(ownName, first), ...patched];
  }
  const path = given.length === 2 && PATH_SETTER.test(method) ? stringValue(first) : undefined;
  if (second && path !== undefined && booleanValue(second) !== undefined) {
    return [sets(path.replace(/^(.*[./])?(set(?=[A-Z])|SET_)?/, ""), second)];
  }
  // A third argument is a time to live, after which the key goes by itself.
  if (!receiver || !KEY_WRITER.test(method) || given.length > 2) return patched;
  const lowers = method === "delete" || booleanValue(second) === false;
  return [{ ...writeTo(node, receiver, "keyed", lowers ? "off" : "on"), entry: first }];
}
