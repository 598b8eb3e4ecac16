import { BUILD_MARK, GENERATED_HEADER } from "../rules/knowledge/foreign-files";

const HEADER_BYTES = 4000;
const OPENING_COMMENTS =
  /^(?:\s|#!.*|\/\/.*|\/\*[^]*?(?:\*\/|$)|<!--[^]*?-->|<script[^>]*>|["']use \w+["'];?)*/;
/** A sentence that runs on into the next line, which may then start with "generated" by chance. */
const WRAPPED_SENTENCE = /\r?\n(?<=.{50}[\w"'`,]\r?\n)[ \t/*]*(?=[a-z])/g;

const LONG_LINE = 1000;
const STRING = /"[^"]*"|'[^']*'/g;
/** Minified code ends a statement or a block every few words. A long string or table does not. */
const MAX_STATEMENT_LENGTH = 200;

function hasLongLine(text: string): boolean {
  for (let start = 0; start + LONG_LINE < text.length;) {
    const lastBreak = text.lastIndexOf("\n", start + LONG_LINE);
    if (lastBreak < start) return true;
    start = lastBreak + 1;
  }
  return false;
}

function isMinified(text: string): boolean {
  if (!hasLongLine(text)) return false;
  const packed = text
    .split(/[\r\n]/)
    .filter(
      (line) =>
        line.length > LONG_LINE &&
        line.replace(STRING, "").split(/;|\)\{|=>/).length * MAX_STATEMENT_LENGTH > line.length,
    );
  return packed.join("").length * 2 > text.length;
}

/** What a file's content shows it to be, if nobody writes it by hand. */
export function foreignKindOf(text: string): "generated" | "minified or built" | undefined {
  const [header = ""] = OPENING_COMMENTS.exec(text.slice(0, HEADER_BYTES)) ?? [];
  if (GENERATED_HEADER.test(header.replace(WRAPPED_SENTENCE, " "))) return "generated";
  return isMinified(text) || BUILD_MARK.test(text) ? "minified or built" : undefined;
}
