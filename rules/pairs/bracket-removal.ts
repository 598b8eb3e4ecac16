import { checkMovesIntoCallback } from "../edits/deferral";
import type { Draft } from "../edits/draft";
import { liftBlock } from "../edits/guard-removal";
import { refuse } from "../edits/rewrite";
import { ASSERTS } from "../knowledge/clean-ups";
import { definitionOf } from "../project/definitions";
import {
  type Node,
  T,
  booleanValue,
  contains,
  isInConstructor,
  isJump,
  lastName,
  lineOf,
  rootOf,
  statementsIn,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Bracket } from "./repeated-brackets";

/** `this.job = job` tells the compiler that the body has a job. */
function narrowsForBody(source: Source, { fn, head, tail }: Bracket): Node | undefined {
  const isInBody = (use: Node): boolean =>
    contains(fn, use) && ![...head, ...tail].some((end) => contains(end, use));
  return head
    .flatMap((step) => source.within(T.AssignmentExpression, step))
    .find(
      ({ left, right }) =>
        booleanValue(right) === undefined && source.occurrences(left).some(isInBody),
    )?.left;
}

/** So does `assert(this.job)`, or a call of a function that is declared to assert something. */
function assertsForBody(source: Source, { head }: Bracket): Node | undefined {
  return head
    .flatMap((step) => source.within(T.CallExpression, step))
    .find(({ callee }) => {
      const declared = definitionOf(source, callee, source.readImport)?.fn;
      return declared
        ? declared.returnType?.typeAnnotation.type === T.TSTypePredicate
        : [callee, rootOf(callee)].some((name) => ASSERTS.test(lastName(name) ?? ""));
    });
}

function checkStillCompiles(draft: Draft, bracket: Bracket): void {
  const { source } = draft;
  const narrowed = narrowsForBody(source, bracket);
  if (narrowed) refuse(`the body would lose the narrowed type of '${source.text(narrowed)}'`);
  const assertion = assertsForBody(source, bracket);
  if (assertion) refuse(`the body may rely on what ${lineOf(assertion)} asserts`);
  if (isInConstructor(bracket.head[0])) {
    refuse("the compiler has to see what a constructor assigns");
  }
  for (const stop of bracket.tail) checkMovesIntoCallback(draft, stop);
}

/** Takes both ends out of a function, and returns their comments. A line may take the head's place. */
export function removeBracket(draft: Draft, bracket: Bracket, line?: string): string[] {
  const { source, layout, project } = draft;
  const { head, tail, guarded } = bracket;
  const leaves = (node: Node): boolean => isJump(node) || node.type === T.YieldExpression;
  if ([...head, ...tail].some((end) => source.find(end, leaves))) {
    refuse("the start or the stop jumps");
  }
  if (!guarded && bracket.fn.generator) {
    refuse("a generator that is given up would now run the stop");
  }
  const holds = (step: Node): boolean =>
    step.type === T.VariableDeclaration && step.kind.endsWith("using");
  if (!guarded && statementsIn(bracket.fn.body).some(holds)) {
    refuse("the body's own `using` would now end before the stop");
  }
  if (project.isTypeScript) checkStillCompiles(draft, bracket);

  const [first, ...more] = head;
  if (line) draft.replace([first.range[0], layout.end(first)], line);
  const notes = (line ? more : head).flatMap((step) => draft.lift(step));
  if (!guarded) return [...notes, ...draft.lift(tail[0])];
  const end = (guarded.handler ?? guarded.block).range[1];
  notes.push(...draft.notesIn([end, guarded.range[1]]));
  if (guarded.handler) draft.replace([end, guarded.range[1]], "");
  else notes.push(...liftBlock(draft, guarded.block, guarded.range[0]));
  return notes;
}
