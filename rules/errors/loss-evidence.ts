import { type Evidence, type Fact, strong, weak } from "../flow/evidence";
import { Failures } from "../flow/failures";
import { isCommand, isTestCode } from "../flow/stakes";
import { isLoggingCall, isSafeGlobal } from "../flow/trusted-calls";
import {
  CLIENT_FAULT,
  KNOWN_OUTCOME,
  SENDS_MESSAGE_ONLY,
  SHOWS_MESSAGE,
  SIGNAL_TEXT,
  TEXT_KEY,
  TRANSLATES,
} from "../knowledge/errors";
import { definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  ancestry,
  callIn,
  callTaking,
  contains,
  isBefore,
  isFunction,
  lastName,
  lineOf,
  receiverOf,
  rootOf,
  routineOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { dominatingBranches, leadsTo } from "../syntax/conditions";
import { classNamed } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Handler, Outlet } from "./caught-errors";
import type { CaughtValue } from "./caught-value";
import { ErrorFlow } from "./error-flow";
import { isOnEveryPath } from "./every-path";
import { explanationOf } from "./explained-errors";
import { failsManyWays } from "./open-failures";
import { loggingCallee } from "./guarded-work";
import { quotes, recordsText, stakesOfText } from "./kept-text";

/** One outlet, and the expressions that make what leaves by it without the caught error. */
export interface Loss {
  outlet: Outlet;
  values: Node[];
}

/** The condition that singles out one kind of failure on the way to a node. */
function recognitionAt(error: CaughtValue, node: Node): Node | undefined {
  for (const [parent, child] of ancestry(node)) {
    const isCase = parent.type === T.SwitchStatement && child.type === T.SwitchCase && child.test;
    if (isCase && (error.informs(parent.discriminant) || error.informs(isCase))) return isCase;
  }
  return dominatingBranches(node).find(
    ({ test, outcome }) => contains(error.home, test) && error.isRecognised(test, outcome),
  )?.test;
}

function dutyOf(error: CaughtValue, handler: Handler, { outlet, values }: Loss): Fact {
  const tests = values.map(
    (value) => recognitionAt(error, value) ?? recognitionAt(error, outlet.node),
  );
  const [test] = tests;
  if (test && !tests.includes(undefined)) return weak(`${lineOf(test)} recognises the failure`);
  const explanation = explanationOf(error, handler, outlet, values);
  if (explanation) return weak(explanation);
  if (handler.kind === "listener" && !handler.param) return weak("the event may bring no error");
  const isCalledOff = (value: Node): boolean => KNOWN_OUTCOME.test(error.source.text(value));
  if (handler.kind === "rejection" && !handler.param && values.every(isCalledOff)) {
    return weak("the rejection is taken for work that was called off");
  }
  if (!failsManyWays(error, handler, outlet)) return weak("the work may fail in only one way");
  return strong(`any failure from ${lineOf(handler.guarded)} on ends up here`);
}

/** A method of some object at hand, as of a sandbox, may make a value that takes no cause. */
function mayBeForeign(error: CaughtValue, value: Node): boolean {
  const { source } = error;
  const receiver = value.type === T.CallExpression ? receiverOf(value) : undefined;
  const root = receiver && rootOf(receiver);
  if (!root || !source.variableOf(root) || error.informs(root)) return false;
  return !source.moduleOf(root) && !classNamed(source, root) && !source.constantValue(root);
}

function missOf(error: CaughtValue, { values }: Loss): Fact {
  if (values.every((value) => mayBeForeign(error, value))) {
    return weak("is replaced by a value that may not be an error");
  }
  if (values.every((value) => SIGNAL_TEXT.test(stringValue(value) ?? ""))) {
    return weak("is replaced by a code that callers compare");
  }
  return strong(
    values.some((value) => quotes(error, value)) ? "is cut down to its text" : "is dropped",
  );
}

function blamesClient(source: Source, value: Node): boolean {
  if (value.type !== T.NewExpression && value.type !== T.CallExpression) return false;
  const parts = [value.callee, ...value.arguments.map(unwrap)].flatMap((part): Node[] =>
    part.type === T.ObjectExpression
      ? source.within(T.Property, part).map((item) => item.value)
      : [part],
  );
  return parts.some((part) => {
    const word = part.type === T.Literal ? String(part.value) : (lastName(part) ?? "");
    return !word.includes(" ") && CLIENT_FAULT.test(word);
  });
}

/** Its text comes from a catalogue: through a known function, or any that is given a key. */
function isTranslated(source: Source, value: Node): boolean {
  return source
    .within(T.CallExpression, value)
    .some(
      (call) =>
        TRANSLATES.test(dottedName(call.callee)) ||
        (call !== value && TEXT_KEY.test(stringValue(call.arguments[0]) ?? "")),
    );
}

