import path from "node:path";
import { COPIES_THIS, REACHES_BY_NAME, TAKES_NEXT_WHOLE } from "../knowledge/reflection";
import {
  type ProjectFile,
  allFilesHolding,
  escaped,
  filesHolding,
  wholeWord,
} from "../project/text-search";
import type { ClassNode, ES } from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { isMentionedByTemplate } from "../syntax/components";
import { exportsOf } from "../syntax/exports";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

const SCRIPT = /\.[cm]?[jt]sx?$/;

const UNSEARCHABLE = "the project's other files could not be searched";

export function search({ project }: Draft, word: string): ProjectFile[] {
  return filesHolding(project, word) ?? refuse(UNSEARCHABLE);
}

const sieves = memoized<readonly ProjectFile[], Map<string, ProjectFile[]>>(() => new Map());

/**
 * The other files that hold a word and pass a test that is the same for all who ask this question.
 * Thousands of files can have a flag of one name, and each is to be tested once.
 */
function suspects(
  { project }: Draft,
  word: string,
  question: string,
  isSuspect: (file: ProjectFile) => boolean,
): ProjectFile[] {
  const all = allFilesHolding(project, word) ?? refuse(UNSEARCHABLE);
  const found = sieves(all).get(question) ?? all.filter(isSuspect);
  sieves(all).set(question, found);
  return found.filter(({ file }) => file !== project.file);
}

const stemOf = (file: string): string => path.basename(file).replace(/\..*/, "");

/** The last part of the path by which a file is imported. */
function moduleName(file: string): string {
  return stemOf(file) === "index" ? path.basename(path.dirname(file)) : stemOf(file);
}

const importPath = (file: string): string => `/${escaped(moduleName(file))}(/index)?(\\.\\w+)*["']`;

/** Another file that imports this one as a namespace, and goes through it or hands it on. */
export function takerOfModule(draft: Draft): ProjectFile | undefined {
  const { file } = draft.project;
  const namespace = new RegExp(`\\*\\s*as\\s+([\\w$]+)\\s+from\\s*["'][^"']*${importPath(file)}`);
  return search(draft, moduleName(file)).find(({ text }) => {
    const name = namespace.exec(text)?.[1];
    const isTaken = (word: string): boolean =>
      new RegExp(`${word}\\[|([(,:=]|\\.\\.\\.|\\bin)\\s*${word}(?!\\s*\\.)`).test(text);
    return name !== undefined && isTaken(wholeWord(name));
  });
}

/** Whether a file may know this one: it names it, its class or an export, or goes by the same name. */
export function knows(
  { source, project }: Draft,
  { name, text }: ProjectFile,
  className?: string,
): boolean {
  const names = [...exportsOf(source).named.keys(), className ?? ""].filter(
    (word) => word !== "" && word !== "default",
  );
  const pattern = [importPath(project.file), ...names.map(wholeWord)];
  return stemOf(name) === stemOf(project.file) || new RegExp(pattern.join("|")).test(text);
}

/** Whether a TypeScript file gets past `private`, and so can reach the field of an object from anywhere. */
function forcesAccess(text: string, word: string): boolean {
  const receivers = [...text.matchAll(new RegExp(`([\\w$]+)[\\w$.]*[?!]?\\.${word}`, "g"))];
  return (
    new RegExp(`(\\bas\\s[^()]*|<any>[^()]*)\\)[\\w$.]*[?!]?\\.${word}`).test(text) ||
    new RegExp(`@ts-(ignore|expect-error).*\\r?\\n.*${word}|@ts-nocheck`).test(text) ||
    receivers.some(([, root = ""]) =>
      new RegExp(`${wholeWord(root)}\\s*(:\\s*any\\b|=.*\\bas\\s)`).test(text),
    )
  );
}

