// Compiled by each toolchain in tests/runtime.test.ts.
import {
  defer,
  deferAsync,
  isBlank,
  nonReentrant,
  nonReentrantAsync,
  once,
  onceAsync,
  skipIf,
  skipIfAsync,
} from "../../runtime";

export class Subject {
  log: unknown[] = [];
  off = false;

  @nonReentrant
  run(inside: () => unknown, second?: unknown) {
    this.log.push(second ?? "run");
    return inside();
  }

  @nonReentrant({ group: "pair", returns: "skipped" })
  left(inside: () => unknown) {
    return inside();
  }

  @nonReentrant({ group: "pair", throws: () => new RangeError("busy") })
  right(inside: () => unknown) {
    return inside();
  }

  @nonReentrant
  static shared(inside: () => unknown) {
    return inside();
  }

  @nonReentrantAsync({ returnsFresh: () => [] })
  async load(inside: () => unknown) {
    return await inside();
  }

  @once
  first(inside: () => unknown) {
    return inside();
  }

  @once({ retry: true })
  last(inside: () => unknown) {
    return inside();
  }

  @onceAsync({ retry: true })
  async lastAsync(inside: () => unknown) {
    return await inside();
  }

  @skipIf(isBlank, { argument: 1 })
  say(prefix: string, text: string) {
    return prefix + text;
  }

  @skipIfAsync(function (this: Subject, text: string) {
    return this.off || text.length === 0;
  })
  async send(text: string) {
    return text;
  }

  async scoped(inside: () => unknown) {
    using _first = defer(() => this.log.push("first"));
    await using _second = deferAsync(async () => {
      await Promise.resolve();
      this.log.push("second");
    });
    inside();
  }
}

export function decorateGetter() {
  class Wrong {
    @once
    get value() {
      return 1;
    }
  }
  return Wrong;
}
