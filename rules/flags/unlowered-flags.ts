import { type Evidence, strong, weak } from "../flow/evidence";
import type { Failures } from "../flow/failures";
import { type FlagWrite, allWrites } from "../flow/flag-writes";
import { describeExit } from "../flow/exit-text";
import { namesActivity, namesAvailability, namesBusy, namesResult } from "../knowledge/flag-names";
import {
  type Node,
  T,
  accessOn,
  callOf,
  isBefore,
  isFunction,
  isInConstructor,
  isWritten,
  lastName,
  lineOf,
  routineOf,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { isWrittenByTemplate } from "../syntax/components";
import { leadsTo } from "../syntax/conditions";
import { wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { guardsOf, outlivesCall } from "./flag-guards";
import { privateUsesOf, stakesOfFlag } from "./flag-stakes";
import { leavesView } from "./meant-exits";

/** A flag that goes up, and that nothing in its file lowers. One that is `forGood` is meant to stay up after a success. */
export interface UnloweredFlag {
  raise: FlagWrite;
  forGood: boolean;
  evidence: Evidence;
}

/** `isLoading`, `setLoading` and `LOADING` may well be one flag. */
function meaningOf(name: string): string {
  return wordsOf(name)
    .filter((word) => word !== "is")
    .join();
}

const loweredMeanings = memoized(
  (source: Source) =>
    new Set(
      allWrites(source)
        .filter(({ level, node }) => level !== "on" && !isInConstructor(node))
        .map(({ name }) => meaningOf(name)),
    ),
);

/** Whether the flag's setter or box is handed to other code, which may lower it. */
function isHandedOn({ target, style }: FlagWrite, use: Node): boolean {
  if (style === "setter") return lastName(use) === lastName(target) && !callOf(use);
  const isBox = target.type === T.MemberExpression && lastName(use) !== lastName(target);
  // Vue's parser notes a use in the template as one at the declaration.
  const isDeclaration = use.parent?.type === T.VariableDeclarator && use.parent.id === use;
  return isBox && !accessOn(use) && !isWritten(use) && !isDeclaration;
}

function busyFlag(source: Source, raise: FlagWrite): UnloweredFlag {
  const routine = routineOf(raise.node);
  const uses = privateUsesOf(source, raise);
  const isOwn =
    !isWrittenByTemplate(source, raise.name) && uses?.every((use) => !isHandedOn(raise, use));
  const mayLeave = (node: Node): boolean => leavesView(source, isFunction(node) ? node.body : node);
  const leaves = [routine, ...source.within(T.ArrowFunctionExpression, routine)].some(mayLeave);
  const duty = leaves
    ? weak("it stands for work that ends, but its view may be gone by then")
    : strong("it stands for work that ends");
  const miss = isOwn ? strong("nothing lowers it") : weak("nothing in this file lowers it");
  const stakes = stakesOfFlag(source, raise, { kind: "end", node: routine });
  return { raise, forGood: false, evidence: { duty, miss, stakes } };
}

function runOnceFlag(
  failures: Failures,
  raise: FlagWrite,
  waits: Node[],
): UnloweredFlag | undefined {
  const { source } = failures;
  const [guard] = guardsOf(source, raise);
  const isCaught = source.within(T.TryStatement, routineOf(raise.node)).length > 0;
  const wait = guard && !isCaught ? waits.find((node) => failures.of(node)) : undefined;
  if (!guard || !wait) return undefined;
  const exit = { kind: "await", node: wait } as const;
  const cause = failures.causeOf(wait);
  const evidence = {
    duty: weak(`the guard on ${lineOf(guard.operand)} takes it to mean that the work is done`),
    miss: (cause ? strong : weak)(describeExit(exit, cause)),
    stakes: stakesOfFlag(source, raise, exit),
  };
  return { raise, forGood: true, evidence };
}

export function findUnloweredFlags(failures: Failures): UnloweredFlag[] {
  const { source } = failures;
  return allWrites(source).flatMap((raise) => {
    const { level, style, name, node } = raise;
    if (level !== "on" || style === "keyed" || style === "counter") return [];
    const routine = routineOf(node);
    const isAsync = isFunction(routine) && routine.async;
    if (!isAsync && !namesBusy(name)) return [];
    if (loweredMeanings(source).has(meaningOf(name)) || !outlivesCall(source, raise)) return [];
    const work = [
      ...source.within(T.AwaitExpression, routine),
      ...source.within(T.CallExpression, routine),
    ];
    const waits = work.filter(
      (part) =>
        (part.type === T.AwaitExpression || lastName(part.callee) === "then") &&
        routineOf(part) === routine &&
        isBefore(node, part) &&
        leadsTo(node, part),
    );
    if (waits.length === 0) return [];
    if (namesBusy(name) && !namesAvailability(name)) return busyFlag(source, raise);
    if (namesActivity(name) || namesResult(name)) return [];
    return (
      failures.confirm((known) =>
        runOnceFlag(
          known,
          raise,
          waits.filter(({ type }) => type === T.AwaitExpression),
        ),
      ) ?? []
    );
  });
}
