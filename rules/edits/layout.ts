import { FILE_HEADER } from "../knowledge/directives";
import { type ES, type Node, T } from "../syntax/ast";
import { bisect, lazy, memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import type { Range } from "./rewrite";

/** How a file is laid out, so that new lines can look like its own. */
export class Layout {
  static readonly of = memoized((source: Source) => new Layout(source));

  readonly text: string;
  readonly eol: string;
  // Each of these takes a pass over the file, and few rewrites need them all.
  private readonly knownQuote = lazy(() => this.commonestQuote());
  private readonly endsStatements = lazy(() => this.usesSemicolons());
  private readonly knownUnit = lazy(() => this.commonestStep());

  private constructor(private readonly source: Source) {
    const { text } = source.code;
    // The reporter turns new line feeds back into the carriage returns that such a file uses.
    this.text = text.includes("\n") ? text : text.replaceAll("\r", "\n");
    this.eol = /\r?\n/.exec(this.text)?.[0] ?? "\n";
  }

  get quote(): string {
    return this.knownQuote();
  }

  get semicolon(): string {
    return this.endsStatements() ? ";" : "";
  }

  /** One level of indentation. */
  get unit(): string {
    return this.knownUnit();
  }

  private commonestQuote(): string {
    const strings = this.source
      .all(T.Literal)
      .filter(({ parent }) => parent.type !== T.JSXAttribute);
    const quoted = (mark: string): number =>
      strings.filter(({ raw }) => raw.startsWith(mark)).length;
    return quoted("'") > quoted('"') ? "'" : '"';
  }

  private usesSemicolons(): boolean {
    const statements = [
      ...this.source.all(T.ExpressionStatement),
      ...this.source.all(T.ReturnStatement),
    ];
    const ended = statements.filter(
      (node) => this.text[node.range[1] - 1] === ";" && this.end(node) === node.range[1],
    );
    return ended.length * 2 >= statements.length;
  }

  /** The tokens in a range that span lines. White space at the start of those lines is data. */
  private verbatimIn([start, end]: Range): Range[] {
    const { tokens } = this.source.code.ast;
    const firstWhere = (holds: (range: Range) => boolean): number =>
      bisect(tokens.length, (index) => holds(tokens[index]?.range ?? [end, end]));
    return tokens
      .slice(
        firstWhere(([, to]) => to > start),
        firstWhere(([from]) => from >= end),
      )
      .filter(({ type, loc }) => loc.start.line !== loc.end.line && (type as string) !== "JSXText")
      .map(({ range }) => range);
  }

  private commonestStep(): string {
    const counts = new Map<string, number>();
    for (const block of this.source.all(T.BlockStatement).slice(0, 50)) {
      const [first] = block.body;
      if (!first || !this.startsLine(first.range[0])) continue;
      const step = this.indentAt(first.range[0]).slice(this.indentAt(block.range[1] - 1).length);
      if (step) counts.set(step, (counts.get(step) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "  ";
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  /** The offset of the line break that follows. */
  lineEnd(offset: number): number {
    const next = this.text.indexOf("\n", offset);
    if (next < 0) return this.text.length;
    return this.text[next - 1] === "\r" && next > offset ? next - 1 : next;
  }

  nextLine(offset: number): number {
    return this.text.indexOf("\n", offset) + 1 || this.text.length;
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), offset))?.[0] ?? "";
  }

  startsLine(offset: number): boolean {
    return this.text.slice(this.lineStart(offset), offset).trim() === "";
  }

  endsLine(offset: number): boolean {
    return this.text.slice(offset, this.lineEnd(offset)).trim() === "";
  }

  /** Where a statement ends. A semicolon that opens the next line protects that line, and stays. */
  end(statement: Node): number {
    const { code } = this.source;
    const last = code.getLastToken(statement);
    const before = last?.value === ";" ? code.getTokenBefore(last) : null;
    return last &&
      before &&
      before.loc.end.line < last.loc.start.line &&
      before.range[0] >= statement.range[0]
      ? before.range[1]
      : statement.range[1];
  }

  /** Where a statement ends, with the comments that close its line. */
  endWithComments(statement: Node): number {
    return this.pastComments(statement, this.end(statement));
  }

  /** The end of the comments that close the line after a node or token, or else its own. */
  pastComments(before: Node | ES.Token, end = before.range[1]): number {
    const trailing = this.source.code
      .getCommentsAfter(before)
      .filter(({ range }) => range[0] < this.lineEnd(end))
      .at(-1);
    return trailing && this.endsLine(trailing.range[1]) ? trailing.range[1] : end;
  }

  /** Where a node starts, with the comments on the lines directly above it. */
  startWithComments(node: Node): number {
    let [start, line] = [node.range[0], node.loc.start.line];
    const { code } = this.source;
    const opensFile = !code.getTokenBefore(node);
    for (const { range, loc, value } of code.getCommentsBefore(node).toReversed()) {
      if (loc.end.line < line - 1 || !this.startsLine(range[0])) break;
      if (this.text.startsWith("#!", range[0]) || (opensFile && FILE_HEADER.test(value))) break;
      [start, line] = [range[0], loc.start.line];
    }
    return start;
  }

  /** The comments directly above a statement, and those that close its line. */
  commentsOf(statement: Node): Range[] {
    const { code } = this.source;
    const [start, end] = [this.startWithComments(statement), this.endWithComments(statement)];
    return [...code.getCommentsBefore(statement), ...code.getCommentsAfter(statement)]
      .map(({ range }) => range)
      .filter(([from, to]) => from >= start && to <= end);
  }

  /** The starts of the non-blank lines inside a range whose indentation is free to change. */
  movableLines([start, end]: Range): number[] {
    const inside = this.verbatimIn([start, end]);
    const lines: number[] = [];
    for (let at = this.nextLine(start); at < end; at = this.nextLine(at)) {
      if (!this.endsLine(at) && !inside.some(([from, to]) => from < at && at < to)) lines.push(at);
    }
    return lines;
  }

  /** A piece of the file, with its later lines moved to another indentation. */
  moved(range: Range, indent: string): string {
    const old = this.indentAt(range[0]);
    let [result, done] = ["", range[0]];
    for (const line of this.movableLines(range)) {
      if (!this.text.startsWith(old, line)) continue;
      result += this.text.slice(done, line) + indent;
      done = line + old.length;
    }
    return result + this.text.slice(done, range[1]);
  }

  quoted(value: string): string {
    const escaped = JSON.stringify(value).slice(1, -1);
    return this.quote === '"' ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`;
  }
}
