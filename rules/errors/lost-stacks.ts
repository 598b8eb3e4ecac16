import { type Evidence, absent, strong, verdictOf } from "../flow/evidence";
import { type Node, T, lastName } from "../syntax/ast";
import { nameMatcher } from "../syntax/names";
import type { Source } from "../syntax/source";
import { type Handler, type Outlet, findHandlers } from "./caught-errors";
import { CaughtValue, originsOf } from "./caught-value";
import { ErrorFlow } from "./error-flow";
import { type Loss, evidenceOf } from "./loss-evidence";
import { Losses } from "./losses";

export interface LostStackOptions {
  ignore?: readonly string[];
  checkUnbound?: boolean;
}

/** What one handler does with its error. */
export interface LostStack {
  handler: Handler;
  /** Where it is reported. */
  outlet: Outlet;
  /** The loss at that outlet comes first. There is none where the error is kept. */
  losses: Loss[];
  evidence: Evidence;
}

/** Whether an outlet passes on the error of an enclosing `catch`. That is a choice between the two. */
function carriesOuterError(source: Source, { node }: Handler, { value }: Outlet): boolean {
  for (let outer: Node | undefined = node.parent; outer; outer = outer.parent) {
    if (outer.type !== T.CatchClause) continue;
    const error = new CaughtValue(source, originsOf(source, outer.param), outer);
    if (new ErrorFlow(error, value).carries(value)) return true;
  }
  return false;
}

/** A comment that switches ESLint's own rule off for a throw says that the error is dropped on purpose. */
function isWaived({ code }: Source, { loc }: Node): boolean {
  return ["next-line", "line"].some((reach, index) =>
    new RegExp(`eslint-disable-${reach} .*\\bpreserve-caught-error`).test(
      code.lines[loc.start.line - 2 + index] ?? "",
    ),
  );
}

/** A comment that silences one throw must neither hide the others, nor let their fix change it. */
function hasDirective({ code }: Source, { loc }: Node): boolean {
  return code.lines
    .slice(Math.max(loc.start.line - 2, 0), loc.end.line)
    .some((line) =>
      /lint-(dis|en)able(-next-line|-line)?(\s*($|\*\/|--)|\s.*no-lost-stack)/.test(line),
    );
}

function waiverOf({ param }: Handler, options: LostStackOptions): string | undefined {
  if (param) {
    return lastName(param)?.startsWith("_") ? "its name marks the error as unused" : undefined;
  }
  return options.checkUnbound === false ? "checkUnbound is off" : undefined;
}

function withoutLoss(waiver: string | undefined): Evidence {
  return {
    duty: waiver ? absent(waiver) : strong("a caught error is in hand"),
    miss: absent("nothing is known to leave the handler without its error"),
    stakes: strong("its stack shows where the failure began"),
  };
}

export function findLostStacks(source: Source, options: LostStackOptions): LostStack[] {
  const isIgnored = nameMatcher(options.ignore ?? []);
  return findHandlers(source).flatMap(({ handler, outlets }): LostStack[] => {
    const error = new CaughtValue(source, originsOf(source, handler.param), handler.node);
    const waiver = waiverOf(handler, options);
    const found = (waiver ? [] : outlets).flatMap((outlet) => {
      if (carriesOuterError(source, handler, outlet)) return [];
      const values = new Losses(error, outlet, isIgnored).in(outlet.value);
      if (values.length === 0 || isWaived(source, outlet.node)) return [];
      const loss = { outlet, values };
      return { handler, outlet, losses: [loss], evidence: evidenceOf(error, handler, loss) };
    });
    const clearest = found.find(({ evidence }) => verdictOf(evidence) === "report") ?? found[0];
    if (!clearest) {
      return outlets
        .slice(0, 1)
        .map((outlet) => ({ handler, outlet, losses: [], evidence: withoutLoss(waiver) }));
    }
    if (hasDirective(source, handler.node)) return found;
    const others = found.filter((other) => other !== clearest).flatMap(({ losses }) => losses);
    return [{ ...clearest, losses: [...clearest.losses, ...others] }];
  });
}
