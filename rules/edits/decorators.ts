import { SAFE_IN_METADATA } from "../knowledge/reflection";
import { definitionOf } from "../project/definitions";
import { whyUnavailable } from "../project/project";
import {
  type ClassNode,
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  lastName,
  routineOf,
} from "../syntax/ast";
import { boundBy } from "../syntax/declarations";
import { importOf } from "../syntax/exports";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { reachOf } from "./hoisting";
import { refuse } from "./rewrite";

export type Decoratable = ES.MethodDefinition | ES.PropertyDefinition;

/** Whether the metadata for a type is sure to need no value that is missing as the class loads. */
function isSafeInMetadata(source: Source, type: Node | undefined, owner: ClassNode): boolean {
  const isSafe = (part: Node): boolean => isSafeInMetadata(source, part, owner);
  if (type?.type === T.TSUnionType || type?.type === T.TSIntersectionType) {
    return type.types.every(isSafe);
  }
  if (type?.type === T.TSConditionalType) return isSafe(type.trueType) && isSafe(type.falseType);
  if (type?.type !== T.TSTypeReference) return true;
  const [name = type] = source.within(T.Identifier, type.typeName);
  const definitions = source.variableOf(name)?.defs ?? [];
  if (definitions.length === 0) return SAFE_IN_METADATA.test(source.text(type.typeName));
  return definitions.every(
    ({ node, parent }) =>
      /^TS(InterfaceDeclaration|TypeAliasDeclaration|TypeParameter|EnumDeclaration)$/.test(
        node.type,
      ) ||
      [node, parent].some((part) => part && "importKind" in part && part.importKind === "type") ||
      (node.type === T.ClassDeclaration &&
        !node.declare &&
        (node === owner || isBefore(node, owner))),
  );
}

function checkMetadata(source: Source, member: ES.MethodDefinition): void {
  const { params, returnType } = member.value;
  if ([member, ...params].some(({ decorators }) => decorators.length > 0)) return;
  const types = [...params.map(boundBy).map(annotationOf), returnType?.typeAnnotation];
  const risky = types.find((type) => !isSafeInMetadata(source, type, member.parent.parent));
  if (risky) {
    refuse(`with emitDecoratorMetadata, '${source.text(risky)}' would be needed at load time`);
  }
}

function annotationOf(param: Node): Node | undefined {
  const isTyped = /^(Identifier|RestElement|(Object|Array)Pattern)$/.test(param.type);
  const type = isTyped ? (param as ES.Identifier).typeAnnotation?.typeAnnotation : undefined;
  return param.type === T.RestElement && type?.type === T.TSArrayType ? type.elementType : type;
}

/** Whether a static initialiser can get at the class, by `this`, by its name or through a function. */
function usesItselfWhileLoading(source: Source, member: ES.MethodDefinition): boolean {
  const owner = member.parent.parent;
  const initialisers = owner.body.body.flatMap((other): Node[] => {
    if (other.type === T.StaticBlock) return [other];
    const value = other.type === T.PropertyDefinition && other.static ? other.value : null;
    return value && !isFunction(value) ? [value] : [];
  });
  const active = initialisers.filter((node) => {
    const text = source.text(node);
    return /[(`]|\b(new|prototype)\b/.test(text) || text.includes(source.text(member.key));
  });
  if (active.length === 0) return false;
  const mentions = [
    ...source.within(T.ThisExpression, owner),
    ...source.within(T.Identifier, owner).filter(({ name }) => name === owner.id?.name),
  ].filter(({ parent }) => parent.type !== T.TSTypeReference);
  const reach = owner.id ? reachOf(source, owner.id, routineOf(owner)) : undefined;
  return [...mentions, ...(reach?.eager ?? []), ...(reach?.deferred ?? [])].some((mention) =>
    active.some((initialiser) => contains(initialiser, mention)),
  );
}

function checkLegacy({ source, project }: Draft, member: ES.MethodDefinition): void {
  const owner = member.parent.parent;
  if (member.key.type === T.PrivateIdentifier) {
    refuse("legacy decorators cannot wrap a #private method");
  }
  if (owner.type === T.ClassExpression) {
    refuse("legacy decorators do not work in a class expression");
  }
  if (usesItselfWhileLoading(source, member)) {
    refuse("a static initialiser uses the class before legacy decorators are applied");
  }
  if (project.options.emitDecoratorMetadata) checkMetadata(source, member);
}

/** A method or arrow field, if this project can put a decorator on it. */
export function decoratableMember(draft: Draft, member: Decoratable): Decoratable {
  const { project } = draft;
  const isMethod = member.type === T.MethodDefinition;
  if (!project.decorators) refuse(whyUnavailable(project, "decorators"));
  if (isMethod && project.decorators === "legacy") checkLegacy(draft, member);
  return member;
}

/** Whether a decorator takes the method from its class, or reads its text, and so passes ours by. */
function looksBehindDescriptor(source: Source, decorator: FunctionNode): boolean {
  return source.within(T.MemberExpression, decorator).some((access) => {
    const owner = source.variableOf(access.object)?.defs[0];
    const isFirstParameter =
      isFunction(owner?.node) &&
      owner.node.params.length > 1 &&
      owner.node.params[0] === owner.name;
    return (access.computed && isFirstParameter) || lastName(access) === "toString";
  });
}

/** What may go wrong between the decorators that a member has, and one more beneath them. */
export function stackingDoubt({ source }: Draft, fn: FunctionNode): string | undefined {
  const decorators = "decorators" in fn.parent ? fn.parent.decorators : [];
  for (const { expression } of decorators) {
    const name = expression.type === T.CallExpression ? expression.callee : expression;
    const label = `@${source.text(name)}`;
    if (importOf(source, name)?.name === "nonReentrantAsync") {
      return `${label} would stay up for longer, and could drop a call`;
    }
    const found = definitionOf(source, name, source.readImport);
    const isOurs = found?.source.code.text.includes("crosscut runtime");
    if (found && !isOurs && looksBehindDescriptor(found.source, found.fn)) {
      return `${label} may not see the method through another decorator`;
    }
  }
  return undefined;
}

/** Adds a decorator below any that the member has, so that ours is the innermost. */
export function decorate(
  draft: Draft,
  member: Decoratable,
  call: string,
  comments: string[] = [],
): void {
  const { layout, source } = draft;
  const last = member.decorators.at(-1);
  const start = (last ? source.code.getTokenAfter(last) : member)?.range[0] ?? member.range[0];
  const newline = layout.eol + layout.indentAt(member.range[0]);
  const notes = comments.map((comment) => comment + newline).join("");
  if (layout.startsLine(start)) draft.insert(start, `${notes}@${call}${newline}`);
  else {
    if (notes) draft.insert(member.range[0], notes);
    draft.insert(start, `@${call} `);
  }
  draft.claim(member);
}
