import type { Disposal } from "../edits/disposal";
import type { Draft } from "../edits/draft";
import { KNOWN_DISPOSABLES } from "../knowledge/clean-ups";
import { versionOf } from "../project/config-files";
import { definitionOf, originOf, traced } from "../project/definitions";
import { escaped, filesHolding } from "../project/text-search";
import type { Term } from "../project/values";
import { packageName } from "../project/workspaces";
import { type Node, T, isClass, isFunction, lastName, unwrap, unwrapAwait } from "../syntax/ast";
import { type Member, memberNamed, returnedBy } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type Disposer, disposerOf, typeOf } from "../syntax/types";

// A value that is merely disposable may do more than its stop when it is disposed of, or something else.

const MAX_BASES = 5;

/** The class or object literal that a value is made from, and the classes that it extends. */
export function ownersOf(home: Source, made: Node): Term[] {
  const owners: Term[] = [];
  let value = traced(home, made, home.readImport);
  while (value?.kind === "code" && owners.length < MAX_BASES) {
    const { node, source } = value;
    if (!isClass(node) && node.type !== T.ObjectExpression) break;
    owners.push(value);
    value =
      isClass(node) && node.superClass
        ? traced(source, node.superClass, home.readImport)
        : undefined;
  }
  return owners;
}

export function membersOf({ node }: Term): Member[] {
  const all = isClass(node)
    ? node.body.body
    : node.type === T.ObjectExpression
      ? node.properties
      : [];
  return all.flatMap((item) =>
    item.type === T.Property ||
    ((item.type === T.MethodDefinition || item.type === T.PropertyDefinition) && !item.static)
      ? [item]
      : [],
  );
}

export interface Found {
  owner: Term;
  member: Member;
}

export function disposerIn(owners: Term[], kind: Disposer): Found | undefined {
  return owners
    .flatMap((owner) => membersOf(owner).map((member) => ({ owner, member })))
    .find(
      ({ owner, member }) => member.computed && owner.source.text(member.key) === `Symbol.${kind}`,
    );
}

export function methodIn(owners: Term[], name: string): Found | undefined {
  return owners.flatMap((owner) => {
    const { node } = owner;
    const body = isClass(node) ? node.body : node.type === T.ObjectExpression ? node : undefined;
    const member = body && memberNamed(body, name);
    return member && membersOf(owner).includes(member) ? [{ owner, member }] : [];
  })[0];
}

