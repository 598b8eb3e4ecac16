import { WAKES_OTHERS } from "../knowledge/unfinished-work";
import { returnsOf } from "./skip-results";
import { isChainLink } from "../flow/promise-uses";
import { isLoggingCall } from "../flow/trusted-calls";
import { ITERATES, NOTIFYING_PROPERTY, QUIET_GLOBAL, QUIET_METHOD } from "../knowledge/quiet-calls";
import { type Definition, traced } from "../project/definitions";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callTaking,
  isBefore,
  isClass,
  isFunction,
  isWritten,
  lastName,
  receiverOf,
  rootOf,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { constructorOf, memberOf } from "../syntax/declarations";
import type { ImportReader, Source } from "../syntax/source";

const MAX_DEPTH = 3;

type Call = ES.CallExpression | ES.NewExpression;

function codeOf(
  source: Source,
  callee: Node,
  read: ImportReader | undefined,
): Definition | "none" | "package" | undefined {
  const value = traced(source, callee, read);
  if (value?.kind !== "code") return value?.kind === "package" ? "package" : undefined;
  const fn = isClass(value.node) ? constructorOf(value.node) : value.node;
  if (!fn) return "none";
  return isFunction(fn) ? { source: value.source, fn } : undefined;
}

function isQuietCall(
  source: Source,
  call: Call,
  read: ImportReader | undefined,
  depth: number,
): boolean {
  const root = rootOf(call.callee);
  if (root.type === T.Identifier && !source.variableOf(root) && QUIET_GLOBAL.test(root.name)) {
    return true;
  }
  const code = codeOf(source, call.callee, read);
  if (code === "none") return true;
  if (typeof code === "object") {
    return (
      depth < MAX_DEPTH &&
      !code.fn.async &&
      !findWaker(code.source, code.fn, () => true, read, depth + 1)
    );
  }
  if (call.type === T.NewExpression) return lastName(call.callee)?.endsWith("Error") === true;
  const name = lastName(call.callee) ?? "";
  const isMethod =
    code !== "package" && (receiverOf(call)?.type ?? T.ThisExpression) !== T.ThisExpression;
  return (
    isLoggingCall(call) ||
    (isMethod &&
      (QUIET_METHOD.test(name) ||
        (ITERATES.test(name) && call.arguments.slice(0, 1).every(isFunction))))
  );
}

/** Whether a write may run code: that of a setter, a decorator or a ref. */
function notifies(source: Source, access: ES.MemberExpression): boolean {
  const member = memberOf(source, access);
  return member
    ? member.type === T.MethodDefinition || ("decorators" in member && member.decorators.length > 0)
    : NOTIFYING_PROPERTY.test(lastName(access) ?? "");
}

function findWaker(
  source: Source,
  fn: FunctionNode,
  counts: (node: Node) => boolean,
  read: ImportReader | undefined,
  depth: number,
): Node | undefined {
  const calls = [
    ...source.within(T.CallExpression, fn.body),
    ...source.within(T.NewExpression, fn.body),
  ];
  return (
    calls.find((call) => counts(call) && !isQuietCall(source, call, read, depth)) ??
    source
      .within(T.MemberExpression, fn.body)
      .find((access) => isWritten(access) && counts(access) && notifies(source, access))
  );
}

/** The first of the chosen calls and writes of a function that is not known to leave every promise as it is. */
export function wakerIn(
  source: Source,
  fn: FunctionNode,
  counts: (node: Node) => boolean,
): Node | undefined {
  return findWaker(source, fn, counts, source.readImport, 0);
}

/** Whether a name is given the `resolve` or `reject` of a new promise. */
function holdsSettler(source: Source, callee: Node): boolean {
  return source.occurrences(callee).some(({ parent }) => {
    const given = parent?.type === T.AssignmentExpression ? parent.right : undefined;
    const executor = given && source.variableOf(given)?.defs[0]?.node;
    const made = isFunction(executor) ? callTaking(executor) : undefined;
    return !!made && lastName(made.callee) === "Promise";
  });
}

/** Whether a call is known to wake other code: by one of these names, or through what it calls. */
export function announces(source: Source, node: Node, names: RegExp, depth = 0): boolean {
  if (node.type !== T.CallExpression || lastName(rootOf(node.callee)) === "Promise") return false;
  if (names.test(lastName(node.callee) ?? "") || holdsSettler(source, node.callee)) return true;
  const code = depth < MAX_DEPTH ? codeOf(source, node.callee, source.readImport) : undefined;
  return (
    typeof code === "object" &&
    !code.fn.async &&
    !!code.source.find(code.fn.body, (inner) => announces(code.source, inner, names, depth + 1))
  );
}

/** Whether an awaited call is of an async function whose last steps are known to wake other code. */
export function endsByAnnouncing(source: Source, awaited: Node): boolean {
  const call = unwrap(awaited);
  const code = call.type === T.CallExpression && codeOf(source, call.callee, source.readImport);
  if (typeof code !== "object" || !code.fn.async) return false;
  const { source: home, fn } = code;
  const lastWait = home.within(T.AwaitExpression, fn).findLast((wait) => routineOf(wait) === fn);
  return !!home.find(
    fn.body,
    (node) => (!lastWait || isBefore(lastWait, node)) && announces(home, node, WAKES_OTHERS),
  );
}

/** Whether an awaited value may be one that others hold too, rather than the new promise of a call. */
export function mayBeShared(source: Source, awaited: Node): boolean {
  const value = source.constantValue(awaited) ?? unwrap(awaited);
  if (value.type !== T.CallExpression) {
    return value.type !== T.NewExpression && value.type !== T.ImportExpression;
  }
  const chained = isChainLink(value) && receiverOf(value);
  if (chained) return mayBeShared(source, chained);
  // That is settled already, so the function ends among whatever else is queued.
  if (source.text(value.callee) === "Promise.resolve") return true;
  const code = codeOf(source, value.callee, source.readImport);
  if (typeof code !== "object" || code.fn.async) return false;
  const { body } = code.fn;
  const results =
    body.type === T.BlockStatement
      ? returnsOf(code.source, code.fn).map(({ argument }) => argument)
      : [body];
  return results.some((result) => result && !/^(Call|New)Expression$/.test(unwrap(result).type));
}
