// Each object works its value out once, and a falsy value is worked out again.
export class Doc {
  private words: string[] | undefined;
  private size: number | undefined;
  constructor(readonly text: string) {}
  get all(): string[] {
    if (!this.words) {
      this.words = split(this.text);
    }
    return this.words;
  }
  get length(): number {
    if (!this.size) this.size = split(this.text).length - 1;
    return this.size;
  }
}
function split(text: string) { console.log("split", text); return text.split(" "); }
const [a, b] = [new Doc("a"), new Doc("b c")];
console.log(a.all === a.all, b.all, a.length, a.length, b.length, b.length);
