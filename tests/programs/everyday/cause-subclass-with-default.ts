// The second parameter of the error's class is a status with a default, and no place for options.
class HttpError extends Error {
  constructor(message: string, readonly status = 500, readonly details: object = {}) { super(message); }
}
class BadRequest extends HttpError {}
export function body(text: string) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BadRequest("bad body");
  }
}
try { body("{"); } catch (error) { console.log(JSON.stringify(error), error instanceof BadRequest); }
