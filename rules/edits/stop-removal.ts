import { type ES, type Node, T } from "../syntax/ast";
import type { Draft } from "./draft";
import { clashesWhenUnwrapped } from "./naming";
import { type Range, refuse } from "./rewrite";

/** The `try` whose `finally` holds nothing but this statement. */
export function tryEndedBy(stop: Node): ES.TryStatement | undefined {
  const holder = stop.parent?.parent;
  const isAlone = holder?.type === T.TryStatement && holder.finalizer?.body.length === 1;
  return isAlone && holder.finalizer === stop.parent ? holder : undefined;
}

/** Removes a stop, and with it a `finally` that would be left empty. */
export function removeStop(draft: Draft, stop: Node): void {
  const { source, layout } = draft;
  const node = tryEndedBy(stop);
  if (!node) {
    draft.removeStatement(stop);
    return;
  }
  const end = (node.handler ?? node.block).range[1];
  const indent = layout.indentAt(node.range[0]);
  const comments = source.code
    .getCommentsInside(node)
    .filter(({ range }) => range[0] >= end)
    .map(({ range }) => layout.eol + indent + layout.moved(range, indent));
  if (node.handler) draft.replace([end, node.range[1]], "");
  else if (clashesWhenUnwrapped(source, node.block, node.parent)) {
    refuse("a name inside the `try` is also used outside it");
  } else draft.unwrap(node.block);
  if (comments.length > 0) {
    const at = node.handler
      ? node.range[1]
      : layout.endWithComments(node.block.body.at(-1) ?? node);
    draft.insert(at, comments.join("") + (layout.endsLine(at) ? "" : layout.eol));
  }
}

/** Removes the copies of a stop, and returns the last with its comments, laid out for an indentation. */
export function takeStop(draft: Draft, stops: readonly Node[], indent: string): string {
  const { layout } = draft;
  const stop = stops.at(-1) ?? refuse("there is no stop to move");
  const staysBehind = (node: Node): boolean => node !== stop || tryEndedBy(node) !== undefined;
  for (const other of stops.filter(staysBehind)) removeStop(draft, other);
  if (staysBehind(stop)) return layout.moved([stop.range[0], layout.end(stop)], indent);
  const range: Range = [layout.startWithComments(stop), layout.endWithComments(stop)];
  if (layout.end(stop) === stop.range[1] && draft.wouldJoin(stop, stop)) draft.replace(range, ";");
  else draft.remove(range);
  return layout.moved(range, indent);
}
