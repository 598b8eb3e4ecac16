import { NOT_IMPLEMENTED, PARSES } from "../knowledge/calls";
import { type Term, type Value, argumentsOf, isForeign } from "../project/values";
import { T, isClass, isFunction, lastName, receiverOf, statementsIn } from "../syntax/ast";
import { constructorOf } from "../syntax/declarations";
import { type Judge, inside } from "./risks";
import type { Call } from "./trusted-calls";

export interface Callee {
  value: Value | undefined;
  args: readonly Value[] | undefined;
}

/** What a call runs, and with what: also for `fn.call(self, a)` and for a constructor. */
export function calleeOf(judge: Judge, place: Term, call: Call, byArguments: boolean): Callee {
  const name = lastName(call.callee);
  const borrowed = name === "call" || name === "apply" ? receiverOf(call) : undefined;
  const value = judge.trace(inside(place, borrowed ?? call.callee), byArguments);
  const args = argumentsOf(place, call);
  if (value?.kind === "code" && isClass(value.node) && !borrowed) {
    return { value: inside(value, constructorOf(value.node) ?? value.node), args };
  }
  if (!borrowed) return { value, args };
  if (value?.kind === "code" && isFunction(value.node)) {
    return { value, args: name === "call" ? args.slice(1) : undefined };
  }
  return value?.kind === "given"
    ? { value, args }
    : { value: judge.trace(inside(place, call.callee), byArguments), args };
}

/** The function that a value is, unless it only holds the place for a subclass's or a platform's. */
export function bodyOf(value: Value | undefined): Term | undefined {
  const known = value?.kind === "given" ? value.declared : value;
  if (known?.kind !== "code" || !isFunction(known.node)) return undefined;
  const { parent, body } = known.node;
  const [first] = statementsIn(body);
  const isPlaceholder = first
    ? first.type === T.ThrowStatement && NOT_IMPLEMENTED.test(known.source.text(first))
    : parent.type === T.MethodDefinition && parent.kind === "method";
  return isPlaceholder ? undefined : known;
}

export function isSchemaParse(callee: Value | undefined): boolean {
  return isForeign(callee) && PARSES.schemas.test(callee.module) && callee.names.at(-1) === "parse";
}
