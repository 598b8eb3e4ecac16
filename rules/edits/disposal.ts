import { type ES, type Node, T, callIn, lastName, receiverOf, unwrapAwait } from "../syntax/ast";
import { classNamed } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type Disposer, disposerOf } from "../syntax/types";
import type { Draft } from "./draft";

/** The source of the disposer's declaration: from a class in this file, or through types. */
function disposerText(source: Source, { id, init }: ES.VariableDeclarator, kind: Disposer): string {
  const made = init && unwrapAwait(init);
  const declared = made?.type === T.NewExpression ? classNamed(source, made.callee) : undefined;
  const member = declared?.body.body.find(
    (item) => item.type === T.MethodDefinition && source.text(item.key) === `Symbol.${kind}`,
  );
  return member
    ? source.text(member)
    : (disposerOf(source, id, kind)?.valueDeclaration?.getText() ?? "");
}

/**
 * The keyword for `using x = ...`, when disposing of `x` is known to do just what the stop does.
 * A value that is merely disposable may do more, or something else.
 */
export function disposalKeyword(
  { source, project }: Draft,
  start: ES.VariableDeclaration,
  stop: Node | undefined,
): string | undefined {
  const [declarator, ...more] = start.declarations;
  const call = stop && callIn(stop);
  const receiver = call && receiverOf(call);
  if (start.kind !== "const" || more.length > 0 || declarator.id.type !== T.Identifier) {
    return undefined;
  }
  if (!receiver || call.arguments.length > 0) return undefined;
  if (source.variableOf(receiver) !== source.variableOf(declarator.id)) return undefined;

  const isAwaited =
    stop.type === T.ExpressionStatement && stop.expression.type === T.AwaitExpression;
  const kind = isAwaited ? "asyncDispose" : "dispose";
  const name = lastName(call.callee);
  const delegate = /\{\s*(?:return\s+)?(await\s+)?this\.([\w$]+)\(\);?\s*\}$/.exec(
    disposerText(source, declarator, kind),
  );
  const waitsToo = !isAwaited || /\{\s*(return|await)\b/.test(delegate?.[0] ?? "");
  const made = declarator.init && unwrapAwait(declarator.init);
  // Node documents a FileHandle's disposer as an alias of `close()`.
  const isFileHandle =
    made?.type === T.CallExpression &&
    lastName(made.callee) === "open" &&
    /^(node:)?fs\/promises$/.test(source.moduleOf(made.callee) ?? "") &&
    (!project.isTypeScript || disposerOf(source, declarator.id, kind) !== undefined);
  const isSame =
    source.text(call.callee).endsWith(`[Symbol.${kind}]`) ||
    (name !== undefined && delegate?.[2] === name && waitsToo) ||
    (isFileHandle && isAwaited && name === "close");
  return isSame ? (isAwaited ? "await using" : "using") : undefined;
}
