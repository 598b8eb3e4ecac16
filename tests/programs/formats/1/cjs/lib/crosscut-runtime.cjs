// The crosscut runtime, format 1: what migrated code imports. MIT licence.
// A copy in your project is yours to edit. The crosscut command never overwrites it.
"use strict";

// esbuild and Babel fall back on these registered symbols; tsc needs them on `Symbol` itself.
for (const name of ["dispose", "asyncDispose"]) {
  if (!(name in Symbol)) {
    Object.defineProperty(Symbol, name, { value: Symbol.for(`Symbol.${name}`) });
  }
}

function turnAway(options) {
  if (options.throws) throw options.throws();
  return options.returnsFresh ? options.returnsFresh() : options.returns;
}

function gated(method, gate, options, isAsync) {
  function run(self, args) {
    const leave = gate(self, args);
    if (!leave) return isAsync ? Promise.resolve(turnAway(options)) : turnAway(options);
    if (leave === "pass") return method.apply(self, args);
    const succeed = (value) => {
      leave(true);
      return value;
    };
    const fail = (error) => {
      leave(false);
      throw error;
    };
    try {
      const result = method.apply(self, args);
      return isAsync ? Promise.resolve(result).then(succeed, fail) : succeed(result);
    } catch (error) {
      return fail(error);
    }
  }

  function wrapper(...args) {
    try {
      return run(this, args);
    } catch (error) {
      if (!isAsync) throw error;
      // An async method never throws: it rejects.
      return new Promise(() => {
        throw error;
      });
    }
  }

  return Object.defineProperties(wrapper, {
    name: { value: method.name },
    length: { value: method.length },
  });
}

/** Builds a decorator for both calling conventions: standard, and `experimentalDecorators`. */
function decorator(name, makeGate, options, isAsync) {
  return (target, context, descriptor) => {
    const { kind, name: key = context } = Object(context);
    const gate = makeGate();
    const wrap = (method, through = gate) => {
      if (typeof method !== "function") {
        throw new TypeError(`@${name} decorates methods, and ${String(key)} is not one.`);
      }
      return gated(method, through, options, isAsync);
    };
    if (kind === "field") {
      // An arrow function belongs to its object however it is called.
      return function (method) {
        return wrap(method, (_self, args) => gate(this, args));
      };
    }
    if (kind !== undefined) return wrap(kind === "method" ? target : undefined);
    const legacy = Object(descriptor);
    return { ...legacy, value: wrap(legacy.value) };
  };
}

/** Lets a decorator be written bare or with options. */
function configurable(name, makeGate, isAsync) {
  return (...args) => {
    const isBare = args.length > 1 || typeof args[0] === "function";
    const options = (isBare ? undefined : args[0]) ?? {};
    const decorate = decorator(name, () => makeGate(options), options, isAsync);
    return isBare ? decorate(...args) : decorate;
  };
}

function conditional(name, isAsync) {
  return (predicate, given) => {
    const options = given ?? {};
    if (typeof predicate !== "function" || "kind" in Object(options)) {
      throw new TypeError(`@${name} needs a predicate, as in @${name}(isBlank).`);
    }
    const { argument } = options;
    const gate = (self, args) =>
      predicate.apply(self, argument === undefined ? args : [args[argument]]) ? undefined : "pass";
    return decorator(name, () => gate, options, isAsync);
  };
}

const marks = new WeakMap();

function marksOf(self) {
  // Calls without a receiver share one set.
  const owner = Object(self) === self ? self : marks;
  const found = marks.get(owner) ?? new Set();
  marks.set(owner, found);
  return found;
}

function reentryGate(options) {
  const running = options.group ?? {};
  return (self) => {
    const marked = marksOf(self);
    if (marked.has(running)) return undefined;
    marked.add(running);
    return () => marked.delete(running);
  };
}

function onceGate(options) {
  const done = {};
  return (self) => {
    const marked = marksOf(self);
    if (marked.has(done)) return undefined;
    if (options.retry) return (succeeded) => succeeded && marked.add(done);
    marked.add(done);
    return "pass";
  };
}

/** Turns away calls made while the method is running on the same object. */
const nonReentrant = configurable("nonReentrant", reentryGate, false);

/** Turns away calls made before the promise of the running call has settled. */
const nonReentrantAsync = configurable("nonReentrantAsync", reentryGate, true);

/** Runs the method once for each object. Later calls are turned away: no result is cached. */
const once = configurable("once", onceGate, false);

/** `once` for a method that returns a promise. */
const onceAsync = configurable("onceAsync", onceGate, true);

/** Turns away calls for which the predicate holds. It gets the call's `this` and arguments. */
const skipIf = conditional("skipIf", false);

/** `skipIf` for a method that returns a promise. The predicate itself is synchronous. */
const skipIfAsync = conditional("skipIfAsync", true);

function isNullish(value) {
  return value === null || value === undefined;
}

function isFalsy(value) {
  return !value;
}

/** Nullish, empty, or nothing but white space. */
function isBlank(text) {
  return !text?.trim();
}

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
  isNullish,
  isFalsy,
  isBlank,
  defer,
  deferAsync,
  withCause,
};
