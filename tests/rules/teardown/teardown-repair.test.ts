// Each program is run with and without its suggestion, in a world that counts what is still going on.
import assert from "node:assert/strict";
import { compile, typeErrors } from "../../support/programs";
import { reportsIn } from "../../support/rules";

const RULES = { "no-missing-teardown": ["error"] };

function world() {
  const running = new Set();
  const begin = (thing = {}) => (running.add(thing), thing);
  const listenersTo = () => {
    const isCapture = (options) => Boolean(options?.capture ?? options === true);
    const target = {
      addEventListener: (...added) => void begin([target, ...added]),
      removeEventListener(event, listener, options) {
        for (const entry of running) {
          const isSame = entry[0] === target && entry[1] === event && entry[2] === listener;
          if (isSame && isCapture(entry[3]) === isCapture(options)) running.delete(entry);
        }
      },
    };
    return target;
  };
  class Closable {
    observe = () => begin(this);
    disconnect = () => running.delete(this);
  }
  const cleanUps = [];
  const globals = {
    window: listenersTo(),
    document: listenersTo(),
    setInterval: () => begin(),
    clearInterval: (id) => running.delete(id),
    ResizeObserver: Closable,
    HTMLElement: Object,
    useEffect: (effect) => cleanUps.push(effect()),
    onMounted: (mount) => mount(),
    onUnmounted: (cleanUp) => cleanUps.push(cleanUp),
    bus: {
      on() {
        const id = begin();
        return () => running.delete(id);
      },
    },
    changes: {
      pipe: () => globals.changes,
      subscribe() {
        const id = begin();
        return { unsubscribe: () => running.delete(id) };
      },
    },
  };
  return { running, cleanUps, globals };
}

/** How many things run while the subject lives, and how many after its end. */
function lifeOf(text) {
  const { running, cleanUps, globals } = world();
  const { Subject } = compile(text, Object.keys(globals))(globals);
  const subject = new Subject(globals.document);
  subject.connectedCallback?.();
  const during = running.size;
  for (const end of ["dispose", "disconnectedCallback"]) subject[end]?.();
  for (const cleanUp of cleanUps) cleanUp?.();
  return [during, running.size];
}

function suggested(text, name) {
  const [{ fix, suggestions }] = reportsIn(text, RULES, { name, settings: { strict: true } });
  assert.equal(fix, undefined);
  const [{ range, text: replacement }] = suggestions.map((suggestion) => suggestion.fix);
  return text.slice(0, range[0]) + replacement + text.slice(range[1]);
}

const inClass = (setUp, teardown = "", fields = "") => `export class Subject {
  ${fields}
  fit = (): void => {};
  constructor(readonly host: EventTarget) {
    ${setUp}
  }
  dispose(): void {
    ${teardown}
  }
}`;
const inFunction = (body) => `export function Subject(): void {\n  ${body}\n}`;

const PROGRAMS = {
  "a named listener": inClass("window.addEventListener('resize', this.fit, { capture: true });"),
  "a listener on a parameter": inClass(
    "host.addEventListener('a', this.fit);",
    "if (this.host) return;",
  ),
  "an inline listener": inClass("window.addEventListener('resize', (event: Event) => event.type);"),
  "an interval that is kept": inClass(
    "this.id = setInterval(this.fit, 1);",
    "this.id = null;",
    "id: number | null;",
  ),
  "an interval that is not kept": inClass("setInterval(this.fit, 1);"),
  "an observer in a field": inClass(
    "this.watcher.observe(document.body);",
    "",
    "watcher = new ResizeObserver(() => {});",
  ),
  "a listener that gives its own remover": inClass(
    "this.off = bus.on('a', this.fit);",
    "",
    "off: () => void;",
  ),
  "a stream": inClass("changes.pipe().subscribe(this.fit);"),
  "a listener, above a line that would continue it": `export class Subject {
  fit = () => {}
  constructor() {
    window.addEventListener('a', this.fit)
  }
  dispose() {
    [1].forEach(String)
  }
}`,
  "a clean-up that is dropped": `function watch(f: () => void): Function {
  window.addEventListener('a', f);
  return () => window.removeEventListener('a', f);
}
${inClass("watch(this.fit);")}`,
  "a listener that is bound twice": inClass(
    "window.addEventListener('a', this.fit.bind(this));",
    "window.removeEventListener('a', this.fit.bind(this));",
  ),
  "a removal without its capture": inClass(
    "window.addEventListener('a', this.fit, true);",
    "window.removeEventListener('a', this.fit);",
  ),
  "a removal on another object": inClass(
    "window.addEventListener('a', this.fit);",
    "document.removeEventListener('a', this.fit);",
  ),
  "an effect with no clean-up": inFunction(
    "useEffect(() => {\n    window.addEventListener('a', () => {});\n  });",
  ),
  "a clean-up that is one expression": inFunction(
    "useEffect(() => {\n    const id = setInterval(() => {}, 1);\n    setInterval(() => {}, 2);\n    return () => clearInterval(id);\n  });",
  ),
  "a start on one branch of an effect": inFunction(
    "useEffect(() => {\n    if (window) {\n      setInterval(() => {}, 1);\n    }\n  });",
  ),
  "a start in another hook": inFunction(
    "onMounted(() => {\n    setInterval(() => {}, 1);\n  });\n  onUnmounted(() => {});",
  ),
  "an element with no teardown": `export class Subject extends HTMLElement {
  connectedCallback(): void {
    document.addEventListener('a', () => {});
  }
}`,
};

describe("the missing line of a teardown", () => {
  for (const [name, text] of Object.entries(PROGRAMS)) {
    it(`stops ${name}`, () => {
      const after = suggested(text, "input.ts");
      const [during, left] = lifeOf(text);
      assert.equal(left, 1);
      assert.deepEqual(lifeOf(after), [during, 0], after);
      assert.deepEqual(reportsIn(after, RULES, { settings: { strict: true } }), [], after);
    });
  }

  it("compiles", () => {
    const declarations = `declare const changes: { pipe(): typeof changes; subscribe(f: () => void): { unsubscribe(): void } };
      declare const bus: { on(event: string, f: () => void): () => void };
      declare function useEffect(f: () => void): void; declare function onMounted(f: () => void): void; declare function onUnmounted(f: () => void): void;`;
    const modules = Object.values(PROGRAMS).map(
      (text, index) => `export namespace N${index} { ${suggested(text, "input.ts")} }`,
    );
    assert.deepEqual(
      typeErrors([declarations, ...modules].join("\n"), { lib: ["es2022", "dom"] }),
      [],
    );
  });

  for (const [reason, text] of Object.entries({
    "in a loop": inClass("for (const delay of [1, 2]) setInterval(this.fit, delay);"),
    "for each of a list": inClass("[1, 2].forEach((delay) => { setInterval(this.fit, delay); });"),
    "ahead of an effect's early return": inFunction(
      "useEffect(() => { if (window) { setInterval(() => {}, 1); return; } work(); });",
    ),
  })) {
    it(`is not offered for a start ${reason}`, () => {
      assert.deepEqual(
        reportsIn(text, RULES).map(({ suggestions }) => suggestions),
        [undefined],
      );
    });
  }

  it("is not offered where the teardown cannot see the listener", () => {
    const text = inClass("const local = () => {}; window.addEventListener('a', local);");
    assert.deepEqual(
      reportsIn(text, RULES).map(({ suggestions }) => suggestions),
      [undefined],
    );
  });
});
