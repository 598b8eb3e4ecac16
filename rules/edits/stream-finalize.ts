import { isLoggingCall } from "../flow/trusted-calls";
import { isStreamLink, observerOf, splitStream } from "../flow/streams";
import { RXJS } from "../knowledge/async-sources";
import { STREAM } from "../knowledge/callback-roles";
import { versionOf } from "../project/config-files";
import { definitionOf, originOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  contains,
  isFunction,
  lastName,
  ownStatement,
  receiverOf,
  unwrap,
} from "../syntax/ast";
import { topLevelStatements } from "../syntax/components";
import { importedModules, returnedBy } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import {
  type HandlerStop,
  callbackWith,
  exitsOfHandlers,
  isAllOfItsHandler,
  stopsInHandlers,
  takeIntoCallback,
} from "./handler-stops";
import { appendLink, indentOfLink } from "./links";
import { checkNameIsFree, importBeside, localNameOf } from "./named-import";
import { type Repair, gradeRepair } from "./repair-grade";
import { refuse } from "./rewrite";

type Step = ES.CallExpression;

const MAX_HOPS = 3;

const nameOf = (step: Step): string => lastName(step.callee) ?? "";

/** The last `pipe` or `subscribe` of the pipeline in which one of them stands. */
export function pipelineAround(link: Step): Step {
  const access = accessOn(link);
  const next = access && callOf(access);
  return next && isStreamLink(next) ? pipelineAround(next) : link;
}

/** Whether a stream is known to give one value and then complete, or else to fail. */
function answersOnce(source: Source, stream: Node, hops = 0): boolean {
  const { head, steps } = splitStream(source.constantValue(stream) ?? unwrap(stream));
  const operators = steps.filter((step) => nameOf(step) !== STREAM.subscribe);
  const isSingle = (step: Step): boolean =>
    RXJS.keepsOne.test(nameOf(step)) &&
    (nameOf(step) !== "take" || step.arguments.every((count) => source.text(count) === "1"));
  if (operators.some((step) => RXJS.cancels.test(nameOf(step)))) return false;
  const from = operators.findLastIndex(isSingle);
  if (!operators.slice(from + 1).every((step) => RXJS.keepsCount.test(nameOf(step)))) return false;
  if (from >= 0) return true;
  if (head.type !== T.CallExpression || hops > MAX_HOPS) return false;
  const found = definitionOf(source, head.callee, source.readImport);
  if (found) {
    const results = returnedBy(found.source, found.fn);
    return results.length > 0 && results.every((one) => answersOnce(found.source, one, hops + 1));
  }
  const module = originOf(source, head.callee)?.module ?? "";
  // With `observe: "events"` a request reports its progress too.
  const isPlain = !/\bevents\b|reportProgress|\.request\b/.test(source.text(head));
  return (
    (RXJS.answersOnce.test(module) && isPlain) ||
    (RXJS.module.test(module) && RXJS.joins.test(nameOf(head)))
  );
}

/** The local name of `finalize`, imported in the way that the file imports its other operators. */
function importFinalize(draft: Draft): string {
  const { source, layout, project } = draft;
  const { finalize, operators, root } = RXJS;
  const imports = topLevelStatements(source).filter((node) => node.type === T.ImportDeclaration);
  const own = imports.filter(
    (node) => RXJS.module.test(node.source.value) && node.importKind !== "type",
  );
  const known = own.map((node) => localNameOf(node, finalize)).find((name) => name !== undefined);
  if (known) return known;
  const version = versionOf(root, project.file);
  if (own.length === 0 && version === undefined) refuse("the project does not depend on RxJS");
  if (version !== undefined && version < 6) refuse("RxJS is older than 6");
  const home = (version ?? 0) >= RXJS.rootHasOperators ? root : operators;
  const listFrom = (module: string): Node[] =>
    own
      .filter((node) => node.source.value === module)
      .flatMap(({ specifiers }) => specifiers.filter(({ type }) => type === T.ImportSpecifier));
  const list = [operators, home].map(listFrom).find(({ length }) => length > 0);
  const neighbour = list?.find((item) => source.text(item).toLowerCase() > finalize) ?? list?.[0];
  if (neighbour) {
    importBeside(draft, neighbour, finalize);
    return finalize;
  }
  const packages = imports.filter((node) => !node.source.value.startsWith("."));
  const above =
    own.at(-1) ?? packages.at(-1) ?? imports.at(-1) ?? refuse("the file has no imports");
  checkNameIsFree(draft, finalize);
  const line = `import { ${finalize} } from ${layout.quoted(home)}${layout.semicolon}`;
  draft.insert(layout.endWithComments(above), layout.eol + layout.indentAt(above.range[0]) + line);
  return finalize;
}

