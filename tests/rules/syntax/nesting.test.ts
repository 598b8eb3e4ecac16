import assert from "node:assert/strict";
import { nestingOf } from "../../../rules/syntax/nesting";

describe("the nesting of a text", () => {
  it("is found where many comments follow a statement", () => {
    const text = `f();\n${"/** A type. */\n\n".repeat(60)}g([1]);`;
    assert.equal(nestingOf(text).brackets, 2);
  });

  it("grows along an else that stands behind comments", () => {
    const depthOf = (links) => nestingOf("if (a) b; /** c **/ // d\r\nelse ".repeat(links)).depth;
    assert.ok(depthOf(100) > depthOf(1) + 100);
  });
});
