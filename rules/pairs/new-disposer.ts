import { isBuiltin } from "node:module";
import type { Disposal } from "../edits/disposal";
import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { requireChange } from "../edits/shared-change";
import { isNominal, isUsedAsType } from "../edits/stand-ins";
import { lowestVersion, versionOf } from "../project/config-files";
import { USING } from "../project/habit-index";
import type { Project } from "../project/project";
import { isForBrowser } from "../project/syntax-support";
import { escaped, filesHolding } from "../project/text-search";
import type { Term } from "../project/values";
import { type Node, T, isClass, keyName, unwrapAwait } from "../syntax/ast";
import { importedModules } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type Disposer, disposerOf, typeOf } from "../syntax/types";
import { disposerIn, hidesItsClass, membersOf, methodIn, ownersOf } from "./disposers";
import { likelyBrackets } from "./habits";
import { callName } from "./pair-specs";

/** For one place alone, a new method on the class is more than it saves. */
const MIN_PLACES = 2;

/** The first versions of Node that have both symbols, and of its types that declare them. */
const NODE_WITH_SYMBOLS = 18.18;
const TYPES_WITH_SYMBOLS = 20.05;

/** A package that states its Node, or is a program with Node's types, and has nothing of a browser. */
function isForNode(project: Project): boolean {
  const { manifest, options, file } = project;
  if (isForBrowser(project) || options.lib?.some((name) => /^(dom|webworker)/i.test(name))) {
    return false;
  }
  const isProgram = manifest.private === true || "bin" in manifest;
  return (
    manifest.engines?.node !== undefined ||
    (isProgram && versionOf("@types/node", file) !== undefined) ||
    !!options.lib?.some((name) => name.toLowerCase() === "esnext.disposable")
  );
}

/** A class that imports no runtime has only the platform to get `Symbol.dispose` from. */
function checkSymbolExists({ source, project }: Draft, home: Source): void {
  const isOnNode =
    isForNode(project) || [home, source].flatMap(importedModules).some((name) => isBuiltin(name));
  const oldest = lowestVersion(project.manifest.engines?.node) ?? NODE_WITH_SYMBOLS;
  if (!isOnNode || oldest < NODE_WITH_SYMBOLS) {
    refuse("nothing shows that `Symbol.dispose` exists where the class runs");
  }
  const { lib = [], target = "" } = project.options;
  const isDeclared =
    (lib.length > 0 ? lib : [target]).some((name) =>
      /^esnext(\.disposable|\.full)?$/i.test(name),
    ) || (versionOf("@types/node", home.file) ?? 0) >= TYPES_WITH_SYMBOLS;
  if (/ts$|tsx$/.test(home.file) && !isDeclared) {
    refuse("the compiler does not know `Symbol.dispose`");
  }
}

/** A class has room for one disposer, and the places that end it in another way would ask for theirs. */
function checkIsOnlyStop({ source, project }: Draft, owners: Term[], stop: string): void {
  const others = owners
    .flatMap(membersOf)
    .flatMap(({ key, computed }) => keyName(key, computed) ?? [])
    .filter((name) => name !== stop);
  if (others.length === 0) return;
  const ending = new RegExp(
    `\\bfinally\\s*\\{[^;]{0,200}?\\b(?!this\\b)[\\w$]+\\??\\.(${others.map(escaped).join("|")})\\(\\)`,
  );
  const rival = [source.code, ...(filesHolding(project, "finally", ending) ?? [])]
    .map(({ text }) => ending.exec(text)?.[1])
    .find(Boolean);
  if (rival) refuse(`another \`finally\` may end such a value with ${rival}()`);
}

function writeDisposer(draft: Draft, method: Node, name: string, kind: Disposer): void {
  const { layout, project } = draft;
  if (!layout.startsLine(method.range[0]) || !layout.endsLine(layout.endWithComments(method))) {
    refuse("the class is not laid out with a line for each member");
  }
  const isAsync = kind === "asyncDispose";
  const type = project.isTypeScript ? (isAsync ? ": Promise<void>" : ": void") : "";
  const lines = [
    `${isAsync ? "async " : ""}[Symbol.${kind}]()${type} {`,
    `${layout.unit}${isAsync ? "await " : ""}this.${name}()${layout.semicolon}`,
    "}",
  ];
  const newline = layout.eol + layout.indentAt(method.range[0]);
  draft.insert(layout.endWithComments(method), layout.eol + newline + lines.join(newline));
}

/** Gives the project's class a disposer that calls the stop, where several places stop it in a `finally`. */
export function addDisposer(draft: Draft, disposal: Disposal): void {
  const { source, project } = draft;
  const { made, kind, stop = "" } = disposal;
  const call = unwrapAwait(made);
  const isMade = call.type === T.CallExpression || call.type === T.NewExpression;
  const places = isMade ? likelyBrackets(source, callName(call)) : [];
  if (places.filter((name) => name === stop || name === USING).length < MIN_PLACES) {
    refuse("the value is not known to be disposable");
  }
  const owners = ownersOf(source, made);
  const { owner, member } = methodIn(owners, stop) ?? {};
  if (!owner || !isClass(owner.node) || member?.type !== T.MethodDefinition || !member.value.body) {
    refuse("the value is not known to be disposable");
  }
  const root = owners.at(-1)?.node;
  const isTyped = typeOf(source, made) !== undefined;
  const mayInherit = isTyped
    ? !!disposerOf(source, made, kind)
    : isClass(root) && !!root.superClass;
  if (mayInherit || disposerIn(owners, kind)) {
    refuse("its class may have a disposer that does something else");
  }
  if (
    member.kind !== "method" ||
    !/^[\w$]+$/.test(stop) ||
    (member.value.async && kind === "dispose")
  ) {
    refuse("the stop is no plain method, or is not awaited");
  }
  checkSymbolExists(draft, owner.source);
  checkIsOnlyStop(draft, owners, stop);
  if (project.isTypeScript) {
    if (hidesItsClass(source, disposal)) refuse("the value's type is not that of its class");
    // Only `migrate` changes another file, and with types it also has the compiler check the result.
    const isChecked = isTyped && owner.source !== source;
    const isExported = owner.node.parent.type.startsWith("Export");
    if (
      !isChecked &&
      !isNominal(owner.node) &&
      (isExported || isUsedAsType(owner.source, owner.node))
    ) {
      refuse("an object that stands in for the class would lack its new disposer");
    }
  }
  requireChange(draft, owner.source, (other) => {
    writeDisposer(other, member, stop, kind);
  });
}
