import type { Duty } from "../flow/exits";
import type { Creation } from "../flow/handles";
import { HOLDS_RESOURCE } from "../knowledge/pair-words";
import type { Node } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { type NamedSpec, callName } from "./pair-specs";

/** A call that the project undoes whatever happens: in a `finally`, or by `using`. */
export interface Habit {
  source: Source;
  call: Creation;
  /** The name of the stop, or `USING`. */
  stop: string;
  /** The stop is a method of the call's result, and not of its receiver. */
  isOnResult: boolean;
}

/** A call that starts something, and the stops that go with it. */
export interface Start {
  call: Creation;
  /** Where the duty opens: the call, or the parameter in which a callback receives its result. */
  from: Node;
  spec: NamedSpec;
  /** Equal for the starts in a file that the same stops would end. */
  key: string;
  /** Where the result is kept, when that is what gets stopped. */
  handle: Node | undefined;
  /** Another name through which the same thing can be stopped. */
  alias?: Node | undefined;
  /** The place elsewhere that makes it a pair, if nothing else does. */
  habit?: Habit;
  /** Matching stops anywhere in the file. */
  allStops: Node[];
}

export interface OpenPair extends Start {
  duty: Duty;
  /** The releases that follow the start in its function. */
  stops: Node[];
}

/** Whether work needs what was started, unlike a spinner or a timer that only goes with it. */
export function holdsResource({ call, spec }: Start): boolean {
  return spec.scoped === true || spec.origin === "code" || HOLDS_RESOURCE.test(callName(call));
}
