// Which texts may hold a word, without a look at each of them.

const BUCKETS = 1 << 18;
const WORD = /[\w$]+/g;
const IS_IN_WORD = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);

function eachHash(bytes: Uint8Array, visit: (hash: number) => void): void {
  let hash = 0;
  for (let at = 0; at <= bytes.length; at++) {
    const code = at < bytes.length ? (bytes[at] ?? 0) : 0;
    if (IS_IN_WORD[code]) {
      hash = (Math.imul(hash, 131) + code) | (1 << 29);
    } else if (hash !== 0) {
      visit(Math.imul(hash, 0x9e3779b1) >>> 14);
      hash = 0;
    }
  }
}

/** For each hash of a word, a chain of the texts that hold such a word. */
export class WordIndex {
  private readonly heads = new Int32Array(BUCKETS);
  /** In pairs: the number of a text, and where the chain goes on. The first pair ends every chain. */
  private links = new Int32Array(1024).fill(-1, 0, 2);
  private used = 2;

  constructor(texts: Uint8Array[]) {
    for (const [number, bytes] of texts.entries()) {
      eachHash(bytes, (hash) => {
        const head = this.heads[hash] ?? 0;
        if (this.links[head] !== number) this.heads[hash] = this.link(number, head);
      });
    }
  }

  /** In order, all that hold a phrase with no letter next to it, and a few more. Nothing if it cannot tell. */
  candidates(phrase: string): number[] | undefined {
    const [first] = phrase.match(WORD) ?? [];
    if (first === undefined) return undefined;
    const found: number[] = [];
    eachHash(Buffer.from(first), (hash) => {
      for (let at = this.heads[hash] ?? 0; at > 0; at = this.links[at + 1] ?? 0) {
        found.push(this.links[at] ?? 0);
      }
    });
    return found.reverse();
  }

  private link(number: number, next: number): number {
    const at = this.used;
    if (at === this.links.length) {
      const grown = new Int32Array(at * 2);
      grown.set(this.links);
      this.links = grown;
    }
    this.links[at] = number;
    this.links[at + 1] = next;
    this.used += 2;
    return at;
  }
}
