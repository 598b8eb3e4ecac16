import type { Draft } from "../edits/draft";
import { definitionOf } from "../project/definitions";
import {
  type Node,
  T,
  accessOn,
  callTaking,
  contains,
  isWritten,
  lastName,
  rootOf,
  unwrap,
} from "../syntax/ast";
import { boundBy, parameterFor } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type Cache, keyOf } from "./caches";

const MAX_HOPS = 2;

/** Types vouch for a property, and for a method without arguments. Nothing vouches in JavaScript. */
function canThrow({ source, project }: Draft, key: Node): boolean {
  return !!source.find(key, (part) => {
    if (part.type === T.NewExpression) return true;
    if (part.type === T.CallExpression) return !project.isTypeScript || part.arguments.length > 0;
    return part.type === T.MemberExpression && !part.optional && !project.isTypeScript;
  });
}

/** Whether this use of an object writes the property, or hands the object to code that may. */
function mayWrite(source: Source, use: Node, property: string, hops = 0): boolean {
  const access = accessOn(use);
  if (access) return lastName(access) === property && isWritten(access);
  const call = callTaking(use);
  if (!call) return false;
  const callee = hops < MAX_HOPS ? definitionOf(source, call.callee, source.readImport) : undefined;
  if (!callee) return true;
  const param = parameterFor(callee.fn, call, use);
  return (
    !!param &&
    callee.source
      .occurrences(boundBy(param))
      .some((inner) => mayWrite(callee.source, inner, property, hops + 1))
  );
}

/** A key that is spelled out again at the store is read after the work. An option is read before. */
function changedPart({ source }: Draft, { work, store }: Cache, key: Node): Node | undefined {
  return source.within(T.MemberExpression, key).find((part) => {
    const [object, property] = [unwrap(part.object), lastName(part)];
    const uses = object.type === T.Identifier ? source.occurrences(rootOf(part)) : [];
    return uses.some(
      (use) =>
        work.some((step) => contains(step, use)) &&
        use.range[1] <= store.range[1] &&
        property !== undefined &&
        mayWrite(source, use, property),
    );
  });
}

/** How the key could act differently once it is worked out ahead of the function. */
export function keyDoubt(draft: Draft, cache: Cache): string | undefined {
  const { source, project } = draft;
  const { fn, key: declared } = cache;
  const key = keyOf(cache);
  if (!key) return undefined;
  const isUnpacked =
    !project.isTypeScript && fn.params.some(({ type }) => type === T.ObjectPattern);
  if (fn.async && (isUnpacked || canThrow(draft, key))) {
    return "a key that fails would throw, where the function rejects today";
  }
  const changed = declared ? undefined : changedPart(draft, cache, key);
  return changed && `the work may change '${source.text(changed)}' before the result is stored`;
}
