import path from "node:path";
import { earlyUser } from "../project/import-cycles";
import {
  type ES,
  type Node,
  T,
  contains,
  isClass,
  isFunction,
  keyName,
  lastName,
  outermost,
  routineOf,
} from "../syntax/ast";
import { usesOfName } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

/** The outermost function or instance field around a node, within the routine that is its home. */
function deferredIn(node: Node, home: Node): Node | undefined {
  let found: Node | undefined;
  for (let at = node.parent; at && at !== home; at = at.parent) {
    if (isFunction(at) || (at.type === T.PropertyDefinition && !at.static)) found = at;
  }
  return found;
}

/** The name through which alone a value can be reached: of its declaration, its class or its object. */
function keeperOf(source: Source, value: Node): Node | undefined {
  if (value.type === T.FunctionDeclaration) return value.id ?? undefined;
  if (isClass(value)) {
    const runsAtOnce =
      value.decorators.length > 0 ||
      source.within(T.StaticBlock, value).length > 0 ||
      source
        .within(T.PropertyDefinition, value)
        .some((field) => field.static && /\bthis\b/.test(source.text(field)));
    if (runsAtOnce) return undefined;
    if (value.type === T.ClassDeclaration) return value.id ?? undefined;
  }
  const { parent } = outermost(value);
  if (!parent) return undefined;
  if (parent.type === T.VariableDeclarator) {
    return parent.id.type === T.Identifier ? parent.id : undefined;
  }
  if (parent.type === T.AssignmentExpression) {
    return /^(module\.)?exports\./.test(dottedName(parent.left)) ? parent.left : undefined;
  }
  return /^(Property|ObjectExpression|MethodDefinition|ClassBody|Class\w+)$/.test(parent.type)
    ? keeperOf(source, parent)
    : undefined;
}

function exportedAs(name: Node): string | undefined {
  const { parent } = name;
  if (name.type === T.MemberExpression) return lastName(name);
  if (parent?.type === T.ExportSpecifier) return keyName(parent.exported, false);
  const declaration = parent?.type === T.VariableDeclarator ? parent.parent : parent;
  if (declaration?.parent?.type === T.ExportDefaultDeclaration) return "default";
  return declaration?.parent?.type === T.ExportNamedDeclaration ? lastName(name) : undefined;
}

/** All that leads to a name. */
export interface Reach {
  /** The mentions that run as the scope of the name does, of the name or of what can call it. */
  eager: Node[];
  /** Those that lie in functions. */
  deferred: Node[];
  /** The exports that can call it. */
  exported: string[];
}

export function reachOf(source: Source, name: Node, home: Node): Reach {
  const reach: Reach = { eager: [], deferred: [], exported: [] };
  const names = new Set([name]);
  for (const current of names) {
    const mentions = usesOfName(source, current).filter((use) => use !== current);
    const specifiers = mentions.filter(({ parent }) => parent?.type === T.ExportSpecifier);
    reach.exported.push(...[current, ...specifiers].flatMap((node) => exportedAs(node) ?? []));
    for (const mention of mentions) {
      if (/^(ExportSpecifier|TSType(Query|Reference))$/.test(mention.parent?.type ?? "")) continue;
      const holder = deferredIn(mention, home);
      const keeper = holder && keeperOf(source, holder);
      if (holder) reach.deferred.push(mention);
      if (keeper) names.add(keeper);
      else reach.eager.push(mention);
    }
  }
  return reach;
}

/** Whether a function can call itself, through other functions of its scope too. */
export function isRecursive(source: Source, fn: Node, name: Node): boolean {
  return reachOf(source, name, routineOf(fn)).deferred.some((mention) => contains(fn, mention));
}

/** A declaration exists from the start of its scope, and a `const` only from its own line on. */
export function checkNeedsNoHoisting(draft: Draft, fn: ES.FunctionDeclaration, id: Node): void {
  const { source } = draft;
  const { eager, exported } = reachOf(source, id, routineOf(fn));
  const early = eager.find(({ range }) => range[0] < fn.range[0]);
  if (early) {
    refuse(`line ${String(early.loc.start.line)} needs the function before its declaration`);
  }
  const user = exported.length > 0 && earlyUser(source.file, source.code.text, exported);
  if (user) {
    draft.doubt(`through an import cycle, ${path.basename(user)} may use it before it is defined`);
  }
}
