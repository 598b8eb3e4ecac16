// The crosscut runtime, format 2: what migrated code imports. MIT licence.
// A copy in your project is yours to edit. The crosscut command never overwrites your edits.
"use strict";

// esbuild and Babel fall back on these registered symbols; tsc needs them on `Symbol` itself.
for (const name of ["dispose", "asyncDispose"]) {
  if (!(name in Symbol)) {
    Object.defineProperty(Symbol, name, { value: Symbol.for(`Symbol.${name}`) });
  }
}

function isClass(value) {
  return Object.getOwnPropertyDescriptor(value, "prototype")?.writable === false;
}

/** Serves three calling conventions: standard decorator, `experimentalDecorators`, and wrapper. */
function decorator(definition, options, hook) {
  const { name, advise, isAsync = false, caches } = definition;
  return (target, context, descriptor) => {
    const { kind, name: key = context } = Object(context);

    const advice = advise(options, isAsync, hook);
    const wrap = (method, holder) => {
      if (typeof method !== "function" || isClass(method)) {
        throw new TypeError(`@${name} decorates methods, and ${String(key ?? "this")} is not one.`);
      }
      if (caches && method.length > 1 && !options.key) {
        throw new TypeError(`@${name} needs a key for a function of several arguments.`);
      }
      function wrapper(...args) {
        const self = holder ?? this;
        const owner = context === undefined ? undefined : self;
        return advice({ self, args, owner, proceed: () => method.apply(this, args) });
      }
      // Some libraries tell an async function by its prototype.
      Object.setPrototypeOf(wrapper, Object.getPrototypeOf(method));
      return Object.defineProperties(wrapper, {
        name: { value: method.name },
        length: { value: method.length },
      });
    };
    if (context === undefined || kind === "method") return wrap(target);
    if (kind === "field") {
      // An arrow function belongs to its object however it is called.
      return function (method) {
        return wrap(method, this);
      };
    }
    if (kind !== undefined) return wrap(caches && kind === "getter" ? target : undefined);
    const legacy = Object(descriptor);
    const part = caches && legacy.get ? "get" : "value";
    return { ...legacy, [part]: wrap(legacy[part]) };
  };
}

/** The arguments come in this order: the function that it needs, options, the function to wrap. */
function define(definition) {
  const { name, needs } = definition;
  return (...given) => {
    const [hook, ...args] = needs ? given : [undefined, ...given];
    if (needs && (typeof hook !== "function" || "kind" in Object(args[0]))) {
      throw new TypeError(`@${name} needs ${needs} as its first argument.`);
    }
    const [first, second] = args;
    const hasOptions =
      typeof first !== "function" && (args.length < 2 || typeof second === "function");
    if (typeof first === "function" && typeof second === "object" && !("kind" in Object(second))) {
      throw new TypeError(`${name} takes its options before the function.`);
    }
    const options = (hasOptions ? args.shift() : undefined) ?? {};
    const decorate = decorator(definition, options, hook);
    return args.length > 0 ? decorate(...args) : decorate;
  };
}

const IDENTITY = /* @__PURE__ */ Symbol("crosscut");
const identities = /* @__PURE__ */ new WeakMap();

/** The same for an object and a Proxy of it, which share nothing but their properties. */
function identityOf(owner) {
  let identity = identities.get(owner);
  if (identity) return identity;
  try {
    // A descriptor is not tracked or wrapped by reactive proxies, as a plain read would be.
    identity = Object.getOwnPropertyDescriptor(owner, IDENTITY)?.value;
    if (!identity) {
      identity = Object.freeze({});
      Object.defineProperty(owner, IDENTITY, { value: identity, configurable: true });
    }
  } catch {
    // An object that takes no new property is known by itself alone.
  }
  identities.set(owner, identity ?? owner);
  return identity ?? owner;
}

/** Keeps a state for each object, and one for all calls that have no object. */
function perOwner(create) {
  const states = new WeakMap();
  return (owner) => {
    const identity = Object(owner) === owner ? identityOf(owner) : states;
    const state = states.get(identity) ?? create();
    states.set(identity, state);
    return state;
  };
}

/** Runs the function, and then tells `leave` whether it succeeded. */
function watch(call, isAsync, leave) {
  const succeed = (value) => {
    leave(true);
    return value;
  };
  const fail = (error) => {
    leave(false);
    throw error;
  };
  let result;
  try {
    result = call.proceed();
  } catch (error) {
    return fail(error);
  }
  return isAsync ? Promise.resolve(result).then(succeed, fail) : succeed(result);
}

