// At the `throw`, the error's name means something else, which is declared later.
export function load(texts: string[]) {
  try {
    return texts.map((text) => JSON.parse(text));
  } catch (error) {
    if (texts.length > 1) {
      const error = new Error(`one of ${texts.length} is bad`);
      throw error;
    }
    throw new Error("bad");
  }
}
for (const texts of [["{"], ["1", "{"]]) {
  try { load(texts); } catch (error) { console.log(String(error)); }
}
