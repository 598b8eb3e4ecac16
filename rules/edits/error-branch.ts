import { isLoggingCall } from "../flow/trusted-calls";
import { type ES, type Node, T, alwaysJumps, contains, statementsIn } from "../syntax/ast";
import { atomOf } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { callsParameter, stopsInHandlers } from "./handler-stops";
import { type Repair, gradeRepair } from "./repair-grade";
import { refuse } from "./rewrite";
import { takeStop } from "./stop-removal";

/** `if (error) ...` at the top of an error-first callback, where that ends the callback. */
function errorCheckOf(source: Source, [error]: Node[], [first, ...rest]: Node[]): ES.IfStatement {
  const atom = first?.type === T.IfStatement ? atomOf(first.test) : undefined;
  const isOnError = !!error && atom?.truthy && source.keyOf(atom.subject) === source.keyOf(error);
  return first?.type === T.IfStatement &&
    isOnError &&
    (alwaysJumps(first.consequent) || rest.length === 0)
    ? first
    : refuse("the callback does not open with a check of its error");
}

/** Releases on the error path of a callback in Node's style, before the error is passed on. */
export function releaseOnError(draft: Draft, repair: Repair, call: ES.CallExpression): void {
  const { source, layout } = draft;
  const found = stopsInHandlers(draft, repair, call);
  const [{ handler, stop, release } = refuse("there is no stop to move"), ...more] = found;
  const body = statementsIn(handler.body);
  const check = errorCheckOf(source, handler.params, body);
  const branch = check.consequent;
  if (found.some((other) => contains(branch, other.stop))) refuse("the error path has its stop");
  const exits = [{ kind: "rejection", node: call } as const];
  gradeRepair(draft, { ...repair, stops: [release] }, { exits });
  const goesOn = (node: Node): boolean =>
    repair.notices(node) ||
    (node.type === T.CallExpression && !isLoggingCall(node) && !callsParameter(source, node));
  if (source.find(branch, goesOn)) draft.doubt("the error path may go on with the work");

  const isNext = more.length === 0 && body[1] === stop;
  const [first = refuse("the error path is empty")] = statementsIn(branch);
  const at = layout.startWithComments(isNext ? check : first);
  const indent = layout.indentAt(at);
  const text = isNext
    ? takeStop(draft, [stop], indent)
    : layout.moved([stop.range[0], layout.end(stop)], indent);
  const isOpenEnded = !isNext && !text.endsWith(";");
  if (isNext || (branch !== first && layout.startsLine(at))) {
    const end = isOpenEnded && /^[([`]/.test(source.text(first)) ? ";" : "";
    draft.insert(at, text + end + layout.eol + indent);
    return;
  }
  draft.insert(at, `${branch === first ? "{ " : ""}${text}${isOpenEnded ? ";" : ""} `);
  if (branch === first) draft.insert(layout.end(first), " }");
}
