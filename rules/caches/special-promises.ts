import type { Draft } from "../edits/draft";
import { knows, search } from "../edits/outside-mentions";
import { wholeWord } from "../project/text-search";
import { T, functionName } from "../syntax/ast";
import { typeName } from "../syntax/types";
import type { Cache } from "./caches";
import { partsOf, slotType } from "./results";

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
