import { BOUNDS_REGION } from "../knowledge/directives";
import { lowestVersion } from "../project/config-files";
import type { Project } from "../project/project";
import { RUNTIME_NEEDS_NODE } from "../project/runtime-location";
import type { ES, Node } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { aboveDirectives, directiveDoubt, isDirective, orphanedDirectives } from "./directives";
import { runtimeBinding } from "./imports";
import { Layout } from "./layout";
import { type Binding, type Edit, type Range, type Rewrite, inOrder, refuse } from "./rewrite";

/** Without a semicolon before them, these continue the previous line. */
export const CONTINUES_LINE = /^[([`+\-/*<]/;

/** A rewrite under construction. Its edits are small, so that what lies between keeps its place. */
export class Draft {
  readonly layout: Layout;
  private readonly edits: Edit[] = [];
  private readonly removals: Range[] = [];
  private readonly shifts = new Map<number, number>();
  private readonly bindings = new Map<string, Binding>();
  private readonly claims: Range[] = [];
  private readonly semicolons = new Set<number>();
  private firstDoubt: string | undefined;

  constructor(
    readonly source: Source,
    readonly project: Project,
  ) {
    this.layout = Layout.of(source);
  }

  /** The local name of something from the runtime. */
  use(imported: string): string {
    const binding = runtimeBinding(this.source, this.project, imported);
    this.bindings.set(imported, binding);
    const { isTypeScript, manifest } = this.project;
    const oldest = lowestVersion(manifest.engines?.node) ?? RUNTIME_NEEDS_NODE;
    if (!isTypeScript && oldest < RUNTIME_NEEDS_NODE) {
      this.doubt(
        `the runtime needs Node ${String(RUNTIME_NEEDS_NODE)}, and engines.node allows less`,
      );
    }
    return binding.local;
  }

  doubt(reason: string | undefined): void {
    this.firstDoubt ??= reason;
  }

  get isDoubted(): boolean {
    return this.firstDoubt !== undefined;
  }

  /** Narrows what the rewrite claims. Without a claim, it is all from the first edit to the last. */
  claim({ range }: { range: Range }): void {
    this.claims.push(range);
  }

  replace(range: Range, text: string): void {
    this.edits.push({ range, text });
  }

  /** Whether an edit so far takes the place of the text at an offset. */
  replaces(offset: number): boolean {
    return this.edits.some(({ range }) => range[0] < offset && offset < range[1]);
  }

  insert(offset: number, text: string): void {
    this.replace([offset, offset], text);
  }

  /** Removes a range, and its lines if nothing else is on them. */
  remove([start, end]: Range): void {
    const { layout } = this;
    if (layout.startsLine(start) && layout.endsLine(end)) {
      this.removals.push([layout.lineStart(start), layout.nextLine(end)]);
    } else if (layout.endsLine(end)) {
      const line = layout.lineStart(start);
      this.removals.push([line + layout.text.slice(line, start).trimEnd().length, end]);
    } else {
      this.removals.push([start, end + layout.text.slice(end, layout.lineEnd(end)).search(/\S|$/)]);
    }
  }

  /** Removes a statement or member. The comments inside it stay. */
  removeStatement(statement: Node): void {
    const { layout, source } = this;
    const range: Range = [statement.range[0], layout.end(statement)];
    const newline = layout.eol + layout.indentAt(range[0]);
    const kept = source.code
      .getCommentsInside(statement)
      .map(({ range: at }) => layout.text.slice(...at));
    this.keepNeighboursApart(statement);
    if (kept.length === 0) this.remove(range);
    else this.replace(range, kept.join(newline) + (layout.endsLine(range[1]) ? "" : newline));
  }

  /** Removes a statement or member with all its comments, and returns those for a new place. */
  lift(statement: Node): string[] {
    const { layout } = this;
    const range: Range = [layout.startWithComments(statement), layout.endWithComments(statement)];
    this.keepNeighboursApart(statement);
    this.remove(range);
    return this.notesIn(range);
  }

  /** The same, away from the rest of the rewrite. Its neighbours wait, or blank lines would be stranded. */
  liftApart(statement: Node): string[] {
    const [start, end] = statement.range;
    const next = this.source.code.getTokenAfter(statement);
    this.claim({ range: [start, next ? next.range[0] : end] });
    return this.lift(statement);
  }

  /** The lines of the comments in a range that is removed. A directive goes with its code. */
  notesIn([start, end]: Range): string[] {
    const comments = this.source.code
      .getAllComments()
      .filter(({ range }) => range[0] >= start && range[1] <= end);
    if (comments.some(({ value }) => BOUNDS_REGION.test(value))) {
      refuse("a comment that opens or closes a region would have to move");
    }
    return comments
      .filter((comment) => !isDirective(comment))
      .flatMap((comment) => asNote(this.layout.text, comment));
  }

  private keepNeighboursApart(removed: Node): void {
    const isClosed = this.layout.end(removed) === removed.range[1];
    if (isClosed && this.wouldJoin(removed, removed)) this.separateNext(removed);
  }

  /** Puts a semicolon before what follows a node, if that would continue a line that lacks one. */
  separateNext(node: { range: Range }): void {
    const next = this.source.code.getTokenAfter(node as Node);
    if (next && CONTINUES_LINE.test(next.value)) this.semicolons.add(next.range[0]);
  }

  /** Whether the code before one node and after another would read as one statement. */
  wouldJoin(from: { range: Range }, to: { range: Range }): boolean {
    const { code } = this.source;
    const before = code.getTokenBefore(from as Node)?.value ?? ";";
    return (
      !/^[;{:]$/.test(before) && CONTINUES_LINE.test(code.getTokenAfter(to as Node)?.value ?? "")
    );
  }

  /** Moves the lines that start inside a range in or out by one level. */
  shift(range: Range, levels: 1 | -1): void {
    for (const line of this.layout.movableLines(range)) {
      this.shifts.set(line, (this.shifts.get(line) ?? 0) + levels);
    }
  }

  /**
   * Leaves only the statements of a block in place of the `if` or `try` that holds it, below
   * the given lines. The comments behind the block are the caller's to keep, and so are those
   * in `head`, which then is all that is removed above the statements.
   */
  unwrap(block: Node, lines: string[] = [], head?: Range): void {
    const { layout, source } = this;
    const holder = block.parent ?? block;
    const [open, close] = [block.range[0] + 1, block.range[1] - 1];
    const opener = source.code.getFirstToken(block) ?? block;
    const comments = source.code
      .getCommentsInside(holder)
      .filter(({ range }) => range[1] <= open)
      .map(({ range }) => layout.text.slice(...range));
    const above = [...comments, ...lines];
    const isOpenEnded = lines.length > 0 ? layout.semicolon === "" : this.wouldJoin(holder, opener);
    if (isOpenEnded) this.separateNext(opener);
    const newline = layout.eol + layout.indentAt(holder.range[0]);
    if (head || above.length === 0) this.remove(head ?? [holder.range[0], open]);
    else {
      const isInline = !layout.endsLine(open);
      const next = isInline ? open + layout.text.slice(open, close).search(/\S|$/) : open;
      this.replace(
        [holder.range[0], next],
        above.join(newline) + (isInline && next < close ? newline : ""),
      );
    }
    this.remove([close, holder.range[1]]);
    this.shift([open, layout.startsLine(close) ? layout.lineStart(close) : close], -1);
  }

  finish(): Rewrite {
    for (const orphan of orphanedDirectives(this.source, this.allEdits())) this.remove(orphan);
    const edits = this.allEdits();
    this.doubt(directiveDoubt(this.source, edits));
    const hull: Range = [edits[0]?.range[0] ?? 0, edits.at(-1)?.range[1] ?? 0];
    return {
      edits,
      bindings: [...this.bindings.values()],
      claims: this.claims.length > 0 ? this.claims : [hull],
      doubt: this.firstDoubt,
    };
  }

  private allEdits(): Edit[] {
    const removed = this.tidyRemovals().map((range) => ({ range, text: "" }));
    const replaced = inOrder(
      [...removed, ...this.edits].filter(({ range }) => range[0] < range[1]),
    );
    const isReplaced = (line: number): boolean =>
      replaced.some(({ range }) => range[0] <= line && line < range[1]);
    const { unit, text } = this.layout;
    const indents = [...this.shifts].flatMap(([line, levels]): Edit[] => {
      const step = unit.repeat(Math.abs(levels));
      if (levels === 0 || isReplaced(line)) return [];
      if (levels > 0) return [{ range: [line, line], text: step }];
      return text.startsWith(step, line) ? [{ range: [line, line + step.length], text: "" }] : [];
    });
    const written = this.edits.map((edit) => aboveDirectives(this.source, edit));
    const semicolons = [...this.semicolons]
      .filter((offset) => !removed.some(({ range }) => range[0] <= offset && offset < range[1]))
      .map((offset): Edit => ({ range: [offset, offset], text: ";" }));
    return withoutOverlaps(inOrder([...written, ...removed, ...indents, ...semicolons]));
  }

  /** Joins neighbouring removals, and takes with them the blank lines that they would strand. */
  private tidyRemovals(): Range[] {
    const { layout } = this;
    const joined: [number, number][] = [];
    for (const [start, end] of this.removals.toSorted((a, b) => a[0] - b[0])) {
      const last = joined.at(-1);
      const isAdjacent = last && /^(\s*\n)?$/.test(layout.text.slice(last[1], start));
      if (isAdjacent && !this.insertsWithin(last[1], start)) last[1] = Math.max(last[1], end);
      else joined.push([start, end]);
    }
    return joined.map(([start, end]) => {
      if (layout.lineStart(start) !== start || layout.lineStart(end) !== end) return [start, end];
      const above = layout.lineStart(Math.max(start - 1, 0));
      const [before, after] = [
        layout.text.slice(above, start).trim(),
        layout.text.slice(end, layout.lineEnd(end)).trim(),
      ];
      if (after === "" && (before === "" || before.endsWith("{"))) {
        return [start, layout.nextLine(end)];
      }
      return before === "" && after.startsWith("}") ? [above, end] : [start, end];
    });
  }

  private insertsWithin(start: number, end: number): boolean {
    return this.edits.some(({ range }) => range[0] > start && range[0] < end);
  }
}

/** Text that is inserted inside a removed range lands where that range ends. */
function withoutOverlaps(ordered: Edit[]): Edit[] {
  let done = 0;
  return ordered.map(({ range, text }) => {
    const start = Math.max(range[0], done);
    done = Math.max(range[1], start);
    return { range: [start, done], text };
  });
}

/** A comment as lines that can stand anywhere. As documentation, it would describe its new neighbour. */
function asNote(text: string, { range, value }: ES.Comment): string[] {
  if (!/^\*|\n/.test(value) || text.startsWith("//", range[0])) return [text.slice(...range)];
  return value
    .split(/\r?\n/)
    .map((line) => line.replace(/^[\s*]+/, "").trimEnd())
    .filter((line) => line !== "" && !line.startsWith("@"))
    .map((line) => `// ${line}`);
}
