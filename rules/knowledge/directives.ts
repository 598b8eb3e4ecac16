// Comments that other tools read. Each pattern is for the text between the comment's marks.

/** The compiler's, which govern the next line of code. */
export const COMPILER_DIRECTIVE = /^[\s/*]*@ts-(expect-error|ignore)\b/;

export const GOVERNS_NEXT_LINE =
  /^\s*((eslint|oxlint)-disable-next-line|tslint:disable-next-line|(biome|deno-lint)-ignore\s|(c8|v8|node:coverage) ignore next|(istanbul|v8) ignore (if|else))/;

/** These govern all of the next statement or member, its decorators too. */
export const GOVERNS_NEXT_NODE = /^\s*(istanbul ignore next|prettier-ignore\s*$)/;

export const GOVERNS_OWN_LINE = /^\s*((eslint|oxlint)-disable-line|tslint:disable-line|NOSONAR)/;

export const BOUNDS_REGION =
  /^\s*((eslint|oxlint)-(dis|en)able(?!-)|(c8|v8|istanbul) ignore (start|stop)|node:coverage (dis|en)able|#(end)?region)/;

/** A comment at the top that is about the file, and not about its first statement. */
export const FILE_HEADER =
  /^!|^\/\s*<|licen[cs]e|copyright|@(ts-(no)?check|flow|jsx|file|module|packageDocumentation)|-environment|^\s*(eslint(-disable|-env)?|global)\s/i;
