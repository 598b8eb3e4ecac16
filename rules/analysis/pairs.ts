import {
  type ES,
  type Node,
  type Routine,
  T,
  accessOn,
  callOf,
  callTaking,
  inSourceOrder,
  isFunction,
  outermostAwait,
  ownStatement,
  receiverOf,
  routineOf,
  stringValue,
  unwrap,
} from "./ast";
import { memoized, pushTo } from "./collections";
import { type Atom, isTested } from "./conditions";
import { functionOf } from "./declarations";
import { createDuty, releasesAfter } from "./duties";
import type { Duty } from "./exits";
import {
  type Creation,
  handleOf,
  handleParameterOf,
  handovers,
  isDeclaredByUsing,
  isLocal,
  opensHandle,
} from "./handles";
import { isEvidentRisk, onlyDraws, onlyPrepares } from "./incidental-calls";
import { type NamedSpec, type PairOptions, callName, callsTo, startingCalls } from "./pair-specs";
import { Releases, disposalsOf, mayReachStop, releasesByRoutine } from "./releases";
import type { Source } from "./source";

/** A call that starts something, and the stops that go with it. */
export interface Start {
  call: Creation;
  /** Where the duty opens: the call, or the parameter in which a callback receives its result. */
  from: Node;
  spec: NamedSpec;
  /** Equal for the starts in a file that the same stops would end. */
  key: string;
  /** Where the result is kept, when that is what gets stopped. */
  handle: Node | undefined;
  /** Matching stops anywhere in the file. */
  allStops: Node[];
}

export interface OpenPair extends Start {
  duty: Duty;
  /** The releases that follow the start in its function. */
  stops: Node[];
}

function receiverKey(source: Source, call: ES.CallExpression): string {
  const receiver = receiverOf(call);
  return receiver ? source.keyOf(receiver) : "";
}

function stopsOfHandle(source: Source, handle: Node, spec: NamedSpec, depth = 0): Node[] {
  return source.occurrences(handle).flatMap((use): Node[] => {
    const access = accessOn(use);
    const method = access && callOf(access);
    if (method) {
      const name = callName(method);
      const disposes = /Symbol\.(async)?dispose\]$/i.test(source.text(access));
      return disposes || [...spec.stops, ...(spec.handleStops ?? [])].includes(name)
        ? [method]
        : [];
    }
    const invoked = callOf(use);
    if (invoked) return spec.releaser ? [invoked] : [];
    const taker = callTaking(use);
    if (taker?.type !== T.CallExpression) return [];
    if (spec.stops.includes(callName(taker))) return [taker];
    const index = taker.arguments.findIndex((argument) => unwrap(argument) === use);
    const param = depth < 2 ? functionOf(source, taker.callee)?.params[index] : undefined;
    return param && stopsOfHandle(source, param, spec, depth + 1).length > 0 ? [taker] : [];
  });
}

/** `buffered.start(i)` and `buffered.end(i)` are getters: their results are all that they do. */
export function isCalledForEffect(call: ES.CallExpression): boolean {
  const { parent } = outermostAwait(call);
  const access = accessOn(call);
  const chained = access && callOf(access);
  return (
    ownStatement(call) !== undefined ||
    parent?.type === T.ArrowFunctionExpression ||
    (parent?.type === T.LogicalExpression && ownStatement(parent) !== undefined) ||
    (chained !== undefined && /^(catch|then)$/.test(callName(chained)))
  );
}

const TAKES_MESSAGE = /start|begin|show|enter|group/i;

class StopFinder {
  private readonly byReceiver = new Map<string, ES.CallExpression[]>();
  private readonly matched = new Map<string, ES.CallExpression[]>();
  private readonly indexed = new Set<string>();

  constructor(private readonly source: Source) {}

