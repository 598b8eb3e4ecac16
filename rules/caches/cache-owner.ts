import type { Form } from "../edits/aspects";
import type { Draft } from "../edits/draft";
import { checkParametersStayUsed, hookText, parametersOf } from "../edits/hooks";
import { search } from "../edits/outside-mentions";
import { refuse } from "../edits/rewrite";
import { wholeWord } from "../project/text-search";
import {
  type ClassNode,
  type FunctionNode,
  type Node,
  T,
  contains,
  functionName,
  isWritten,
  lastName,
  rootOf,
  unwrap,
} from "../syntax/ast";
import { constructorOf } from "../syntax/declarations";
import { onlyReads } from "../syntax/purity";
import { type Cache, keyOf } from "./caches";
import { strayArgumentsIn } from "./stray-arguments";

function classOf(fn: FunctionNode): ClassNode | undefined {
  return fn.parent.parent?.type === T.ClassBody ? fn.parent.parent.parent : undefined;
}

/** Whether a static method has only its class as `this`: nothing extends that, or takes the method off it. */
function hasOneReceiver(draft: Draft, fn: FunctionNode): boolean {
  const { source, project } = draft;
  const [owner, name] = [classOf(fn), functionName(fn)];
  if (
    !owner?.id ||
    name === undefined ||
    (owner.parent.type === T.ExportDefaultDeclaration && !isSealed(owner))
  ) {
    return false;
  }
  const isExported =
    owner.parent.type.startsWith("Export") ||
    source.occurrences(owner.id).some(({ parent }) => parent?.type.startsWith("Export"));
  const isApplication = (project.manifest as { private?: unknown }).private === true;
  if (isExported && !isSealed(owner) && !isApplication) return false;
  const [word, member] = [wholeWord(owner.id.name), wholeWord(name)];
  const isGetter = fn.parent.type === T.MethodDefinition && fn.parent.kind === "get";
  const detaches = isGetter
    ? ""
    : `|${word}\\s*\\.${member}(?!\\s*[(<])|\\}\\s*=\\s*${word}(?!\\.)`;
  const pattern = new RegExp(`\\bextends\\s+[^{]*${word}${detaches}`);
  return ![source.code, ...search(draft, owner.id.name)].some(({ text }) => pattern.test(text));
}

function isSealed(owner: ClassNode): boolean {
  const member = constructorOf(owner)?.parent;
  return member?.type === T.MethodDefinition && member.accessibility === "private";
}

/** The option that keeps the results where, and for as long as, the hand-rolled cache did. */
export function storeOption(draft: Draft, cache: Cache, { fn, member }: Form): string[] {
  const { initial } = cache.home;
  const map = initial && unwrap(initial);
  const isWeak = map?.type === T.NewExpression && lastName(map.callee) === "WeakMap";
  // An entry of a shared call is gone once that has settled, so it holds no key alive.
  const isShared = cache.clearing?.when === "settled";
  const store = isWeak ? "new WeakMap()" : "new Map()";
  if (member?.static && !hasOneReceiver(draft, fn)) {
    if (!isShared && (cache.slot.key ?? rootOf(cache.slot.path).type !== T.ThisExpression)) {
      return [`store: ${store}`];
    }
    draft.doubt("a subclass would get a result of its own");
  }
  return isWeak && !isShared ? [`store: ${member ? "() => " : ""}${store}`] : [];
}

/** The option that makes the key. `gone` tells the uses of parameters that the rewrite removes. */
export function keyOption(
  draft: Draft,
  cache: Cache,
  form: Form,
  gone: (use: Node) => boolean,
): string[] {
  const { source, layout } = draft;
  const { fn, key: declared, clearing } = cache;
  const isShared = clearing?.when === "settled";
  const key = keyOf(cache);
  if (!key) {
    const isGetter = fn.parent.type === T.MethodDefinition && fn.parent.kind === "get";
    const stray = isShared || isGetter ? undefined : strayArgumentsIn(draft, fn);
    draft.doubt(stray && `${stray} may pass it an argument, which would count as a key`);
    return [];
  }
  const isReused = declared && !source.occurrences(declared.id).every(gone);
  if ((isReused ?? true) && !onlyReads(source, key)) {
    refuse("the key would be worked out more or less often");
  }
  const isGone = (use: Node): boolean => gone(use) && !(isReused && contains(key, use));
  checkParametersStayUsed(draft, fn, isGone);
  const [first, ...more] = parametersOf(fn);
  const isFirst =
    first?.type === T.Identifier && source.variableOf(key) === source.variableOf(first);
  if (isFirst && source.occurrences(first).some(isWritten)) refuse(`'${first.name}' is reassigned`);
  if (isFirst && more.length === 0 && !isShared) return [];
  if (key.loc.start.line !== key.loc.end.line) refuse("the key is too long for an option");
  const body = source.text(key);
  return [
    `key: ${hookText(draft, form, { pieces: [key], body, returns: true, indent: layout.indentAt(fn.range[0]) })}`,
  ];
}
