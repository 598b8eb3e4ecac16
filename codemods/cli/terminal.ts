import path from "node:path";
import colors from "picocolors";

/** Colours for a stream, which are plain text unless it is a terminal. */
export function colorsFor(stream: NodeJS.WriteStream): ReturnType<typeof colors.createColors> {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  return colors.createColors(!NO_COLOR && (stream.isTTY || (!!FORCE_COLOR && FORCE_COLOR !== "0")));
}

export function warn(message: string): void {
  process.stderr.write(`${colorsFor(process.stderr).yellow("warning:")} ${message}\n`);
}

export function displayPath(file: string, from = "."): string {
  return path.relative(from, file).replaceAll(path.sep, "/");
}

export function counted(count: number, noun: string): string {
  return `${String(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** One line on a terminal that says how far a run has got. */
export class Progress {
  private shownAt = 0;

  show(label: string): void {
    this.shownAt = Date.now();
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${label}`);
  }

  /** Returns a function to call after each of `total` steps. */
  counter(label: string, total: number): () => void {
    let done = 0;
    return () => {
      done += 1;
      if (Date.now() - this.shownAt > 100) this.show(`${label} ${String(done)}/${String(total)}`);
    };
  }

  clear(): void {
    this.show("");
  }
}
