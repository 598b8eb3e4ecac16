import { REQUEST_ERROR } from "../knowledge/promises";
import { type Node, T, lastName, routineOf } from "../syntax/ast";
import { type Atom, atomsOf, dominatingBranches } from "../syntax/conditions";
import type { Source } from "../syntax/source";

/** Whether the body of a handler throws only for what is no failed request: its callers get those as values. */
export function keepsFailedRequests(source: Source, body: Node): boolean {
  const throws = source
    .within(T.ThrowStatement, body)
    .filter((node) => routineOf(node) === routineOf(body));
  const rulesOutRequest = ({ subject, truthy }: Atom): boolean => {
    const kind =
      subject.type === T.BinaryExpression ? subject.right : "callee" in subject && subject.callee;
    return !truthy && !!kind && REQUEST_ERROR.test(lastName(kind) ?? "");
  };
  return (
    throws.length > 0 &&
    throws.every((node) =>
      dominatingBranches(node)
        .flatMap(({ test, outcome }) => atomsOf(test, outcome))
        .some(rulesOutRequest),
    )
  );
}
