// Compiled by each toolchain in tests/runtime.test.ts.
import {
  around,
  aroundAsync,
  defer,
  deferAsync,
  isBlank,
  memoize,
  memoizeAsync,
  nonReentrant,
  nonReentrantAsync,
  once,
  onceAsync,
  requires,
  requiresAsync,
  singleFlight,
  skipIf,
  skipIfAsync,
  timed,
  timedAsync,
} from "../../runtime";

const bracketed = around(function (this: Subject) {
  this.log.push("start");
  return () => this.log.push("stop");
});

function checkOn(this: Subject) {
  if (this.off) throw new RangeError("off");
}

function logTime(this: Subject, elapsed: number) {
  this.log.push(elapsed);
}

export const clock = { now: 0 };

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

  @once({ returnsThis: true })
  chained() {
    this.log.push("chained");
    return this;
  }

  @bracketed
  shown(inside: () => unknown) {
    return inside();
  }

  @aroundAsync(async function (this: Subject) {
    await Promise.resolve();
    this.log.push("locked");
    return async () => {
      await Promise.resolve();
      this.log.push("unlocked");
    };
  })
  async locked(inside: () => unknown) {
    return await inside();
  }

  @memoize
  get lazy() {
    return { made: this.log.push("lazy") };
  }

  @memoize
  cached(key: unknown) {
    this.log.push(key);
    return key === "none" ? undefined : [key];
  }

  @memoizeAsync({ key: () => 0 })
  async retried(inside: () => unknown) {
    return await inside();
  }

  @singleFlight({ key: (key: string) => key })
  async joined(_key: string, inside: () => unknown) {
    return await inside();
  }

  @timed(logTime, { clock: () => clock.now, threshold: 5 })
  slow(inside: () => unknown) {
    return inside();
  }

  @timedAsync(logTime, { clock: () => clock.now, failures: true })
  async slowAsync(inside: () => unknown) {
    return await inside();
  }

  @requires(checkOn)
  checked() {
    return 1;
  }

  @requiresAsync(checkOn)
  async checkedAsync() {
    return 1;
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