  onReceiver(call: ES.CallExpression, spec: NamedSpec): Pick<Start, "key" | "allStops"> {
    const { source } = this;
    const receiver = receiverKey(source, call);
    const [first] = call.arguments;
    const isForEffect = isCalledForEffect(call);
    const label = first && callName(call) !== "BEGIN" ? source.keyOf(first) : "";
    const key = `${receiver} ${spec.stops.join()} ${label}`;
    const cacheKey = `${key} ${String(isForEffect)}`;
    const known = this.matched.get(cacheKey);
    if (known) return { key, allStops: known };

    const named = spec.stops
      .flatMap((name) => this.callsOn(receiver, name))
      .filter((stop) => isForEffect || isCalledForEffect(stop));
    const labelOf = ({ arguments: [value] }: ES.CallExpression): string =>
      value ? source.keyOf(value) : "";
    const sameLabel = named.filter((stop) => labelOf(stop) === label);
    // A text given to both is a label if the two agree, and otherwise a message.
    const mayBeMessage = (stop: ES.CallExpression): boolean =>
      !first ||
      !stop.arguments[0] ||
      (TAKES_MESSAGE.test(callName(call)) &&
        sameLabel.length === 0 &&
        (isText(first) || isText(stop.arguments[0])));
    const allStops = spec.shapes.includes("label")
      ? sameLabel
      : named.filter((stop) => label === "" || labelOf(stop) === label || mayBeMessage(stop));
    this.matched.set(cacheKey, allStops);
    return { key, allStops };
  }

  private callsOn(receiver: string, name: string): ES.CallExpression[] {
    if (!this.indexed.has(name)) {
      this.indexed.add(name);
      for (const call of callsTo(this.source, name)) {
        pushTo(this.byReceiver, `${receiverKey(this.source, call)} ${name}`, call);
      }
    }
    return this.byReceiver.get(`${receiver} ${name}`) ?? [];
  }
}

function isText(node: Node): boolean {
  return node.type === T.TemplateLiteral || stringValue(node) !== undefined;
}

/** A quick test that spares most lifecycle calls the search for their stops. */
function mayBeStopped(source: Source, call: Creation, spec: NamedSpec): boolean {
  // What is made for a field lives as long as its owner.
  if (spec.stops.length === 0 && handleOf(call)?.type === T.MemberExpression) return false;
  const isCalled = (name: string): boolean => callsTo(source, name).length > 0;
  if (spec.scoped === true || spec.stops.some(isCalled)) return true;
  return (
    (handleOf(call) ?? handleParameterOf(call, false)) !== undefined &&
    (spec.releaser === true ||
      spec.handleStops?.some(isCalled) === true ||
      usesDisposeSymbols(source))
  );
}

const usesDisposeSymbols = memoized(({ code }: Source) =>
  /Symbol\.(asyncD|d)ispose/.test(code.text),
);

function asStart(
  source: Source,
  call: Creation,
  spec: NamedSpec,
  finder: StopFinder,
): Start | undefined {
  const parameter = spec.shapes.includes("result")
    ? handleParameterOf(call, spec.lendsToCallback === true)
    : undefined;
  const handle = parameter ?? (spec.lendsToCallback ? undefined : handleOf(call));
  if (handle && isDeclaredByUsing(handle)) return undefined;
  const onHandle = handle && spec.shapes.includes("result") && stopsOfHandle(source, handle, spec);
  const byHandle = onHandle
    ? { call, from: parameter ?? call, spec, handle, key: source.keyOf(handle), allStops: onHandle }
    : undefined;
  const needsHandle =
    call.type === T.NewExpression || spec.shapes.every((shape) => shape === "result");
  if (byHandle?.allStops.length || needsHandle) return byHandle;
  if (!handleOf(call) && (accessOn(call) || (!isCalledForEffect(call) && !isTested(call)))) {
    return byHandle;
  }
  const byReceiver = {
    call,
    from: call,
    spec,
    handle: undefined,
    ...finder.onReceiver(call, spec),
  };
  return byReceiver.allStops.length > 0 ? byReceiver : (byHandle ?? byReceiver);
}

/** Whether only the function that holds a start can reach its handle. */
export function staysLocal(source: Source, { handle, from }: Start): boolean {
  return handle !== undefined && (handle === from || isLocal(source, handle, from));
}

/** What holds once a start has succeeded: its handle and receiver are there, and no error is. */
function signsOfSuccess({ call, from }: Start): Atom[] {
  const [first] = isFunction(from.parent) && from !== call ? from.parent.params : [];
  const present = [handleOf(call), receiverOf(call)].flatMap((subject) =>
    subject ? { subject, truthy: true } : [],
  );
  return first && first !== from ? [...present, { subject: first, truthy: false }] : present;
}

