// A function of the project that returns what a known API gave it passes the duty on to its callers.
import { type Creation, handleOf, handovers, isDeclaredByUsing, isLocal } from "../flow/handles";
import { CLOSERS, MAY_WRAP_RESOURCE, OPENS_NOTHING } from "../knowledge/pair-words";
import { type Definition, definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  contains,
  isInAsyncFunction,
  isFunction,
  isInFinally,
  unwrapAwait,
} from "../syntax/ast";
import { returnedBy } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { makersOf, startOn } from "./closed-values";
import type { NamedSpec } from "./conventions";
import { holdingOf, knownSpecOf } from "./known-starts";
import { callName } from "./pair-specs";
import { stopsOfHandle } from "./pair-stops";
import type { Start } from "./starts";

/** The known API whose result this is, if the function keeps no hold of it. */
function specOfReturned({ source, fn }: Definition, returned: Node): NamedSpec | undefined {
  const value = unwrapAwait(returned);
  const makers: { call: Creation; handle: Node | undefined }[] =
    value.type === T.CallExpression || value.type === T.NewExpression
      ? [{ call: value, handle: undefined }]
      : makersOf(source, value);
  const [made, ...others] = makers;
  if (!made) return undefined;
  const spec =
    others.length === 0 && contains(fn, made.call)
      ? knownSpecOf(source, made.call, callName(made.call))
      : undefined;
  if (
    !spec?.scoped ||
    spec.lendsToCallback ||
    spec.yieldedBy ||
    !holdingOf(source, made.call, spec)
  ) {
    return undefined;
  }
  if (
    made.call.arguments.some(
      (argument) => isFunction(argument) || isFunction(source.variableOf(argument)?.defs[0]?.node),
    ) &&
    spec.publishing
  ) {
    return undefined;
  }
  const owners = made.handle ? handovers(source, made.handle, made.call, false, spec.stops) : [];
  return owners.every((owner) => owner.parent?.type === T.ReturnStatement) ? spec : undefined;
}

function wrappedStart(source: Source, call: ES.CallExpression): Start | undefined {
  const handle = handleOf(call);
  if (!handle || !isLocal(source, handle, call) || isDeclaredByUsing(handle)) return undefined;
  // Only what could be a leak is worth reading another file for.
  const closed: NamedSpec = { origin: "code", stops: CLOSERS, shapes: ["result"] };
  const isWorkedWith = source.occurrences(handle).some((use) => {
    const method = callOf(accessOn(use) ?? use);
    return !!method && isInAsyncFunction(method);
  });
  if (!isWorkedWith || stopsOfHandle(source, handle, closed).some(isInFinally)) return undefined;
  const found = definitionOf(source, call.callee, source.readImport);
  const specs = found
    ? returnedBy(found.source, found.fn).map((value) => specOfReturned(found, value))
    : [];
  const [spec] = specs;
  return spec && specs.every(Boolean)
    ? startOn(source, call, handle, { ...spec, shapes: ["result"] })
    : undefined;
}

export function wrappedStarts(source: Source, isTaken: (call: Creation) => boolean): Start[] {
  return source
    .callsWhere((name) => MAY_WRAP_RESOURCE.test(name) && !OPENS_NOTHING.test(name))
    .flatMap((call) => (isTaken(call) ? [] : (wrappedStart(source, call) ?? [])));
}
