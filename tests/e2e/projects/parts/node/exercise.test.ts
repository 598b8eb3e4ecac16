import { expect, test } from "vitest";
import { exercise } from "./core/exercise";

test("the sites do their work", async () => {
  const trace = await exercise();
  console.log(`TRACE ${JSON.stringify(trace)}`);
  expect(trace).toMatchObject({ calls: 2, starts: 1 });
});