/** Whether code that could tell runs between a stop and the end of the stream, where `finalize` does. */
function isFollowed(source: Source, repair: Repair, steps: Step[], found: HandlerStop): boolean {
  const { handler, stop } = found;
  const index = steps.findIndex((step) => step.arguments.some((given) => contains(given, handler)));
  const downstream = steps.slice(index + 1).flatMap((step) => {
    const { next, complete } = observerOf(step);
    return [next, complete];
  });
  const own = steps[index] && observerOf(steps[index]);
  const later = [...downstream, own?.next === handler ? own.complete : undefined];
  const tells = (node: Node): boolean =>
    node.range[0] >= stop.range[1] &&
    ((node.type === T.CallExpression && !isLoggingCall(node)) || repair.notices(node));
  return (
    source.find(handler.body, tells) !== undefined ||
    later.some((other) => other && (!isFunction(other) || source.find(other.body, tells)))
  );
}

/** Where the last operator is followed by one more: in its `pipe`, or in a new one. */
function addOperator(draft: Draft, last: Step, write: (indent: string) => string): void {
  const { layout } = draft;
  const receiver = nameOf(last) === STREAM.subscribe ? receiverOf(last) : last;
  const isPipe = receiver?.type === T.CallExpression && nameOf(receiver) === STREAM.pipe;
  const operator = isPipe ? receiver.arguments.at(-1) : undefined;
  if (!operator) {
    appendLink(draft, last, "before", `.${STREAM.pipe}(${write(indentOfLink(draft, last))})`);
    return;
  }
  const indent = layout.indentAt(operator.range[0]);
  const gap = layout.startsLine(operator.range[0]) ? layout.eol + indent : " ";
  draft.insert(operator.range[1], `,${gap}${write(indent)}`);
}

/** A copy of the stop, for a stream whose handlers have to keep their own. */
function copyIntoCallback(draft: Draft, found: HandlerStop, indent: string): string {
  const { layout } = draft;
  const { stop } = found;
  const end = stop.type.endsWith("Statement") ? "" : layout.semicolon;
  const range = [stop.range[0], layout.end(stop)] as const;
  return callbackWith(draft, found, indent, (deeper) => layout.moved(range, deeper) + end);
}

/**
 * Releases in `finalize`, however the stream ends. That stands in for the stops only where the
 * stream ends with its first value. Any other keeps them, if to stop twice does no harm.
 */
export function releaseInStream(draft: Draft, repair: Repair, last: Step): void {
  const { source } = draft;
  const { head, steps } = splitStream(last);
  const found = stopsInHandlers(draft, repair, last);
  const [first = refuse("there is no stop to move")] = found;
  if (steps.some((step) => STREAM.finalize.test(nameOf(step)) && contains(step, first.stop))) {
    refuse("the release is in `finalize` already");
  }
  const isSingle = answersOnce(source, last);
  const isRxjs =
    isSingle ||
    importedModules(source).some((name) => RXJS.builtOn.test(name)) ||
    RXJS.builtOn.test(originOf(source, head)?.module ?? "");
  if (!isRxjs) refuse("nothing shows that this is a stream of RxJS");
  const stops = found.map(({ release }) => release);
  gradeRepair(
    draft,
    { ...repair, stops },
    {
      exits: exitsOfHandlers(draft, found, head),
      onError: steps.flatMap((step) => observerOf(step).error ?? []),
    },
  );
  if (nameOf(last) !== STREAM.subscribe || !ownStatement(last)) {
    draft.doubt("`finalize` also runs when the subscription is cancelled");
  }
  if (!isSingle) draft.doubt("the stream may go on after its first value, or be cancelled");
  if (found.some((stop) => isFollowed(source, repair, steps, stop))) {
    draft.doubt("other code runs after one of the stops, and `finalize` runs after that");
  }
  const keepsStops = !isSingle || found.some(isAllOfItsHandler);
  if (keepsStops && !repair.isIdempotent) {
    refuse("`finalize` cannot take the place of the stop, and to stop twice may do harm");
  }
  const name = importFinalize(draft);
  addOperator(draft, last, (indent) => {
    const callback = keepsStops
      ? copyIntoCallback(draft, first, indent)
      : takeIntoCallback(draft, found, indent);
    return `${name}(${callback})`;
  });
}
