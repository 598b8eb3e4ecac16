// `Error` here is the file's own class, which takes a code in second place.
class Error {
  constructor(readonly message: string, readonly code = 1) {}
}
export function parse(text: string) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error("bad");
  }
}
try { parse("{"); } catch (error) { console.log(JSON.stringify(error)); }
