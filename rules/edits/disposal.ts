import {
  type ES,
  type Node,
  T,
  callIn,
  contains,
  isNullish,
  lastName,
  receiverOf,
  routineOf,
  siblingOf,
  statementsIn,
} from "../syntax/ast";
import { atomOf } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import type { Disposer } from "../syntax/types";
import type { Draft } from "./draft";
import { freeName } from "./naming";

/** A value that is declared for one `try`, whose `finally` only calls one of its methods. */
export interface Disposal {
  declaration: ES.VariableDeclaration;
  id: ES.Identifier;
  /** What makes the value: the initialiser, or what the first statement of the `try` assigns. */
  made: Node;
  kind: Disposer;
  /** The method's name. There is none where it is the disposer itself. */
  stop: string | undefined;
}

/** The call in `x.close()`, `x?.close()` or `if (x) x.close()`. `using` too passes over what is absent. */
function stopIn(source: Source, statement: Node, id: Node): Node | undefined {
  if (statement.type !== T.IfStatement) return statement;
  const { subject, truthy } = atomOf(statement.test);
  const [only, ...more] = statementsIn(statement.consequent);
  const isCheck = truthy && source.variableOf(subject) === source.variableOf(id);
  return isCheck && !statement.alternate && more.length === 0 ? only : undefined;
}

/** The value in `let x; try { x = value; ...`, where nothing else is ever put in `x`. */
function assignedFirst(source: Source, id: Node, node: ES.TryStatement): Node | undefined {
  const [first] = node.block.body;
  const write = first?.type === T.ExpressionStatement ? first.expression : undefined;
  if (write?.type !== T.AssignmentExpression || write.operator !== "=" || node.handler) {
    return undefined;
  }
  const writes = source.variableOf(id)?.references.filter((use) => use.isWrite() && !use.init);
  const isOnly = writes?.length === 1 && writes[0]?.identifier === write.left;
  const isEarly = source
    .occurrences(id)
    .some((use) => use !== write.left && use.range[0] < write.range[1]);
  return isOnly && !isEarly ? write.right : undefined;
}

export function disposalIn(source: Source, node: ES.TryStatement): Disposal | undefined {
  const declaration = siblingOf(node, -1);
  const [statement, ...more] = node.finalizer?.body ?? [];
  if (declaration?.type !== T.VariableDeclaration || !statement || more.length > 0) {
    return undefined;
  }
  const [{ id, init }, ...others] = declaration.declarations;
  if (id.type !== T.Identifier || others.length > 0) return undefined;
  const isUnset = declaration.kind === "let" && (!init || isNullish(init));
  const isFixed = declaration.kind === "const";
  const made = isUnset ? assignedFirst(source, id, node) : isFixed ? init : undefined;
  const stop = stopIn(source, statement, id);
  const call = stop && callIn(stop);
  const receiver = call?.arguments.length === 0 && !call.optional ? receiverOf(call) : undefined;
  if (!made || !call || !receiver || source.variableOf(receiver) !== source.variableOf(id)) {
    return undefined;
  }
  const isAwaited =
    stop.type === T.ExpressionStatement && stop.expression.type === T.AwaitExpression;
  const kind = isAwaited ? "asyncDispose" : "dispose";
  const name = lastName(call.callee);
  const isOwn = source.text(call.callee).endsWith(`[Symbol.${kind}]`);
  return name !== undefined || isOwn ? { declaration, id, made, kind, stop: name } : undefined;
}

export function keywordFor(kind: Disposer): string {
  return kind === "dispose" ? "using" : "await using";
}

/** Turns the declaration into `using`. The uses in `removed` are about to go. */
export function declareWithUsing(draft: Draft, disposal: Disposal, removed: Node): void {
  const { source } = draft;
  const { declaration, id, made, kind } = disposal;
  const assignment = made.parent?.type === T.AssignmentExpression ? made.parent : undefined;
  const isUsed = source
    .occurrences(id)
    .some((use) => !contains(removed, use) && use !== assignment?.left);
  // The underscore tells tsc that it is unused on purpose.
  const isFree = isUsed || id.name.startsWith("_");
  const name = isFree ? id.name : freeName(source, [`_${id.name}`], routineOf(id));
  const head = `${keywordFor(kind)} ${name}`;
  if (assignment) {
    draft.removeStatement(declaration);
    draft.replace(assignment.left.range, head);
  } else {
    draft.replace([declaration.range[0], id.range[0] + id.name.length], head);
  }
}
