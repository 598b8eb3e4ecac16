import { type Node, T, callTaking, isFunction, rootOf } from "../syntax/ast";

const TEST_RUNNER = /^[fx]?(it|test|specify|describe|suite|(before|after)(Each|All)?)$/;

/** In a test, whatever throws fails the test, and the objects that it made go with it. */
export function isInTest(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    const callee = isFunction(outer) ? callTaking(outer)?.callee : undefined;
    // `test.each(table)("name", ...)` calls the result of a call.
    const root = callee && rootOf(callee.type === T.CallExpression ? callee.callee : callee);
    if (root?.type === T.Identifier && TEST_RUNNER.test(root.name)) return true;
  }
  return false;
}