/** An async function never throws: it rejects. */
function rejectingIf(isAsync, advice) {
  if (!isAsync) return advice;
  return (call) => {
    try {
      return advice(call);
    } catch (error) {
      return new Promise(() => {
        throw error;
      });
    }
  };
}

function turnAway({ self }, options, isAsync) {
  if (options.throws) throw options.throws();
  const fixed = options.returnsThis ? self : options.returns;
  const result = options.returnsFresh ? options.returnsFresh() : fixed;
  return isAsync ? Promise.resolve(result) : result;
}

function ask(hook, { self, args }, argument) {
  return hook.apply(self, argument === undefined ? args : [args[argument]]);
}

const runningIn = /* @__PURE__ */ perOwner(() => new Set());

function reentryAdvice(options, isAsync) {
  const group = options.group ?? {};
  return rejectingIf(isAsync, (call) => {
    const running = runningIn(call.owner);
    if (running.has(group)) return turnAway(call, options, isAsync);
    running.add(group);
    return watch(call, isAsync, () => running.delete(group));
  });
}

function onceAdvice(options, isAsync) {
  const stateOf = perOwner(() => ({ isDone: false }));
  return rejectingIf(isAsync, (call) => {
    const state = stateOf(call.owner);
    if (state.isDone) return turnAway(call, options, isAsync);
    state.isDone = !options.retry;
    if (state.isDone) return call.proceed();
    return watch(call, isAsync, (succeeded) => {
      if (succeeded) state.isDone = true;
    });
  });
}

function skipAdvice(options, isAsync, predicate) {
  return rejectingIf(isAsync, (call) =>
    ask(predicate, call, options.argument) ? turnAway(call, options, isAsync) : call.proceed(),
  );
}

function checkAdvice(options, isAsync, check) {
  return rejectingIf(isAsync, (call) => {
    if (ask(check, call, options.argument) !== false) return call.proceed();
    throw options.throws ? options.throws() : new Error(`Failed check: ${check.name || "unnamed"}`);
  });
}

function aroundAdvice(_options, isAsync, enter) {
  if (!isAsync) return (call) => watch(call, false, leaving(ask(enter, call)));
  return async (call) => {
    const entered = ask(enter, call);
    // Only a promise is awaited, so that nothing else runs between a start and the body.
    const leave = leaving(isThenable(entered) ? await entered : entered);
    try {
      return await call.proceed();
    } finally {
      const left = leave();
      if (isThenable(left)) await left;
    }
  };
}

function leaving(leave) {
  if (typeof leave === "function") return () => leave();
  throw new TypeError("The function given to @around must return the function that ends it.");
}

function isThenable(value) {
  return typeof Object(value).then === "function";
}

function timingAdvice(options, isAsync, report) {
  const { threshold = -Infinity, clock = () => Date.now(), failures } = options;
  return rejectingIf(isAsync, (call) => {
    const start = clock();
    return watch(call, isAsync, (succeeded) => {
      if (!succeeded && !failures) return;
      const elapsed = clock() - start;
      if (elapsed > threshold) report.call(call.self, elapsed, ...call.args);
    });
  });
}

function cacheAdvice(options, isAsync) {
  const { key: keyOf = (first) => first, store = () => new Map(), cacheIf = () => true } = options;
  const storeOf = typeof store === "function" ? perOwner(store) : () => store;
  return (call) => {
    const [results, key] = [storeOf(call.owner), ask(keyOf, call)];
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known;
    const result = call.proceed();
    if (!isAsync) {
      if (cacheIf(result)) results.set(key, result);
      return result;
    }
    const forget = () => results.get(key) === shared && results.delete(key);
    const shared = Promise.resolve(result).then(
      (value) => {
        if (!cacheIf(value)) forget();
        return value;
      },
      (error) => {
        forget();
        throw error;
      },
    );
    results.set(key, shared);
    return shared;
  };
}

/** Turns away calls made while the method is running on the same object. */
const nonReentrant = /* @__PURE__ */ define({
  name: "nonReentrant",
  advise: reentryAdvice,
});

/** Turns away calls made before the promise of the running call has settled. */
const nonReentrantAsync = /* @__PURE__ */ define({
  name: "nonReentrantAsync",
  advise: reentryAdvice,
  isAsync: true,
});

