import type { Draft } from "../edits/draft";
import { knows, search } from "../edits/outside-mentions";
import { PROMISE_LINK } from "../knowledge/caches";
import { definitionOf } from "../project/definitions";
import { wholeWord } from "../project/text-search";
import { type Node, T, functionName, lastName, unwrap } from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { partsOf, typeName } from "../syntax/types";
import type { Cache } from "./caches";
import { slotType } from "./slot-types";

/** Whether an expression is a promise that reports all its failures by rejecting. */
export function onlyRejects(source: Source, expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === T.NewExpression) return lastName(node.callee) === "Promise";
  if (node.type !== T.CallExpression) return node.type === T.ImportExpression;
  const callee = unwrap(node.callee);
  if (callee.type === T.MemberExpression && PROMISE_LINK.test(lastName(callee) ?? "")) {
    return onlyRejects(source, callee.object);
  }
  return (
    definitionOf(source, callee, source.readImport)?.fn.async ?? dottedName(callee) === "fetch"
  );
}

export function holdsPromise(source: Source, cache: Cache): boolean {
  const [type, value] = [slotType(cache), unwrap(cache.value)];
  const isLink = value.type === T.CallExpression && PROMISE_LINK.test(lastName(value.callee) ?? "");
  return (
    isLink ||
    onlyRejects(source, value) ||
    (!!type && partsOf(type).some((part) => typeName(part) === "Promise"))
  );
}

/** A shared promise is a plain one, without a library's `cancel()` or `timeout()`. */
export function specialPromiseDoubt(draft: Draft, cache: Cache): string | undefined {
  const { fn } = cache;
  if (fn.async) return undefined;
  const special = [fn.returnType?.typeAnnotation, slotType(cache)]
    .flatMap((type) => (type ? partsOf(type) : []))
    .find(
      (part) =>
        part.type === T.TSTypeReference &&
        !/^(Promise(Like)?|ReturnType)$/.test(typeName(part) ?? ""),
    );
  if (special) return `callers would get a plain promise, not a ${draft.source.text(special)}`;
  const name = functionName(fn);
  if (name === undefined) return undefined;
  // In `(await get()).id`, a bracket comes first.
  const link = new RegExp(
    `${wholeWord(name)}\\([^()]*\\)\\s*\\??\\.(?!(?:then|catch|finally)\\b)(\\w+)`,
  );
  const member = [draft.source.code, ...search(draft, name).filter((file) => knows(draft, file))]
    .map(({ text }) => link.exec(text)?.[1])
    .find((found) => found !== undefined);
  return member && `callers would get a plain promise, which has no '${member}'`;
}
