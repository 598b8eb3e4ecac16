// Owners of which there is one, for as long as the page or the process.
import path from "node:path";
import {
  DEFINES_ROUTES,
  MOUNTS_APP,
  MOUNTS_ROOT,
  ROOT_COMPONENT,
  ROOT_FILE,
  ROOT_SELECTOR,
  SINGLETON_DECORATOR,
  SINGLETON_GETTER,
  SINGLE_EFFECT,
} from "../knowledge/lifetimes";
import { othersHolding } from "../project/other-files";
import {
  type ES,
  type Node,
  T,
  callTaking,
  contains,
  functionName,
  keyName,
  lastName,
  routineOf,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Lifetime } from "./lifetime";
import type { Owner } from "./object-owners";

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

/** An effect with no list, or with something in it, starts anew while its component stays. */
function runsAgain({ kind, node }: Owner): boolean {
  const call = callTaking(node);
  if (kind !== "effect" || (call && lastName(call.callee) === SINGLE_EFFECT)) return false;
  const list = call?.arguments[1];
  return list?.type !== T.ArrayExpression || list.elements.length > 0;
}

/** A part of the view that only the root uses, where that has no routes to switch between. */
function isPartOfRoot({ source, owners }: Lifetime, name: string | undefined): boolean {
  const isViewPart = owners.some(({ kind }) => kind === "component" || kind === "effect");
  if (!isViewPart || owners.some(runsAgain)) return false;
  const [user, ...others] = othersHolding(source.file, name ?? path.parse(source.file).name);
  return (
    !!user &&
    others.length === 0 &&
    (ROOT_FILE.test(user.name) || MOUNTS_APP.test(user.text)) &&
    !DEFINES_ROUTES.test(user.text)
  );
}

export function isOneOfAKind(lifetime: Lifetime): boolean {
  const { source, node } = lifetime;
  const name = nameOf(node);
  if (ROOT_COMPONENT.test(name ?? "") || isMountedAsRoot(source, name)) return true;
  if (isPartOfRoot(lifetime, name)) return true;
  if (node.type === T.ClassBody) return isSingleton(source, node);
  return name === undefined && ROOT_FILE.test(source.file.replaceAll("\\", "/"));
}
