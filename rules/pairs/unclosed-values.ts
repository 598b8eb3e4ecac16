// A local value that only its name shows to be open, and that nothing closes. For strict mode.
import { strong, weak } from "../flow/evidence";
import {
  type Creation,
  handleOf,
  handleParameterOf,
  handovers,
  isDeclaredByUsing,
  isLocal,
} from "../flow/handles";
import { isTestCode } from "../flow/stakes";
import {
  CLOSERS,
  CONNECTS_OBJECT,
  DIALOG,
  MAY_CLOSE,
  OPENS_RESOURCE,
} from "../knowledge/pair-words";
import {
  type ES,
  type Node,
  T,
  accessOn,
  isAwaited,
  isFunction,
  lastName,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import { sliceWithin } from "../syntax/node-index";
import type { Source } from "../syntax/source";
import { makersOf } from "./closed-values";
import { conventionFor } from "./conventions";
import type { LastingStart } from "./lasting-starts";
import { callName } from "./pair-specs";

/** `link` in `const link = await connect()`, and in `const link = new Link(); await link.connect()`. */
function openedBy(source: Source, call: ES.CallExpression): Node | undefined {
  const kept = handleParameterOf(call, false) ?? (isAwaited(call) ? handleOf(call) : undefined);
  if (kept) return kept === handleOf(call) && !isLocal(source, kept, call) ? undefined : kept;
  const receiver = receiverOf(call);
  const isMade = ({ call: maker }: { call: Creation }): boolean => maker.type === T.NewExpression;
  const isOwn = receiver && isAwaited(call) && CONNECTS_OBJECT.test(callName(call));
  return isOwn && makersOf(source, receiver).some(isMade) && isLocal(source, receiver, call)
    ? receiver
    : undefined;
}

function unclosed(source: Source, call: ES.CallExpression): LastingStart | undefined {
  const routine = routineOf(call);
  const value = isFunction(routine) ? openedBy(source, call) : undefined;
  const declared = value && source.variableOf(value)?.identifiers[0];
  if (
    !declared ||
    isDeclaredByUsing(declared) ||
    DIALOG.test(`${dottedName(call.callee)} ${declared.name}`)
  ) {
    return undefined;
  }
  const stops = [...(conventionFor(callName(call))?.stops ?? []), ...CLOSERS];
  if (stops.some((name) => sliceWithin(source.callsNamed(name), routine).length > 0)) {
    return undefined;
  }
  const methods = source.occurrences(declared).flatMap((use) => accessOn(use) ?? []);
  const isEnded = methods.some((access) =>
    [...stops, ...MAY_CLOSE].includes(lastName(access) ?? ""),
  );
  const isWorkedWith = methods.some(
    (access) => access.parent.type === T.CallExpression && access !== call.callee,
  );
  if (isEnded || !isWorkedWith || handovers(source, declared, call, false).length > 0) {
    return undefined;
  }
  const evidence = {
    duty: weak("its name says that it opens something"),
    miss: strong("on every path, as nothing ends it"),
    stakes: strong("it stays open while the program goes on"),
  };
  return { call, kind: "missing", stop: CLOSERS[0] ?? "", evidence };
}

export function unclosedValues(source: Source): LastingStart[] {
  return source
    .callsWhere((name) => OPENS_RESOURCE.test(name))
    .filter((call) => !isTestCode(source, call))
    .flatMap((call) => unclosed(source, call) ?? []);
}
