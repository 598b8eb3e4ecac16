// Shapes that look like a pair, but in which a missed stop is what the authors meant or harms nothing.
import { type Exit, isFailure } from "../flow/exits";
import { isLocal } from "../flow/handles";
import { isInTest } from "../flow/test-code";
import {
  type Node,
  T,
  callOf,
  contains,
  functionName,
  isBefore,
  isFunction,
  isInCatch,
  isWritten,
  receiverOf,
  rootOf,
  routineOf,
  statementOf,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { functionOf, mentionsOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { staysLocal } from "./pair-duties";
import { callName } from "./pair-specs";
import { isCalledForEffect } from "./pair-stops";
import { announcesSuccess } from "./publishing";
import type { OpenPair } from "./starts";

const MEASURES = /stopwatch|perf|profil|measure|timing/i;
const SAMPLES = /\.startTimer$|metric|histogram|instrument|heimdall/i;

/**
 * A timer that settles a promise or resumes a generator is the backstop for the very paths that do
 * not clear it. One that is stored can be cleared later.
 */
function isBackstop(source: Source, pair: OpenPair, exit: Exit): boolean {
  const [callback] = pair.call.arguments;
  const settles = !!callback && /reject|resolve|abortHandler/i.test(source.text(callback));
  const isSetByTimer = (part: Node): boolean =>
    !!callback && source.occurrences(part).some((use) => contains(callback, use) && isWritten(use));
  const hasFired = enclosingBranches(exit.node).some(
    ({ test, outcome }) => outcome && isSetByTimer(test),
  );
  return settles || hasFired || exit.kind === "yield" || !staysLocal(source, pair);
}

/** A logger's timing, one of start-up, or one that is logged as completed: none is about failed runs. */
function timesSuccess(source: Source, { call, allStops }: OpenPair): boolean {
  const name = dottedName(call.callee);
  if (/(log(ger)?|trace|debug)\.time$/i.test(name)) return true;
  return (
    MEASURES.test(name) &&
    (/startup|boot/i.test(source.text(call)) ||
      allStops.every((stop) => announcesSuccess(source, stop)))
  );
}

/** `const end = histogram.startTimer()`: a run that fails drops its sample, and leaves nothing running. */
function takesSample(_source: Source, pair: OpenPair): boolean {
  const { call, spec } = pair;
  const name = dottedName(call.callee);
  return (
    spec.origin === "convention" &&
    pair.handle?.type === T.Identifier &&
    (SAMPLES.test(name) || MEASURES.test(name))
  );
}

/** oclif stops its action when a command fails. */
function isStoppedByFramework(_source: Source, { call }: OpenPair): boolean {
  return /(^|\.)(ux|cli)\.action\.start$/.test(dottedName(call.callee));
}

/** A base class that provides the connection also closes it when a subclass's step fails. */
function isInheritedConnection(source: Source, { call }: OpenPair): boolean {
  return (
    callName(call) === "connect" &&
    receiverOf(call)?.type === T.ThisExpression &&
    !functionOf(source, call.callee)
  );
}

/** `made.items.suspendEvents()`, where the function returns `made`: a failure throws it away. */
function isPartOfResult(source: Source, { call }: OpenPair): boolean {
  const receiver = receiverOf(call);
  const root = receiver?.type === T.MemberExpression ? rootOf(receiver) : undefined;
  return (
    !!root &&
    isLocal(source, root, call) &&
    source.constantValue(root)?.type === T.NewExpression &&
    source.occurrences(root).some(({ parent }) => parent?.type === T.ReturnStatement)
  );
}

/** `cipher.start()` and `cipher.finish()`, on a local object: a failure throws the computation away. */
function isLocalComputation(source: Source, { call, spec }: OpenPair): boolean {
  const receiver = receiverOf(call);
  const made = receiver && isLocal(source, receiver, call) && source.constantValue(receiver);
  const isFresh =
    !!made &&
    "callee" in made &&
    /cipher|hash|hmac|digest|[cd]oder|builder/i.test(source.text(made.callee));
  return isFresh && spec.origin === "convention";
}

/** A script's `main()`, whose failure ends the process and with it all that is open. */
function endsScript(source: Source, { from }: OpenPair): boolean {
  const routine = routineOf(from);
  if (!isFunction(routine) || functionName(routine) !== "main") return false;
  const [mention, ...more] = mentionsOf(source, routine);
  if (!mention || more.length > 0 || !callOf(mention) || isFunction(routineOf(mention))) {
    return false;
  }
  const statement = statementOf(mention);
  const text = source.text(statement);
  return (
    statement.parent?.type === T.Program &&
    routine.parent.type !== T.ExportNamedDeclaration &&
    (!/\.(catch|then)\b/.test(text) || text.includes("process.exit("))
  );
}

/** The main path passes the handle on, or returns a builder on which it switched things off and on. */
function isHandedOnAtLast({ spec, stops, duty, handle }: OpenPair): boolean {
  const last = stops.at(-1);
  const isBuilder = !spec.strict && stops.every((stop) => enclosingBranches(stop).length > 0);
  return [...duty.releases.kinds].some(
    ([node, kind]) =>
      kind === "handover" &&
      last &&
      isBefore(last, node) &&
      (handle !== undefined || (isBuilder && node.parent?.type === T.ReturnStatement)),
  );
}

/** `const elapsed = watch.stop()` only reads a clock. */
function isReading(stop: Node): boolean {
  return (
    stop.type === T.CallExpression &&
    callName(stop) === "stop" &&
    !isCalledForEffect(stop) &&
    stop.parent.type !== T.ReturnStatement
  );
}

export function isHarmlessMiss(source: Source, pair: OpenPair, exit: Exit): boolean {
  const { call, spec, stops } = pair;
  if (spec.origin === "configured") return false;
  if (callName(call) === "setTimeout") return isBackstop(source, pair, exit);
  if (isFailure(exit) && endsScript(source, pair)) return true;
  // In a test, a call that throws is a failed assertion.
  if (spec.scoped) return exit.kind === "call" && isInTest(call);
  const failureIsHarmless = [
    timesSuccess,
    takesSample,
    isStoppedByFramework,
    isInheritedConnection,
    isPartOfResult,
    isLocalComputation,
  ];
  return (
    ((isFailure(exit) || isInCatch(exit.node)) &&
      failureIsHarmless.some((holds) => holds(source, pair))) ||
    isHandedOnAtLast(pair) ||
    stops.every(isReading)
  );
}
