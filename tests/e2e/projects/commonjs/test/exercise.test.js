const assert = require("node:assert/strict");
const { test } = require("node:test");
const { exercise } = require("../src/core/exercise");

test("the sites do their work", async () => {
  const trace = await exercise();
  console.log(`TRACE ${JSON.stringify(trace)}`);
  assert.deepEqual([trace.calls, trace.starts], [2, 1]);
});
