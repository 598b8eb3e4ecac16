// `withCause` must keep the type of a factory's result, and the `throw` must still end its path.
const invalid = (field: string) => Object.assign(new TypeError(`bad ${field}`), { field });
export function port(text: string): number {
  let value: number;
  try {
    value = JSON.parse(text) as number;
  } catch (error: unknown) {
    const problem = invalid("port");
    problem.field = problem.field.toUpperCase();
    throw problem;
  }
  return value;
}
try { port("{"); } catch (error) { console.log(JSON.stringify(error), String(error)); }
