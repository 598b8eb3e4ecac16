import { BUILD_MARK, GENERATED_HEADER, RELEASE_BANNER } from "../rules/knowledge/foreign-files";

const HEADER_BYTES = 4000;
const OPENING_COMMENTS =
  /^(?:\s|#!.*|\/\/.*|\/\*[^]*?(?:\*\/|$)|<!--[^]*?-->|<script[^>]*>|["']use \w+["'];?)*/;
/** A sentence that runs on into the next line, which may then start with "generated" by chance. */
const WRAPPED_SENTENCE = /\r?\n(?<=.{50}[\w"'`,]\r?\n)[ \t/*]*(?=[a-z])/g;

/** Some minifiers break their lines at 500 characters. */
const LONG_LINE = 400;
const STRING = /"[^"]*"|'[^']*'/g;
/** Minified code ends a statement or a block every few words. A long string or table does not. */
const MAX_STATEMENT_LENGTH = 200;

/** A bundle can be mostly data. Nobody pastes this much minified code into a source file. */
const MAX_PACKED_BLOCKS = 300;
/** A small file with a version on top may well be written by hand. */
const LIBRARY_BYTES = 50_000;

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
  const lines = text.split(/[\r\n]/).filter(({ length }) => length > LONG_LINE);
  const packed = lines.filter(
    (line) =>
      line.replace(STRING, "").split(/;|\)\{|=>/).length * MAX_STATEMENT_LENGTH > line.length,
  );
  const blocks = lines.reduce((sum, line) => sum + line.split("){").length, 0);
  return packed.join("").length * 2 > text.length || blocks > MAX_PACKED_BLOCKS;
}

/** What a file's content shows it to be, if nobody writes it by hand. */
export function foreignKindOf(text: string): "generated" | "minified or built" | undefined {
  const [header = ""] = OPENING_COMMENTS.exec(text.slice(0, HEADER_BYTES)) ?? [];
  if (GENERATED_HEADER.test(header.replace(WRAPPED_SENTENCE, " "))) return "generated";
  const isRelease = text.length > LIBRARY_BYTES && RELEASE_BANNER.test(header);
  const isBuilt = isRelease || isMinified(text) || BUILD_MARK.test(text);
  return isBuilt ? "minified or built" : undefined;
}
