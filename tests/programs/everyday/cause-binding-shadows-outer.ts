// A new name for the caught error could hide an outer one that the message uses.
function parse(text: string, error: string, err: string, e: string) {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`${error} ${err} ${e}`);
  }
}
try { parse("{", "a", "b", "c"); } catch (thrown) { console.log(String(thrown)); }
