import assert from "node:assert/strict";
import { Folder, RETHROW, RETHROWN } from "../../support/folders";

const STUCK = `export async function save(state, url) {
  if (state.busy) return;
  state.busy = true;
  await fetch(url);
  state.busy = false;
}
`;

function explain(text, line, name = "a.js") {
  const { status, stdout, stderr } = new Folder({ [name]: text }).crosscut(
    "explain",
    `${name}:${line}`,
  );
  assert.deepEqual([status, stderr], [0, ""]);
  return stdout;
}

describe("crosscut explain", () => {
  it("gives the three facts of a report, and its rewrite", () => {
    const text = explain(STUCK, 3);
    assert.match(
      text,
      /^a\.js:3:3 +reported as an error +crosscut\/no-stuck-flag\n +'state\.busy'/m,
    );
    assert.match(text, /duty +strong .*\n +miss +strong .*line 4.*\n +stakes +strong /);
    assert.match(text, /Rewrite: a fix \(try\/finally\)[^]*\+ +\} finally \{/);
  });

  it("gives the doubt of a suggestion, from the line that a fact cites", () => {
    const text = explain(STUCK.replace("  await", "  if (!url) return;\n  await"), 4);
    assert.match(text, /a\.js:3:3[^]*Rewrite: a suggestion \(try\/finally\): .*return/);
  });

  it("names the fact that is weak", () => {
    assert.match(explain(STUCK, 3, "a.test.js"), /in strict mode only: the stakes are weak/);
  });

  it("names the fact that is absent, from the line of the catch", () => {
    const text = explain(RETHROWN, 4);
    assert.match(text, /not reported: the miss .*absent[^]*miss +absent/);
    assert.doesNotMatch(text, /Rewrite/);
  });

  it("names a comment that silences a report", () => {
    assert.match(explain(`/* eslint-disable */ ${RETHROW}`, 5), /a comment disables the rule/);
  });

  it("points to the nearest finding", () => {
    assert.match(explain(RETHROW, 1), /No rule has a finding[^]*lines with a finding: 5\./);
  });

  it("says that a file is skipped", () => {
    assert.match(explain(`// @generated\n${RETHROW}`, 6), /Skipped 1 generated file/);
  });

  it("reads a component", () => {
    assert.match(explain(`<p/>\n<script>\n${STUCK}</script>`, 5, "A.svelte"), /:5:3 +reported/);
  });
});
