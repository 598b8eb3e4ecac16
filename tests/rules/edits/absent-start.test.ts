// Every way to start that may start nothing, against every way to stop, run with and without a start.
import assert from "node:assert/strict";
import { compile, migrated } from "../../support/programs";

const STARTS = {
  "an optional call": (body) => `const h = tracer?.startSpan();\n${body}`,
  "a conditional expression": (body) => `const h = on ? tracer.startSpan() : undefined;\n${body}`,
  "a short circuit": (body) => `const h = tracer && tracer.startSpan();\n${body}`,
  "an assignment under a condition": (body) => `let h;\nif (on) h = tracer.startSpan();\n${body}`,
  "an error-first callback": (body) => `pool.startJob((err, h) => {\n${body}\n});`,
  "a callback that only logs its error": (body) =>
    `pool.startJob((err, h) => {\nif (err) console.log(err);\n${body}\n});`,
};
const EXITS = [
  "",
  "if (!on) return;",
  "if (!h) return;",
  "if (early) return;",
  "if (!h || early) return;",
];
const STOPS = [
  "h.end();",
  "h!.end();",
  "h?.end();",
  "if (h) h.end();",
  "if (on) h.end();",
  "if (h) {\nwork();\nh.end();\n}",
  "if (on) {\nwork();\nh.end();\n}",
  "if (!h) {\nwork();\n} else {\nwork();\nh.end();\n}",
  "if (h && early) {\nh.end();\n} else if (h) {\nwork();\nh.end();\n}",
];

/** The events of a run, or nothing if it throws. */
function eventsOf(load, on, early) {
  const events = [];
  const handle = { end: () => events.push("end") };
  const { f } = load({
    on,
    early,
    tracer: on ? { startSpan: () => handle } : undefined,
    pool: { startJob: (use) => (on ? use(null, handle) : use(new Error("none"))) },
    work: () => events.push("work"),
    console: { log: () => undefined },
  });
  try {
    f();
    return events;
  } catch {
    return undefined;
  }
}

const loadable = (text) => compile(text, ["on", "early", "tracer", "pool", "work", "console"]);

describe("a start that may not take place", () => {
  let rewrites = 0;
  for (const [name, start] of Object.entries(STARTS)) {
    it(`keeps each run that worked, with ${name}`, () => {
      for (const body of EXITS.flatMap((exit) =>
        STOPS.map((stop) => `work();\n${exit}\nwork();\n${stop}`),
      )) {
        const text = `export function f() {\n${start(body)}\n}`;
        const fixed = migrated(text, { settings: { strict: true }, suggestions: "all" }).text;
        if (fixed === text) continue;
        rewrites += 1;
        const [before, after] = [loadable(text), loadable(fixed)];
        for (const [on, early] of [
          [false, false],
          [false, true],
          [true, false],
          [true, true],
        ]) {
          const worked = eventsOf(before, on, early);
          if (!worked) continue;
          // A run that left a start open gains its stop.
          const expected = on && !worked.includes("end") ? [...worked, "end"] : worked;
          assert.deepEqual(
            eventsOf(after, on, early),
            expected,
            `on: ${on}, early: ${early}\n${fixed}`,
          );
        }
      }
    });
  }

  after(() => assert.ok(rewrites > 0, "nothing was rewritten"));
});
