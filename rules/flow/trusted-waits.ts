import { type ES, type Node, T, lastName } from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";

// Promises that only ever fulfil.

const PROMPT =
  /^show((Information|Warning|Error)Message|QuickPick|InputBox|(Open|Save)Dialog|MessageBox)$/;
const ASKS = /^(window\.)?(prompt|confirm|alert)$/;
const DIALOG_ENDS = /^(finished|dismissed|afterClosed|on(Did|Will)Dismiss)$/;

/** A prompt or a dialog answers with nothing when it is dismissed. A stream's or an animation's end can fail. */
export function waitsForUser(promise: Node): boolean {
  const isCall = promise.type === T.CallExpression;
  const path = dottedName(isCall ? promise.callee : promise);
  const name = path.split(".").at(-1) ?? "";
  if (isCall && promise.arguments.length > 0) return PROMPT.test(name) || ASKS.test(path);
  return DIALOG_ENDS.test(name) && !/stream|anim|transition|writ|read/i.test(path);
}

/** `cell.ready` and `fonts.ready` signal a moment, and report on no work. */
export function waitsForView(promise: Node): boolean {
  return /(cell|widget|view|panel|editor|fonts)\.ready$/i.test(dottedName(promise));
}

/** A saga's `yield put(action)` and `yield select(part)` only write to and read its store. */
export function isStoreEffect({ callee, parent }: ES.CallExpression): boolean {
  return parent.type === T.YieldExpression && /^(put|select)$/.test(dottedName(callee));
}

/** fs-extra's `pathExists()` answers false where it cannot look. */
function asksIfPathExists({ callee }: ES.CallExpression): boolean {
  return lastName(callee) === "pathExists";
}

/** Waiting for a mutex ends only by getting it. */
function waitsForMutex(call: ES.CallExpression): boolean {
  return (
    /(mutex|lock)\.(lock|acquire)$/i.test(dottedName(call.callee)) && call.arguments.length === 0
  );
}

/** `sleep(100)` and its kin. `wait` and `timeout` are pauses only when they are given a duration. */
function isPause(
  source: Source,
  { callee, arguments: [duration, signal] }: ES.CallExpression,
): boolean {
  const name = lastName(callee) ?? "";
  if (signal) return false;
  if (/^((sleep|delay)(Async)?|setImmediate|nextTick|tick|animationFrame)$/.test(name)) return true;
  const isDuration =
    duration && /^\d|ms$|delay|timeout|interval|duration/i.test(source.text(duration));
  return (
    /^(wait|timeout|setTimeout)$/.test(name) &&
    isDuration === true &&
    !/\.(wait|timeout)$/.test(dottedName(callee))
  );
}

export function onlyFulfils(source: Source, call: ES.CallExpression): boolean {
  return (
    isPause(source, call) || waitsForMutex(call) || isStoreEffect(call) || asksIfPathExists(call)
  );
}
