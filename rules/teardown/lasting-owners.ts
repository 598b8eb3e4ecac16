// Owners of which there is one, for as long as the page or the process.
import path from "node:path";
import {
  DEFINES_ROUTES,
  MOUNTS_APP,
  MOUNTS_ROOT,
  ROOT_COMPONENT,
  ROOT_FILE,
  ROOT_SELECTOR,
  SELECTOR,
  SHOWS_AT_TIMES,
  SINGLETON_DECORATOR,
  SINGLETON_GETTER,
  SINGLE_EFFECT,
} from "../knowledge/lifetimes";
import { TEST_FILE } from "../knowledge/stakes";
import { othersHolding, readAll } from "../project/other-files";
import { componentNameOf } from "../project/passed-props";
import { escaped } from "../project/text-search";
import {
  type ES,
  type Node,
  T,
  ancestry,
  callTaking,
  contains,
  isFunction,
  isInConstructor,
  keyName,
  lastName,
  routineOf,
} from "../syntax/ast";
import { isComponent } from "../syntax/components";
import { enclosingBranches } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import type { Lifetime } from "./lifetime";
import type { Owner } from "./object-owners";
import { placementOf, placementOfFile } from "./template-uses";

const MAX_USERS = 3;
const MAX_PARENTS = 3;

function usesIn(source: Source, name: string): Node[] {
  const elements = source.holding(`<${name}`, T.JSXOpeningElement);
  return [
    ...elements.filter((element) => source.text(element.name) === name).map(({ parent }) => parent),
    ...source.callsNamed(name),
  ];
}

/** `render(<Page />, element)`, where that is the only use of `Page`. */
function isMountedAsRoot(source: Source, name: string | undefined): boolean {
  const [use, ...others] = name ? usesIn(source, name) : [];
  return !!use && others.length === 0 && isInRootCall(use);
}

function isInRootCall(use: Node): boolean {
  return [...ancestry(use)].some(
    ([parent]) =>
      parent.type === T.CallExpression && MOUNTS_ROOT.test(lastName(parent.callee) ?? ""),
  );
}

/** Whether a parent shows a part only at times: under a condition, as a route, or as it sees fit. */
function isOptional(source: Source, use: Node): boolean {
  return (
    enclosingBranches(use).length > 0 ||
    [...ancestry(use)].some(
      ([parent]) =>
        parent.type === T.JSXAttribute ||
        parent.type === T.Property ||
        (parent.type === T.JSXElement &&
          SHOWS_AT_TIMES.test(source.text(parent.openingElement.name))),
    )
  );
}

/** A component or a hook with one use, which is always there and is the root's, or that of another such part. */
function isAlwaysShown(
  home: Source,
  name: string | undefined,
  read = home.readImport,
  depth = 0,
): boolean {
  if (!name || !read || depth >= MAX_PARENTS) return false;
  const users = othersHolding(home.file, name).filter((file) => !TEST_FILE.test(file.name));
  const sources = users.length > MAX_USERS ? undefined : readAll(home, users, read);
  const [found, ...others] = (sources ? [home, ...sources] : []).flatMap((source) =>
    usesIn(source, name).map((use) => ({ source, use })),
  );
  if (!found || others.length > 0 || isOptional(found.source, found.use)) return false;
  const routine = routineOf(found.use);
  const body = routine.parent?.parent;
  const parent = body?.type === T.ClassBody ? nameOf(body) : componentNameOf(routine);
  return (
    isInRootCall(found.use) ||
    ROOT_COMPONENT.test(parent ?? "") ||
    isAlwaysShown(found.source, parent, read, depth + 1)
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

/** The project makes one object of the class, in a constructor, a field or at the top of a module. */
function isMadeOnceAtSetUp(home: Source, name: string | undefined): boolean {
  if (!name || !home.readImport) return false;
  const makers = othersHolding(home.file, name, new RegExp(`new ${escaped(name)}\\b`)).filter(
    (file) => !TEST_FILE.test(file.name),
  );
  const [maker] = makers.length === 1 ? (readAll(home, makers, home.readImport) ?? []) : [];
  const [made, ...others] =
    maker?.all(T.NewExpression).filter(({ callee }) => lastName(callee) === name) ?? [];
  return !!made && others.length === 0 && (!isFunction(routineOf(made)) || isInConstructor(made));
}

/** `new Vue({ ... })` and `createApp({ ... })` */
function isRootOptions(source: Source, { type, parent }: Node): boolean {
  if (type !== T.ObjectExpression || !("callee" in parent)) return false;
  const keyword = parent.type === T.NewExpression ? "new " : "";
  return MOUNTS_APP.test(`${keyword}${source.text(parent.callee)}(`);
}

function nameOf(node: Node): string | undefined {
  return node.type === T.ClassBody ? node.parent.id?.name : componentNameOf(node);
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
  const isPermanent = isComponent(source.file)
    ? placementOfFile(source) === "permanent"
    : isAlwaysShown(source, name);
  if (isPermanent) return true;
  const [user, ...others] = othersHolding(source.file, name ?? path.parse(source.file).name);
  return (
    !!user &&
    others.length === 0 &&
    (ROOT_FILE.test(user.name) || MOUNTS_APP.test(user.text)) &&
    !DEFINES_ROUTES.test(user.text)
  );
}

/** Whether the project shows that a component is removed while the page stays. */
export function comesAndGoes({ source, node }: Lifetime): boolean {
  if (source.within(T.JSXElement, node).length > 0) return true;
  const decorators = node.type === T.ClassBody ? node.parent.decorators : [];
  const selector = decorators
    .map((decorator) => SELECTOR.exec(source.text(decorator))?.[1])
    .find(Boolean);
  const name = isComponent(source.file) ? undefined : nameOf(node);
  const placement =
    (name ?? selector)
      ? placementOf({ file: source.file, name, selector })
      : placementOfFile(source);
  return placement === "optional" || placement === "unused";
}

export function isOneOfAKind(lifetime: Lifetime): boolean {
  const { source, node } = lifetime;
  const name = nameOf(node);
  if (ROOT_COMPONENT.test(name ?? "") || isMountedAsRoot(source, name)) return true;
  if (isPartOfRoot(lifetime, name) || isRootOptions(source, node)) return true;
  if (node.type === T.ClassBody) {
    return isSingleton(source, node) || isMadeOnceAtSetUp(source, name);
  }
  return name === undefined && ROOT_FILE.test(source.file.replaceAll("\\", "/"));
}
