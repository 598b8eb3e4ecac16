// @vitest-environment happy-dom
import { expect, test } from "vitest";
import { mountApp } from "./mount";
import { tryPage } from "./page";

test("the page saves, and the sites do their work", async () => {
  await mountApp();
  expect(await tryPage()).toMatchObject({ requests: 1, calls: 2, starts: 1 });
});
