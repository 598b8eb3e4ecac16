/** Something that keeps one file from being processed. The others are still done. */
export class FileProblem extends Error {
  constructor(
    message: string,
    readonly position?: { line?: number; column?: number },
  ) {
    super(message);
  }
}

/** Wrong usage, or a reason not to start at all. */
export class UsageError extends Error {}

/** A config of the project that cannot be loaded. */
export class BrokenConfig extends Error {
  constructor(
    readonly file: string,
    cause: unknown,
  ) {
    super(messageOf(cause), { cause });
  }
}

export interface Problem {
  file: string;
  line?: number | undefined;
  column?: number | undefined;
  message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function problemWith(file: string, error: unknown): Problem {
  if (error instanceof UsageError) throw error;
  const position = error instanceof FileProblem ? error.position : undefined;
  const message = messageOf(error).includes("Maximum call stack")
    ? "skipped: nested too deeply to analyse"
    : messageOf(error);
  return { file, line: position?.line, column: position?.column, message };
}