/** Runs the method once for each object. Later calls are turned away: no result is cached. */
const once = /* @__PURE__ */ define({
  name: "once",
  advise: onceAdvice,
});

/** `once` for a method that returns a promise. */
const onceAsync = /* @__PURE__ */ define({
  name: "onceAsync",
  advise: onceAdvice,
  isAsync: true,
});

/** Turns away calls for which the predicate holds. It gets the call's `this` and arguments. */
const skipIf = /* @__PURE__ */ define({
  name: "skipIf",
  advise: skipAdvice,
  needs: "a predicate",
});

/** `skipIf` for a method that returns a promise. The predicate itself is synchronous. */
const skipIfAsync = /* @__PURE__ */ define({
  name: "skipIfAsync",
  advise: skipAdvice,
  needs: "a predicate",
  isAsync: true,
});

/** Runs a check first, with the call's `this` and arguments. It fails by throwing, or with `false`. */
const requires = /* @__PURE__ */ define({
  name: "requires",
  advise: checkAdvice,
  needs: "a check",
});

/** `requires` for an async method: a failed check rejects. The check itself is synchronous. */
const requiresAsync = /* @__PURE__ */ define({
  name: "requiresAsync",
  advise: checkAdvice,
  needs: "a check",
  isAsync: true,
});

/** Runs a start before each call, and the function that it returns after, however the call ends. */
const around = /* @__PURE__ */ define({
  name: "around",
  advise: aroundAdvice,
  needs: "a start",
});

/** `around` that waits for the method's promise, and for a start or an end that returns one. */
const aroundAsync = /* @__PURE__ */ define({
  name: "aroundAsync",
  advise: aroundAdvice,
  needs: "a start",
  isAsync: true,
});

/** Reports how long each call took. The report also gets the call's `this` and arguments. */
const timed = /* @__PURE__ */ define({
  name: "timed",
  advise: timingAdvice,
  needs: "a report",
});

/** `timed` until the method's promise has settled. */
const timedAsync = /* @__PURE__ */ define({
  name: "timedAsync",
  advise: timingAdvice,
  needs: "a report",
  isAsync: true,
});

/** Keeps the result for each object and first argument. A promise is kept even if it rejects. */
const memoize = /* @__PURE__ */ define({
  name: "memoize",
  advise: cacheAdvice,
  caches: true,
});

/** `memoize` that forgets a promise when it rejects, so that the next call tries again. */
const memoizeAsync = /* @__PURE__ */ define({
  name: "memoizeAsync",
  advise: cacheAdvice,
  caches: true,
  isAsync: true,
});

/** Gives calls that are made while one is pending that call's promise. */
const singleFlight = /* @__PURE__ */ define({
  name: "singleFlight",
  advise: ({ key = () => undefined }) => cacheAdvice({ key, cacheIf: () => false }, true),
});

function absenceTest(test) {
  return Object.assign(test, { holdsForAbsent: true });
}

const isNullish = /* @__PURE__ */ absenceTest(function isNullish(value) {
  return value === null || value === undefined;
});

const isFalsy = /* @__PURE__ */ absenceTest(function isFalsy(value) {
  return !value;
});

/** Nullish, empty, or nothing but white space. */
const isBlank = /* @__PURE__ */ absenceTest(function isBlank(text) {
  return !text?.trim();
});

/** With `using`, runs the clean-up when the block ends. */
function defer(cleanUp) {
  return {
    [Symbol.dispose]() {
      cleanUp();
    },
  };
}

/** With `await using`, runs and awaits the clean-up when the block ends. */
function deferAsync(cleanUp) {
  return { [Symbol.asyncDispose]: () => Promise.resolve(cleanUp()) };
}

/** Gives an error a `cause` as the `Error` constructor would, unless it has one. Never throws. */
function withCause(error, cause) {
  try {
    if (error !== cause && error.cause === undefined) {
      Object.defineProperty(error, "cause", {
        value: cause,
        writable: true,
        enumerable: false,
        configurable: true,
      });
    }
  } catch {
    // A primitive or a frozen object is thrown as it is.
  }
  return error;
}

module.exports = {
  nonReentrant,
  nonReentrantAsync,
  once,
  onceAsync,
  skipIf,
  skipIfAsync,
  requires,
  requiresAsync,
  around,
  aroundAsync,
  timed,
  timedAsync,
  memoize,
  memoizeAsync,
  singleFlight,
  isNullish,
  isFalsy,
  isBlank,
  defer,
  deferAsync,
  withCause,
};
