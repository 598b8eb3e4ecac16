// A generator's bracket opens with its first step and closes when it is left early.
class Tree {
  walking = false;
  *keys() {
    this.walking = true;
    try {
      yield* ["a", "b"];
    } finally {
      this.walking = false;
    }
  }
  *values() {
    this.walking = true;
    try {
      yield* [1, 2];
    } finally {
      this.walking = false;
    }
  }
  *entries() {
    this.walking = true;
    try {
      yield ["a", 1];
    } finally {
      this.walking = false;
    }
  }
}
const tree = new Tree();
const keys = tree.keys();
console.log(tree.walking);
for (const key of keys) { console.log(key, tree.walking); break; }
console.log(tree.walking);
