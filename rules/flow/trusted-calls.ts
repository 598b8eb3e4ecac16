import {
  type ES,
  type Node,
  T,
  accessOn,
  ancestry,
  callTaking,
  lastName,
  outermost,
  receiverOf,
  rootOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";

function words(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

const GLOBAL_FUNCTIONS = words(`String Number Boolean Symbol Array parseInt parseFloat isNaN
  isFinite setTimeout setInterval setImmediate clearTimeout clearInterval clearImmediate
  queueMicrotask requestAnimationFrame cancelAnimationFrame alert confirm prompt`);

const NAMESPACES = words("console Math Date performance Number Object Array Promise Symbol");

const CONSTRUCTORS = words(`Map Set WeakMap WeakSet WeakRef Array Date Promise Object
  AbortController DisposableStack AsyncDisposableStack TextEncoder TextDecoder`);

const COLLECTION_METHODS = words(`push pop shift unshift slice splice concat join reverse includes
  indexOf lastIndexOf at first last peek flat fill get set add has delete clear keys values entries
  enqueue dequeue`);

const VALUE_METHODS = words(`trim trimStart trimEnd toLowerCase toUpperCase startsWith endsWith
  split substring substr charAt charCodeAt padStart padEnd toString toFixed getTime test match
  bind hrtime nextTick preventDefault stopPropagation addEventListener removeEventListener on once
  off addListener removeListener appendChild removeChild getReader getWriter unref
  abort cancel version`);

const VIEW_METHODS = words(
  `querySelector querySelectorAll closest createElement show hide focus blur prop attr addClass removeClass`,
);

const CANVAS_METHODS = words(`setTransform
  resetTransform beginPath closePath moveTo lineTo arc arcTo ellipse rect roundRect bezierCurveTo
  quadraticCurveTo stroke clip fillRect strokeRect clearRect fillText strokeText measureText
  drawImage putImageData setLineDash createLinearGradient createRadialGradient createPattern
  addColorStop`);

/** On anything but a canvas, these can be real work. */
const CANVAS_STATE_METHODS = words("save restore translate rotate scale transform");

const SPAN_METHODS = words("setAttribute setAttributes addEvent setStatus recordException");

const TRUSTED_METHODS = [
  COLLECTION_METHODS,
  VALUE_METHODS,
  VIEW_METHODS,
  CANVAS_METHODS,
  SPAN_METHODS,
];

/** These call their function arguments at once, and fail only if those do. */
const ITERATING_METHODS = words(`forEach map flatMap filter find findIndex findLast findLastIndex
  some every reduce sort from replace replaceAll`);

/** Predicates and clock readings answer rather than throw. */
const QUESTION = /^_?(is|has|can|should)[A-Z]|^now$|(Now|TimeM[sS]|Timestamp)$/;
const GETTER = /^get[A-Z]/;
const TRANSLATOR = /^(_?t|\$t|_[_xn]|gettext|msg|formatMessage)$/;
/** These keep a function for later. */
const KEEPS_CALLBACK =
  /^(debounce|throttle)$|^on(Did|Will)[A-Z]|^set\w*(Callback|Handler|Listener)$/;
/** Presentation setters, translation and disposal. `setValue` and the like run listeners, and are not here. */
const QUIET_METHOD =
  /^set\w*(Dimensions|Position|Size|Width|Height|Style|Color|Title|Label|Visible)$|^localize|^dispose$/;
/** The event objects of VS Code, Theia and Lumino catch what their listeners throw. Node's do not. */
const ISOLATED_EVENT = /(^|\.)[_#]?on[A-Z]\w*\.fire$|Changed\.emit$/;
const LOGGER = /^[_#]?(log|debug|trace|warn|.*logger)$|Log$/i;
const LOG_LEVEL = /^(log|trace|debug|info|warn|warning|error|verbose)$/;

export function isLoggingCall(call: ES.CallExpression): boolean {
  const receiver = receiverOf(call);
  const name = lastName(call.callee) ?? "";
  if (!receiver || receiver.type === T.ThisExpression) {
    return /^[_#]?(log|debug|trace|warn)$|^log(Error|Warn(ing)?|Info|Debug|Verbose|Message|Progress|Success)$/.test(
      name,
    );
  }
  const owner = lastName(receiver) ?? "";
  return owner === "console" || LOGGER.test(owner) || (/log/i.test(owner) && LOG_LEVEL.test(name));
}

/** `setBusy` from `const [busy, setBusy] = useState()`, from props, or `this.setState`. */
function isStateSetter(source: Source, callee: Node): boolean {
  const name = lastName(callee) ?? "";
  if (name === "setState") return true;
  const holder = source.variableOf(callee)?.identifiers[0]?.parent;
  return /^set[A-Z]/.test(name) && (holder?.type === T.ArrayPattern || holder?.type === T.Property);
}

/** `dispatch(action())`, where a hook such as `useReducer` gave `dispatch`: both calls only set state. */
function isDispatched(source: Source, call: ES.CallExpression): boolean {
  return [call, callTaking(call)].some((candidate) => {
    if (candidate?.callee.type !== T.Identifier || candidate.callee.name !== "dispatch") {
      return false;
    }
    const declared = source.variableOf(candidate.callee)?.defs[0]?.node;
    const hook = declared?.type === T.VariableDeclarator ? declared.init : undefined;
    return hook?.type === T.CallExpression && /^use[A-Z]/.test(lastName(hook.callee) ?? "");
  });
}

export function iteratesWithCallback(call: ES.CallExpression): boolean {
  return receiverOf(call) !== undefined && ITERATING_METHODS.has(lastName(call.callee) ?? "");
}

/** Whether a function is the callback of `forEach` or the like, and so part of the code around it. */
export function runsAtOnce(fn: Node): boolean {
  const runner = callTaking(fn);
  return runner?.type === T.CallExpression && iteratesWithCallback(runner);
}

function isCanvas(source: Source, receiver: Node): boolean {
  return (
    /ctx|context|canvas/i.test(lastName(receiver) ?? "") ||
    source
      .occurrences(receiver)
      .some((use) => CANVAS_METHODS.has(lastName(accessOn(use) ?? use) ?? ""))
  );
}

function receivesError(target: Node | null): boolean {
  if (target?.type === T.ArrayPattern) return target.elements.some(receivesError);
  if (target?.type === T.ObjectPattern) {
    return target.properties.some((item) => item.type === T.Property && receivesError(item.key));
  }
  return target?.type === T.Identifier && /^err(or)?$/.test(target.name);
}

/** `const { data, error } = await query()`: what hands its errors back does not throw them. */
export function returnsItsError(value: Node): boolean {
  const { parent } = outermost(value);
  if (parent?.type === T.AssignmentExpression) return receivesError(parent.left);
  return parent?.type === T.VariableDeclarator && receivesError(parent.id);
}

/** A module of a fixed name is there, unless a `try` says that it may not be. */
function requiresDependency(call: ES.CallExpression): boolean {
  return (
    lastName(call.callee) === "require" &&
    stringValue(call.arguments[0]) !== undefined &&
    ![...ancestry(call)].some(([parent]) => parent.type === T.TryStatement)
  );
}

/** Whether a call is to something that does not throw in working programs. */
export function isTrustedCall(source: Source, call: ES.CallExpression): boolean {
  const name = lastName(call.callee) ?? "";
  const receiver = receiverOf(call);
  if (isLoggingCall(call) || isStateSetter(source, unwrap(call.callee))) return true;
  if ([QUESTION, TRANSLATOR, KEEPS_CALLBACK].some((pattern) => pattern.test(name))) return true;
  if (returnsItsError(call) || (receiver && GETTER.test(name)) || isDispatched(source, call)) {
    return true;
  }
  if (requiresDependency(call)) return true;
  if (!receiver) return GLOBAL_FUNCTIONS.has(name) && !source.variableOf(call.callee);
  const root = rootOf(receiver);
  if (root.type === T.Identifier && !source.variableOf(root)) {
    if (NAMESPACES.has(root.name)) return !ITERATING_METHODS.has(name);
    if (GLOBAL_FUNCTIONS.has(name)) return true;
  }
  if (receiver.type === T.ThisExpression || receiver.type === T.Super) return false;
  if (CANVAS_STATE_METHODS.has(name)) return isCanvas(source, receiver);
  if (/^(JSON\.stringify|document\.write)$|std(out|err)\.write$/.test(dottedName(call.callee))) {
    return true;
  }
  if (QUIET_METHOD.test(name) || ISOLATED_EVENT.test(dottedName(call.callee))) return true;
  return lastName(receiver) === "classList" || TRUSTED_METHODS.some((methods) => methods.has(name));
}

export function isTrustedConstruction(node: ES.NewExpression): boolean {
  const name = lastName(node.callee) ?? "";
  return CONSTRUCTORS.has(name) || /(Error|Event|\dArray)$/.test(name);
}
