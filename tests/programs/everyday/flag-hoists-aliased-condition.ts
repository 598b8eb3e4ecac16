// A `const` that holds a type guard's answer narrows another name, and a `let` does not.
class Upload {
  busy = false;
  async send(input: string | string[]) {
    this.busy = true;
    const isList = Array.isArray(input);
    await post(input);
    this.busy = false;
    console.log(isList ? input.join("+") : input.trim());
  }
  async sendLater(input: string | string[]) {
    this.busy = true;
    await post(input);
    const isList = Array.isArray(input);
    this.busy = false;
    if (isList) console.log(input.join("+"));
  }
}
async function post(body: unknown) { if (!body) throw new Error("empty"); }
void new Upload().send(["a", "b"]);
