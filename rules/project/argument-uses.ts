import { KEEPS_ARGUMENT, RUNS_CALLBACK_AT_ONCE } from "../knowledge/calls";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  contains,
  isAwaited,
  isClass,
  isFunction,
  isInFinally,
  lastName,
  outermost,
  outermostAwait,
  routineOf,
} from "../syntax/ast";
import { boundBy, constructorOf } from "../syntax/declarations";
import type { ImportReader, Source } from "../syntax/source";
import { type Definition, definitionOf, traced } from "./definitions";

/** What a function does with one of its arguments, itself or through the functions that it calls. */
export interface ArgumentUse {
  /** The methods that it calls on the argument. A call of the argument itself is listed as "". */
  calls: Set<string>;
  /** Those of them that it calls in a `finally`. */
  callsFinally: Set<string>;
  /** The last names of the unreadable functions that it gives the argument to: `closeSync(fd)`. */
  passedTo: Set<string>;
  /** The argument can outlive the call: it is stored, returned, or held by a callback for later. */
  keeps: boolean;
}

const MAX_DEPTH = 4;

function calledBy(
  source: Source,
  call: ES.CallExpression | ES.NewExpression,
  read: ImportReader | undefined,
): Definition | undefined {
  if (call.type === T.CallExpression) return definitionOf(source, call.callee, read);
  const made = traced(source, call.callee, read);
  const fn = made?.kind === "code" && isClass(made.node) && constructorOf(made.node);
  return fn ? { source: made.source, fn } : undefined;
}

function runsLater(use: Node, home: FunctionNode): boolean {
  for (let at = routineOf(use); at !== home && isFunction(at); at = routineOf(at)) {
    const runner = callTaking(at);
    const isWaitedFor = runner && isAwaited(runner);
    const isAtOnce = runner && RUNS_CALLBACK_AT_ONCE.has(lastName(runner.callee) ?? "");
    if (!callOf(at) && !isWaitedFor && !isAtOnce) return true;
  }
  return false;
}

class UseReader {
  readonly found: ArgumentUse = {
    calls: new Set(),
    callsFinally: new Set(),
    passedTo: new Set(),
    keeps: false,
  };
  private readonly seen = new Set<Node>();

  constructor(private readonly read: ImportReader | undefined) {}

  /** Follows an argument into the function that is called, and says whether it could. */
  enter(source: Source, argument: Node, isFinal: boolean, depth: number): boolean {
    const call = callTaking(argument);
    const callee = call && depth < MAX_DEPTH ? calledBy(source, call, this.read) : undefined;
    if (!call || !callee) return false;
    const index = call.arguments.findIndex((item) => item === outermost(argument));
    const { params } = callee.fn;
    const isShifted = [...call.arguments.slice(0, index), ...params.slice(0, index + 1)].some(
      ({ type }) => type === T.SpreadElement || type === T.RestElement,
    );
    if (
      isShifted ||
      callee.source.holding("arguments", T.Identifier).some((id) => contains(callee.fn, id))
    ) {
      return false;
    }
    const param = params[index];
    if (param?.type === T.TSParameterProperty) this.found.keeps = true;
    if (param) this.follow(callee, boundBy(param), isFinal, depth + 1);
    return true;
  }

  private follow(home: Definition, name: Node, isFinal: boolean, depth: number): void {
    if (this.seen.has(name)) return;
    this.seen.add(name);
    for (const use of home.source.occurrences(name)) {
      this.found.keeps ||= runsLater(use, home.fn);
      this.note(home, outermostAwait(use), isFinal || isInFinally(use), depth);
    }
  }

  private note(home: Definition, value: Node, isFinal: boolean, depth: number): void {
    const { found } = this;
    const access = accessOn(value);
    if (callOf(access ?? value)) {
      const method = access ? (lastName(access) ?? home.source.text(access.property)) : "";
      found.calls.add(method);
      if (isFinal) found.callsFinally.add(method);
    }
    const taker = callTaking(value);
    if (taker && !this.enter(home.source, value, isFinal, depth)) {
      const name = lastName(taker.callee) ?? "";
      found.passedTo.add(name);
      found.keeps ||= taker.type === T.NewExpression || KEEPS_ARGUMENT.test(name);
    }
    const { parent } = value;
    switch (parent?.type) {
      case T.VariableDeclarator:
        found.keeps ||= parent.parent.kind.endsWith("using");
        this.follow(home, parent.id, isFinal, depth);
        break;
      case T.ConditionalExpression:
      case T.LogicalExpression:
        if (!("test" in parent) || parent.test !== value) {
          this.note(home, outermostAwait(parent), isFinal, depth);
        }
        break;
      case T.AssignmentExpression:
        found.keeps ||= parent.right === value;
        break;
      default:
        found.keeps ||= HANDS_ON.has(parent?.type);
    }
  }
}

const HANDS_ON = new Set<T | undefined>([
  T.Property,
  T.ArrayExpression,
  T.ReturnStatement,
  T.ArrowFunctionExpression,
  T.YieldExpression,
  T.JSXExpressionContainer,
]);

/**
 * What the function that is given this argument does with it, or nothing if it cannot be read.
 * It releases the argument if `calls` or `passedTo` has a stop. This reads other files: ask it last.
 */
export function useOfArgument(
  source: Source,
  argument: Node,
  read = source.readImport,
): ArgumentUse | undefined {
  const reader = new UseReader(read);
  return reader.enter(source, argument, false, 0) ? reader.found : undefined;
}
