// Vue and Svelte files, read by their text so that every parser and the command agree.
import { type Node, T } from "./ast";
import { memoized } from "./collections";
import type { Source } from "./source";

export interface Script {
  /** What stands between its tags. */
  range: readonly [start: number, end: number];
  /** Its `lang`, or "js". */
  language: string;
}

const OPENER = /<!--|<(\/?)([a-z][^\s/>]*)|\{/gi;
const IN_TAG = /=\s*"[^"]*"|=\s*'[^']*'|[{>]/g;
const IN_SVELTE_TAG = /["'{>]/g;
const IN_BRACES =
  /[{}]|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|\/\*[^]*?\*\/|(?<=\s)\/\/.*|\\./g;
const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

export function isComponent(file: string): boolean {
  return /\.(vue|svelte)$/i.test(file);
}

const isSvelte = (file: string): boolean => /\.svelte$/i.test(file);

function matchFrom(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function endOf(closer: string, text: string, offset: number): number {
  const at = text.indexOf(closer, offset);
  return at < 0 ? text.length : at + closer.length;
}

function endOfBraces(text: string, start: number): number {
  let [depth, at] = [0, start];
  do {
    const token = matchFrom(IN_BRACES, text, at);
    if (!token) return start + 1;
    depth += Number(token[0] === "{") - Number(token[0] === "}");
    at = token.index + token[0].length;
  } while (depth > 0);
  return at;
}

/** Only in Svelte can an attribute hold braces, with quotes and `>` inside them. */
function endOfTag(text: string, start: number, hasBraces: boolean): number {
  let [quote, at] = ["", start];
  for (;;) {
    const token = matchFrom(hasBraces ? IN_SVELTE_TAG : IN_TAG, text, at);
    if (!token) return text.length;
    const [mark] = token;
    at = mark === "{" && hasBraces ? endOfBraces(text, token.index) : token.index + mark.length;
    if (mark === ">" && !quote) return at;
    if (mark === quote) quote = "";
    else if (mark === '"' || mark === "'") quote ||= mark;
  }
}

/** The component's own scripts. One inside an element or a comment belongs to the page. */
export function scriptsOf(file: string, text: string): Script[] {
  const svelte = isSvelte(file);
  const scripts: Script[] = [];
  const open: string[] = [];
  for (let at = 0, token; (token = matchFrom(OPENER, text, at));) {
    const [mark, slash, name = ""] = token;
    at = token.index + mark.length;
    if (mark === "<!--") at = endOf("-->", text, at);
    else if (mark === "{" && svelte) at = endOfBraces(text, token.index);
    else if (mark === "{") at += /^\{(?:(?!\{\{)[^])*?\}\}/.exec(text.slice(at))?.[0].length ?? 0;
    else if (slash) open.length = open.includes(name) ? open.lastIndexOf(name) : open.length;
    else {
      at = endOfTag(text, at, svelte && name !== "script");
      const tag = text.slice(token.index, at);
      if (tag.endsWith("/>") || VOID_ELEMENT.test(name)) continue;
      const language = /\slang\s*=\s*["']?(\w+)/.exec(tag)?.[1];
      const isVueBlock =
        !svelte && open.length === 0 && (name !== "template" || language === "pug");
      if (name !== "script" && name !== "style" && !isVueBlock) {
        open.push(name);
        continue;
      }
      const close = text.indexOf(`</${name}`, at);
      const end = close < 0 ? text.length : close;
      if (name === "script" && open.length === 0) {
        scripts.push({ range: [at, end], language: language?.toLowerCase() ?? "js" });
      }
      at = end;
    }
  }
  return scripts;
}

/** Nothing for a file that is no component. */
export const scriptsIn = memoized(({ file, code }: Source) =>
  isComponent(file) ? scriptsOf(file, code.text) : undefined,
);

/** oxlint gives a rule the bare script. The template may then use any name. */
export function isTemplateHidden(source: Source): boolean {
  return scriptsIn(source)?.length === 0;
}

const markupOf = memoized((source: Source): string => {
  const edges = scriptsIn(source)?.flatMap(({ range }) => range);
  if (!edges) return "";
  const starts = [0, ...edges].filter((_, index) => index % 2 === 0);
  return starts.map((start, index) => source.code.text.slice(start, edges[index * 2])).join("");
});

function wordsIn(text: string): Set<string> {
  const camelCase = text.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  const words = `${text} ${camelCase}`.match(/[\p{ID_Continue}$]+/gu) ?? [];
  // Svelte reads the store `busy` as `$busy`.
  return new Set(words.flatMap((word) => [word, word.replace(/^\$/, "")]));
}

/** Interpolations, the values of directives, `:name` for `:name="name"`, and `v-bind()` in styles. */
const VUE_EXPRESSION =
  /\{\{([^]*?)\}\}|[\s(,](?:v-|[:@#])[^\s=>]*\s*=\s*(?:"([^"]*)"|'([^']*)')|\s(?:v-bind)?:([\w-]+)(?=[\s/>])|v-bind\(([^)]*)\)/g;
/** `class:name` stands for `class:name={name}`. */
const SVELTE_EXPRESSION = /\{|\s(?:class|bind|style):([\w$]+)(?=[\s/>])/g;
const STRING = /"[^"\n]*"|'[^'\n]*'/g;

const namesRead = memoized((source: Source) => {
  const markup = markupOf(source).replace(/<!--[^]*?-->/g, "");
  const expressions = isSvelte(source.file)
    ? [...markup.replace(/<style[^]*?<\/style/g, "").matchAll(SVELTE_EXPRESSION)].map(
        ({ 1: name, index, input }) => name ?? input.slice(index, endOfBraces(input, index)),
      )
    : [...markup.matchAll(VUE_EXPRESSION)].map((match) => match.slice(1).join(""));
  return wordsIn(expressions.map((text) => text.replace(STRING, "")).join(" "));
});

const namesMentioned = memoized((source: Source) => wordsIn(markupOf(source)));

/** Whether an expression in the component's template uses a variable or property of this name. */
export function isReadByTemplate(source: Source, name: string): boolean {
  return isTemplateHidden(source) || namesRead(source).has(name);
}

/** `@close="busy = false"`, `v-model="busy"` and `bind:open={busy}`. */
const WRITTEN_NAME =
  /(?<=["'{;>(]\s*)([\w$]+)\s*=(?![=>"'{])|\s(?:v-model|bind:)[\w:.-]*=["'{]([\w$]+)|\sbind:([\w$]+)(?=[\s/>])/g;

const namesWritten = memoized(
  (source: Source) =>
    new Set([...markupOf(source).matchAll(WRITTEN_NAME)].flatMap((match) => match.slice(1))),
);

export function isWrittenByTemplate(source: Source, name: string): boolean {
  return namesWritten(source).has(name);
}

/** Whether the name stands anywhere outside the scripts. Such a name must not be deleted. */
export function isMentionedByTemplate(source: Source, name: string): boolean {
  return isTemplateHidden(source) || namesMentioned(source).has(name);
}

/** Whether a node holds the file's outermost statements. Svelte's parser puts them in an element. */
export function isTopLevel(holder: Node | undefined): boolean {
  return holder?.type === T.Program || (holder?.type as string) === "SvelteScriptElement";
}

/** The file's outermost statements, under any parser. */
export function topLevelStatements({ code }: Source): Node[] {
  return code.ast.body.flatMap((node: Node): Node[] => {
    if (isTopLevel(node)) return (node as { body: Node[] }).body;
    return node.type.startsWith("Svelte") ? [] : [node];
  });
}
