import { isComponent, scriptsOf } from "./components";

export type Dialect = "ts" | "tsx" | "jsx";

const KNOWN_LANGUAGE = /^([jt]sx?|javascript|typescript|babel)$/;

/** The language of a component's script, if it is one that cannot be read. */
export function unreadLanguageOf(file: string, text: string): string | undefined {
  const scripts = isComponent(file) ? scriptsOf(file, text) : [];
  return scripts.find(({ language }) => !KNOWN_LANGUAGE.test(language))?.language;
}

/** What a parser is given for a file. In a component, all but the scripts is blanked, so offsets hold. */
export function scriptTextOf(file: string, text: string): { code: string; dialect: Dialect } {
  if (!isComponent(file)) {
    const dialect = /\.[cm]?ts$/i.test(file) ? "ts" : /\.tsx$/i.test(file) ? "tsx" : "jsx";
    return { code: text, dialect };
  }
  const scripts = scriptsOf(file, text);
  const blank = (from: number, to?: number): string =>
    text.slice(from, to).replace(/[^\r\n\u2028\u2029]/g, " ");
  let code = "";
  for (const { range } of scripts) {
    const gap = blank(code.length, range[0]);
    // Two scripts on one line need something to part their statements.
    code += code && !/[\r\n]/.test(gap) ? `${gap.slice(1)};` : gap;
    code += text.slice(...range);
  }
  const has = (name: RegExp): boolean => scripts.some(({ language }) => name.test(language));
  const dialect = has(/^tsx$/) ? "tsx" : has(/^t/) ? "ts" : "jsx";
  return { code: code + blank(code.length), dialect };
}
