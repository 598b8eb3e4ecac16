import type { ES } from "./ast";
import { bisect, lazy } from "./collections";

export type Locate = (offset: number) => ES.Position;

export function locatorFor(text: string): Locate {
  const lineStarts = lazy(() => [
    0,
    ...Array.from(text.matchAll(/\r\n|[\r\n\u2028\u2029]/g), (end) => end.index + end[0].length),
  ]);
  return (offset) => {
    const starts = lineStarts();
    const line = bisect(starts.length, (index) => (starts[index] ?? 0) > offset);
    return { line, column: offset - (starts[line - 1] ?? 0) };
  };
}

/** A `loc` that counts lines only when it is read, as few ever are. */
export class Place implements ES.SourceLocation {
  constructor(
    private readonly range: ES.Range,
    private readonly locate: Locate,
  ) {}

  get start(): ES.Position {
    return this.locate(this.range[0]);
  }

  get end(): ES.Position {
    return this.locate(this.range[1]);
  }
}
