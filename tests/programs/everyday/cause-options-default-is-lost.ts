// Passing options would replace the default ones, which the class reads.
class RetryError extends Error {
  readonly retries: number;
  constructor(message: string, options: ErrorOptions & { retries?: number } = { retries: 3 }) {
    super(message, options);
    this.retries = options.retries ?? 0;
  }
}
export function parse(text: string) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new RetryError("bad input");
  }
}
try { parse("{"); } catch (error) { console.log((error as RetryError).retries); }