/** Whether the text of a method is that of one which only calls `this` + `access`, and waits if it has to. */
function delegates(text: string, access: string, kind: Disposer): boolean {
  const bare = text.replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  const [, waits, called] =
    /^[^{]*\{\s*((?:return\s+)?(?:await\s+)?)this(\.[\w$]+|\[[\w.]+\])\(\);?\s*\};?$/.exec(bare) ??
    [];
  return called === access && (kind === "dispose" || waits !== "");
}

/** What a member stands for, where it is a name or calls just one: `close`, or `() => close()`. */
function aliasOf({ owner: { source }, member }: Found): string | undefined {
  const value = member.value ? unwrap(member.value) : undefined;
  const call = isFunction(value) && value.body.type === T.CallExpression ? value.body : undefined;
  const name = call?.arguments.length === 0 ? call.callee : value;
  return name?.type === T.Identifier ? source.keyOf(name) : undefined;
}

/** The body of a plain method without parameters, with whether it is async. */
function bodyOf({ owner: { source }, member }: Found): string | undefined {
  const isPlain =
    member.type === T.MethodDefinition &&
    member.kind === "method" &&
    member.decorators.length === 0;
  const fn =
    isPlain && member.value.params.length === 0 && !member.value.generator
      ? member.value
      : undefined;
  return fn?.body ? `${String(fn.async)} ${source.text(fn.body)}` : undefined;
}

/** Whether a call of the stop is sure to run the method that was found, and none put in its place. */
function isFinal({ source, project }: Draft, { made, stop = "" }: Disposal): boolean {
  const creation = unwrapAwait(made);
  const declared =
    creation.type === T.NewExpression
      ? source.variableOf(creation.callee)?.defs[0]?.node
      : undefined;
  const replacing = new RegExp(
    `\\.${escaped(stop)}\\s*=[^=]|spyOn\\([^)]*["']${escaped(stop)}["']`,
  );
  return (
    !!declared &&
    !isFunction(declared) &&
    ![source.code, ...(filesHolding(project, stop, replacing) ?? [])].some(({ text }) =>
      replacing.test(text),
    )
  );
}

function isSameInCode(draft: Draft, disposal: Disposal): boolean {
  const { made, kind, stop = "" } = disposal;
  const owners = ownersOf(draft.source, made);
  const [disposer, method] = [disposerIn(owners, kind), methodIn(owners, stop)];
  if (!disposer) return false;
  const textOf = ({ owner, member }: Found): string => owner.source.text(member);
  if (delegates(textOf(disposer), `.${stop}`, kind)) return true;
  if (!method) return false;
  const [alias, body] = [aliasOf(disposer), bodyOf(disposer)];
  const isAlike =
    delegates(textOf(method), `[Symbol.${kind}]`, kind) ||
    (alias !== undefined && alias === aliasOf(method)) ||
    (method.owner === disposer.owner && body !== undefined && body === bodyOf(method));
  return isAlike && (!isClass(method.owner.node) || isFinal(draft, disposal));
}

function isSameByTypes(source: Source, { made, kind, stop = "" }: Disposal): boolean {
  const declared = disposerOf(source, made, kind)?.valueDeclaration?.getText() ?? "";
  return delegates(declared, `.${stop}`, kind);
}

function isKnownToBeSame({ source, project }: Draft, { made, kind, stop }: Disposal): boolean {
  const call = unwrapAwait(made);
  const isMade = call.type === T.CallExpression || call.type === T.NewExpression;
  const rows = KNOWN_DISPOSABLES.filter(
    (row) => isMade && row.stop === stop && row.maker.test(lastName(call.callee) ?? ""),
  );
  const module =
    isMade && rows.length > 0 && kind === "asyncDispose" && originOf(source, call.callee)?.module;
  return rows.some(({ module: pattern, typesIn, since }) => {
    if (!module || !pattern.test(module)) return false;
    // Node's own are there in every version that can run `using`.
    if (typesIn && (!project.isTypeScript || disposerOf(source, made, kind))) return true;
    return (versionOf(typesIn ?? packageName(module), project.file) ?? 0) >= since;
  });
}

/** Whether a cast or an annotation stands between a value and its class, and may hide a member of it. */
export function hidesItsClass(source: Source, { id, made }: Disposal): boolean {
  const [own] = ownersOf(source, made);
  const isOwn = (home: Source, type: Node): boolean => {
    const value = traced(home, type, source.readImport);
    return value?.kind === "code" && value.node === own?.node;
  };
  const shows = (home: Source, value: Node, hops: number): boolean => {
    const node = value.type === T.AwaitExpression ? value.argument : value;
    if (node.type === T.NewExpression || node.type === T.ObjectExpression) return true;
    const held = node.type === T.Identifier ? home.variableOf(node)?.identifiers[0] : undefined;
    if (held?.parent.type === T.VariableDeclarator && held.parent.init && !held.typeAnnotation) {
      return hops < MAX_BASES && shows(home, held.parent.init, hops + 1);
    }
    const found =
      node.type === T.CallExpression && definitionOf(home, node.callee, source.readImport);
    if (!found || hops >= MAX_BASES) return false;
    const declared = found.fn.returnType?.typeAnnotation;
    return declared
      ? isOwn(found.source, declared)
      : returnedBy(found.source, found.fn).every((one) => shows(found.source, one, hops + 1));
  };
  const annotation = made.parent === id.parent ? id.typeAnnotation?.typeAnnotation : undefined;
  return !shows(source, made, 0) || (annotation !== undefined && !isOwn(source, annotation));
}

/** Whether to dispose of a value is known to do just what its stop does, and to compile. */
export function disposesAsItStops(draft: Draft, disposal: Disposal): boolean {
  const { source, project } = draft;
  const { id, made, kind, stop } = disposal;
  if (stop === undefined) return true;
  const value = made.parent === id.parent ? id : made;
  const isTyped = typeOf(source, value) !== undefined;
  if (isTyped && project.isTypeScript && !disposerOf(source, value, kind)) return false;
  if (isSameByTypes(source, disposal) || isKnownToBeSame(draft, disposal)) return true;
  return (
    isSameInCode(draft, disposal) &&
    (isTyped || !project.isTypeScript || !hidesItsClass(source, disposal))
  );
}
