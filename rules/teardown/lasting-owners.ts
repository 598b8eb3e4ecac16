// Owners of which there is one, for as long as the page or the process.
import {
  MOUNTS_ROOT,
  ROOT_COMPONENT,
  ROOT_FILE,
  ROOT_SELECTOR,
  SINGLETON_DECORATOR,
  SINGLETON_GETTER,
} from "../knowledge/lifetimes";
import {
  type ES,
  type Node,
  T,
  contains,
  functionName,
  keyName,
  lastName,
  routineOf,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Lifetime } from "./lifetime";

/** `render(<Page />, element)`, where that is the only use of `Page`. */
function isMountedAsRoot(source: Source, name: string | undefined): boolean {
  const [use, ...others] = source
    .all(T.JSXOpeningElement)
    .filter((element) => source.text(element.name) === name);
  return (
    !!use &&
    others.length === 0 &&
    source.callsWhere((callee) => MOUNTS_ROOT.test(callee)).some((call) => contains(call, use))
  );
}

function isSingleton(source: Source, body: ES.ClassBody): boolean {
  const { id, decorators } = body.parent;
  return (
    decorators.some((decorator) =>
      [SINGLETON_DECORATOR, ROOT_SELECTOR].some((sign) => sign.test(source.text(decorator))),
    ) ||
    body.body.some(
      (member) =>
        "key" in member &&
        member.static &&
        SINGLETON_GETTER.test(keyName(member.key, member.computed) ?? ""),
    ) ||
    source
      .all(T.NewExpression)
      .some(
        (made) =>
          lastName(made.callee) === id?.name &&
          routineOf(made).type === T.Program &&
          !contains(body, made) &&
          made.parent.type !== T.ExpressionStatement,
      )
  );
}

function nameOf(node: Node): string | undefined {
  return node.type === T.ClassBody ? node.parent.id?.name : functionName(node);
}

export function isOneOfAKind({ source, node }: Lifetime): boolean {
  const name = nameOf(node);
  if (ROOT_COMPONENT.test(name ?? "") || isMountedAsRoot(source, name)) return true;
  if (node.type === T.ClassBody) return isSingleton(source, node);
  return name === undefined && ROOT_FILE.test(source.file.replaceAll("\\", "/"));
}
