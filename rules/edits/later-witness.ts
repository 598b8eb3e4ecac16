import { isChainLink } from "../flow/promise-uses";
import { FAILURE_EVENT } from "../knowledge/unfinished-work";
import { escaped, filesHolding, wholeWord } from "../project/text-search";
import {
  type ES,
  type Node,
  T,
  alwaysJumps,
  ancestry,
  callOf,
  callTaking,
  contains,
  functionName,
  isBefore,
  isFunction,
  isWritten,
  lastName,
  listedBy,
  rootOf,
  routineOf,
  stringValue,
} from "../syntax/ast";
import { boundBy, functionOf, memberOf, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";

const MAX_HOPS = 2;

/** What runs in this function once a failure at a node has left the block that it is in. */
function handlersAround(node: Node): Node[] {
  const found: Node[] = [];
  let isSwallowed = false;
  for (const [parent, child] of ancestry(node)) {
    if (isSwallowed) {
      found.push(...(listedBy(parent) ?? []).filter((next) => isBefore(child, next)));
    }
    if (parent.type === T.TryStatement && child !== parent.finalizer) {
      const handler = child === parent.block ? parent.handler : null;
      found.push(...[handler, parent.finalizer].filter((part) => part !== null));
      isSwallowed ||= handler !== null && !alwaysJumps(handler.body);
    } else if (isChainLink(parent) && child === parent.callee) {
      found.push(...parent.arguments.slice(lastName(parent.callee) === "then" ? 1 : 0));
    }
  }
  return found;
}

function callersOf(source: Source, node: Node): (ES.CallExpression | ES.NewExpression)[] {
  const routine = routineOf(node);
  const mentions = isFunction(routine) ? mentionsOf(source, routine) : [];
  return mentions.flatMap((mention) => callOf(mention) ?? callTaking(mention) ?? []);
}

/** The same, with the handlers of the callers in this file. */
function handlersAbove(source: Source, node: Node, hops: number): Node[] {
  const calls = hops < MAX_HOPS ? callersOf(source, node) : [];
  return [
    ...handlersAround(node),
    ...calls.flatMap((call) => handlersAbove(source, call, hops + 1)),
  ];
}

/** The listeners that this file has for a failure that nothing catches. */
function lastResorts(source: Source): Node[] {
  return source
    .all(T.CallExpression)
    .filter(({ arguments: [event] }) => FAILURE_EVENT.test(stringValue(event) ?? ""))
    .flatMap(({ arguments: [, listener] }) => listener ?? []);
}

/** A field of `this`, with the name of the method that sets it. */
function ownField(start: Node, subject: Node | undefined): [string, string] | undefined {
  if (subject?.type !== T.MemberExpression || rootOf(subject).type !== T.ThisExpression) {
    return undefined;
  }
  const [field, method] = [lastName(subject), functionName(routineOf(start))];
  return field === undefined || method === undefined ? undefined : [field, method];
}

/** `job.busy` in the handler around `job.run()`. */
function readOnInstance(source: Source, [field, method]: [string, string]): Node | undefined {
  const handlers = source
    .membersNamed(method)
    .flatMap((access) => callOf(access) ?? [])
    .flatMap(handlersAround);
  return source
    .membersNamed(field)
    .filter((access) => !isWritten(access) && access.object.type !== T.ThisExpression)
    .find((access) => handlers.some((handler) => contains(handler, access)));
}

/** Another file that calls the method, and reads the field in a `catch`. */
export function witnessElsewhere(
  { source, project }: Draft,
  start: Node,
  subject: Node | undefined,
): string | undefined {
  const [field, method] = ownField(start, subject) ?? [];
  const member = subject && memberOf(source, subject);
  const isHidden = !!member && "accessibility" in member && member.accessibility === "private";
  if (field === undefined || method === undefined || isHidden) return undefined;
  const read = `(?<!\\bthis)\\.${wholeWord(field)}(?!\\s*=[^=])`;
  const pattern = new RegExp(`\\.${escaped(method)}\\([^]{0,400}?\\bcatch\\b[^}]{0,400}${read}`);
  return filesHolding(project, field)?.find(({ text }) => pattern.test(text))?.name;
}

/** What the callers call a subject that they hand in: `db.pool` for `work(db)` and `conn.pool`. */
function callersKeys(source: Source, start: Node, subject: Node): string[] {
  const [routine, root] = [routineOf(start), rootOf(subject)];
  const params = isFunction(routine) ? routine.params : [];
  const index = params.findIndex((param) => source.keyOf(boundBy(param)) === source.keyOf(root));
  const path = source.keyOf(subject).slice(source.keyOf(root).length);
  return (index < 0 ? [] : callersOf(source, start))
    .flatMap((call) => call.arguments[index] ?? [])
    .map((argument) => source.keyOf(argument) + path);
}

export interface Watched {
  stops: readonly Node[];
  subject?: Node | undefined;
  notices: (node: Node) => boolean;
}

/** A node that today runs after a failure with the start still in force, and could tell if it were not. */
export function laterWitness(
  source: Source,
  start: Node,
  { stops, subject, notices }: Watched,
): Node | undefined {
  const keys = subject ? callersKeys(source, start, subject) : [];
  const seen = new Set<Node>([routineOf(start)]);
  const search = (node: Node, hops: number): Node | undefined => {
    if (seen.has(node) || stops.includes(node)) return undefined;
    seen.add(node);
    const isName = node.type === T.Identifier || node.type === T.MemberExpression;
    if (notices(node) || (isName && keys.includes(source.keyOf(node)))) return node;
    const isRun = isName && hops < MAX_HOPS && (callOf(node) ?? callTaking(node));
    const called = isRun ? functionOf(source, node) : undefined;
    if (called && search(called, hops + 1)) return node;
    for (const child of source.children(node)) {
      const found = search(child, hops);
      if (found) return found;
    }
    return undefined;
  };
  for (const handler of [...handlersAbove(source, start, 0), ...lastResorts(source)]) {
    const found = search(handler, 0);
    if (found) return found;
  }
  const own = ownField(start, subject);
  return own && readOnInstance(source, own);
}