/** For starts whose missed stop costs little, which calls are too unlikely to throw to be worth a report. */
function incidentalCallsOf(
  source: Source,
  { call, spec }: Start,
): Duty["isIncidental"] | undefined {
  const receiver = receiverOf(call);
  if (spec.draws && receiver) return (other) => onlyDraws(source, other, receiver);
  if (spec.stops.includes("groupEnd")) return (other) => onlyPrepares(source, other);
  // Most objects with a `dispose()` hold only memory.
  return call.type === T.NewExpression ? (other) => !isEvidentRisk(source, other) : undefined;
}

function withDuty(source: Source, start: Start, releases: Releases, next?: Start): OpenPair {
  const { call, from, handle } = start;
  const receiver = receiverOf(call);
  const subject = handle ?? receiver;
  if (subject && (staysLocal(source, start) || isLocal(source, subject, call))) {
    const hasStop = releases.deliberate.length > 0;
    for (const use of handovers(source, subject, call, hasStop)) releases.add(use, "handover");
  }
  for (const disposal of receiver && !handle
    ? disposalsOf(source, receiver, routineOf(call))
    : []) {
    releases.add(disposal, "handover");
  }
  const duty = createDuty(source, from, releases, () => signsOfSuccess(start));
  duty.isIncidental = incidentalCallsOf(source, start) ?? duty.isIncidental;
  if (handle && (call.type === T.NewExpression || callName(call).startsWith("create"))) {
    duty.completesStart = (wait) => opensHandle(source, wait, handle);
  }
  return { ...start, duty, stops: releasesAfter(duty, next?.from) };
}

/** Every start in a file, grouped by what it starts. */
export function findPairs(source: Source, options: PairOptions): OpenPair[][] {
  const finder = new StopFinder(source);
  const groups = new Map<string, Start[]>();
  for (const { call, spec } of startingCalls(source, options)) {
    const start = mayBeStopped(source, call, spec) && asStart(source, call, spec, finder);
    if (start && (start.allStops.length > 0 || spec.scoped)) pushTo(groups, start.key, start);
  }
  return [...groups.values()].flatMap((starts) => {
    starts.sort((a, b) => inSourceOrder(a.from, b.from));
    const starters = new Set<Routine>(starts.map(({ from }) => routineOf(from)));
    const stops = [...new Set([...new Set(starts.map(({ allStops }) => allStops))].flat())];
    const isLifecycle =
      !starts.some(({ spec }) => spec.scoped) && ![...starters].some(mayReachStop(source, stops));
    if (isLifecycle) return [];
    const releases = releasesByRoutine(source, stops, starters);
    return [
      starts.map((start, index) => {
        const own = releases.get(routineOf(start.from)) ?? new Releases();
        return withDuty(source, start, own, starts[index + 1]);
      }),
    ];
  });
}

const SUCCESS_WORDS = /succe|done|complet|finish|saved|ready|\bok\b/i;
const WRITES_OUT = /stream|writ|^res(ponse)?$|^req(uest)?$|output|^out$|upload|archive|zip|doc$/i;

export function announcesSuccess(source: Source, stop: Node): boolean {
  return (
    stop.type === T.CallExpression &&
    stop.arguments.some((argument) => isText(argument) && SUCCESS_WORDS.test(source.text(argument)))
  );
}

/** Whether a stop would publish work or announce success if it ran after a failure. */
export function publishes(source: Source, { spec, call }: Start, stop: Node): boolean {
  if (stop.type !== T.CallExpression) return false;
  const name = callName(stop);
  if (spec.publishing?.includes(name) || /^(commit|succeed|publish|submit)/i.test(name)) {
    return true;
  }
  const startKeys = call.arguments.map((argument) => source.keyOf(argument));
  const announces = stop.arguments.some(
    (argument) =>
      !startKeys.includes(source.keyOf(argument)) &&
      !isFunction(argument) &&
      (isText(argument) || SUCCESS_WORDS.test(source.text(argument))),
  );
  const receiver = receiverOf(stop);
  const subject = `${name.replace(/^(end|finish|close)/i, "")} ${receiver ? source.text(receiver) : ""}`;
  const finishes = spec.origin === "convention" && /^(end|finish|close)/i.test(name);
  return announces || (finishes && subject.split(/[ .]/).some((part) => WRITES_OUT.test(part)));
}