/** What holds for an unrelated file also holds for a related one. */
function mentionsField(
  file: ProjectFile,
  name: string,
  isPrivate: boolean,
  isRelated: boolean,
): boolean {
  const { text } = file;
  const word = wholeWord(name);
  const has = (pattern: string): boolean => new RegExp(pattern, "m").test(text);
  if (!SCRIPT.test(file.name) && (isRelated || !isPrivate)) return true;
  const isOnOther = has(`(?<!\\bthis[?!]?)\\.${word}`);
  const isUnchecked = !isPrivate || !/\.[cm]?tsx?$/.test(file.name);
  const declaresOwn = has(
    `^\\s*((private|protected|public|readonly|static)\\s+)*${word}[?!]?\\s*[:=;]`,
  );
  const mayInherit =
    isUnchecked && has("\\bextends\\b") && has(`\\.${word}`) && (isRelated || !declaresOwn);
  return (
    (isOnOther && (isRelated || isUnchecked || forcesAccess(text, word))) ||
    mayInherit ||
    has(`[\\w$)\\]]\\[["'\`]${word}["'\`]\\]`) ||
    has(`${REACHES_BY_NAME.source}[^;]*${word}`) ||
    (isRelated && has(`["'\`]${word}["'\`]|[{,]\\s*${word}\\s*[:,}]`))
  );
}

/** Whether a file may get at the static side of a class other than by calling its methods. */
function mayHoldClass(draft: Draft, file: ProjectFile, { id }: ClassNode): boolean {
  if (!id) return true;
  const code = file.text.replace(/^import\b[^;"']*["'].*/gm, "");
  const isRenamed = new RegExp(`${wholeWord(id.name)}\\s+as\\s`).test(file.text);
  if (isRenamed || !new RegExp(wholeWord(id.name)).test(file.text)) {
    return knows(draft, file, id.name);
  }
  return new RegExp(`(?<!(:|\\bnew)\\s*)${wholeWord(id.name)}(?!\\.[\\w$]+\\()`).test(code);
}

/** Another file that takes an object of a class whole: in a subclass, or by a name that it gives or imports. */
function copierOf(draft: Draft, className: string): ProjectFile | undefined {
  const heir = new RegExp(`\\bextends\\s+[^{]*${wholeWord(className)}`);
  const made = new RegExp(`([\\w$]+)\\s*(?:=\\s*new|:)\\s+${wholeWord(className)}`, "g");
  const namesIn = (text: string): string[] => [...text.matchAll(made)].map(([, name = ""]) => name);
  const exported = namesIn(draft.source.code.text).filter((name) =>
    exportsOf(draft.source).named.has(name),
  );
  return [className, ...exported]
    .flatMap((word) => search(draft, word))
    .find(({ text }) => {
      const objects = [
        `new ${escaped(className)}\\([^()]*\\)`,
        ...[...exported, ...namesIn(text)].map(wholeWord),
      ];
      const taken = new RegExp(`(${TAKES_NEXT_WHOLE.source})(${objects.join("|")})\\s*[,)}]`);
      return taken.test(text) || (heir.test(text) && COPIES_THIS.test(text));
    });
}

/** Refuses to delete a field that another file of the project may use, or copy with the rest. */
export function checkFieldIsUnmentioned(
  draft: Draft,
  field: ES.PropertyDefinition,
  name: string,
): void {
  if (isMentionedByTemplate(draft.source, name)) refuse(`the template mentions '${name}'`);
  const owner = field.parent.parent;
  const isPrivate = field.accessibility === "private";
  const user = suspects(draft, name, isPrivate ? "private field" : "field", (file) =>
    mentionsField(file, name, isPrivate, true),
  ).find(
    (file) =>
      (!field.static || mayHoldClass(draft, file, owner)) &&
      mentionsField(file, name, isPrivate, knows(draft, file, owner.id?.name)),
  );
  if (user) refuse(`${user.name} mentions '${name}'`);
  const copier = !field.static && owner.id && copierOf(draft, owner.id.name);
  if (copier) refuse(`${copier.name} copies or reads all the fields of such an object`);
}

/** A module's variable is within reach of its template, and of a test that sets it by name. */
export function checkVariableIsUnmentioned(draft: Draft, name: string): void {
  if (isMentionedByTemplate(draft.source, name)) refuse(`the template mentions '${name}'`);
  const byName = new RegExp(`${REACHES_BY_NAME.source}\\(\\s*(["']|\\{[^}]*)${wholeWord(name)}`);
  const user = suspects(draft, name, "variable", ({ text }) => byName.test(text)).find((file) =>
    knows(draft, file),
  );
  if (user) refuse(`${user.name} mentions '${name}'`);
}