/** `new AppError(Code.PortInvalid)` or `new AppError("PORT_INVALID")`: codes, and no text at all. */
function isOnlyCodes({ source }: CaughtValue, value: Node): boolean {
  const isCode = (given: Node): boolean =>
    (given.type === T.MemberExpression && /^[A-Z]/.test(source.text(given))) ||
    /^[A-Z]+(_[A-Z]+)+$/.test(stringValue(given) ?? "");
  return (
    value.type === T.NewExpression && value.arguments.length > 0 && value.arguments.every(isCode)
  );
}

/** A `try` catches nothing from calls that cannot throw, or from async functions that it does not await. */
function isIdle(source: Source, { kind, guarded }: Handler): boolean {
  const calls = source.within(T.CallExpression, guarded);
  const isHarmless = ({ callee }: ES.CallExpression): boolean =>
    isSafeGlobal(source, callee) ||
    definitionOf(source, callee, source.readImport)?.fn.async === true;
  return (
    kind === "catch" &&
    calls.length > 0 &&
    source.within(T.AwaitExpression, guarded).length === 0 &&
    calls.every(isHarmless) &&
    !new Failures(source).confirm((failures) => failures.canFail(guarded) || undefined)
  );
}

/** A component throws to its form or its toast, and the browser's tools show the request that failed. */
function isInView(source: Source, node: Node): boolean {
  let outer: Node = node;
  while (isFunction(routineOf(outer))) outer = routineOf(outer);
  const renders = source.within(T.JSXElement, outer).length > 0;
  return isFunction(outer) && renders;
}

/** A log of the whole error that some paths to an outlet pass. */
function logBefore(error: CaughtValue, { node }: Outlet): Node | undefined {
  return error.source.within(T.CallExpression, error.home).find((call) => {
    if (!isLoggingCall(call) || !isBefore(call, node) || !leadsTo(call, node)) return false;
    const flow = new ErrorFlow(error, call);
    return call.arguments.some((given) => flow.carries(given));
  });
}

function stakesOf(error: CaughtValue, handler: Handler, { outlet, values }: Loss): Fact {
  const { source, home } = error;
  const statements = source
    .within(T.ExpressionStatement, home)
    .filter((statement) => !contains(statement, outlet.node));
  const passed = (steps: Node[]): Node | undefined =>
    [outlet.node, ...values].some((end) => isOnEveryPath(error, steps, home, end))
      ? steps[0]
      : undefined;
  const record = passed(
    statements.filter((statement) => {
      const flow = new ErrorFlow(error, statement);
      return callIn(statement)?.arguments.some((argument) => flow.carries(argument));
    }),
  );
  if (record) return weak(`${lineOf(record)} records it whole`);
  const mention = logBefore(error, outlet);
  if (mention) return weak(`${lineOf(mention)} logs it where its authors want to see it`);
  const notice = passed(
    statements.filter((statement) =>
      SHOWS_MESSAGE.test(dottedName(callIn(statement)?.callee ?? statement)),
    ),
  );
  if (notice) return weak(`${lineOf(notice)} tells the user`);
  if (values.every((value) => isOnlyCodes(error, value))) {
    return weak("the new error is a code for callers to tell apart");
  }
  if (values.every((value) => blamesClient(source, value))) {
    return weak("the new error blames the request");
  }
  if (values.every((value) => isTranslated(source, value))) {
    return weak("the new text is written for the user");
  }
  const registration = callTaking(routineOf(home));
  if (registration && SENDS_MESSAGE_ONLY.test(dottedName(registration.callee))) {
    return weak("only its message leaves this process");
  }
  if (isInView(source, home)) return weak("a view shows the new text");
  if (isTestCode(source, home)) return weak("it is in a test");
  if (isCommand(source)) return weak("it is in a script");
  const log = passed(statements.filter((statement) => recordsText(error, statement)));
  const stakes =
    log || values.every((value) => quotes(error, value))
      ? stakesOfText(error, handler, values, log)
      : strong("nothing else records it");
  if (stakes.strength !== "strong") return stakes;
  if (isIdle(source, handler)) return weak("the calls in the try block do not throw there");
  const logger = loggingCallee(source, handler.guarded);
  return logger ? weak(`${dottedName(logger)}() logs its failures`) : stakes;
}

/** The duty is to pass on a failure that nobody has looked at. The miss completes "The error ...". */
export function evidenceOf(error: CaughtValue, handler: Handler, loss: Loss): Evidence {
  return {
    duty: dutyOf(error, handler, loss),
    miss: missOf(error, loss),
    stakes: stakesOf(error, handler, loss),
  };
}
