// The handler asks for a render in a microtask, which has to see the flag down.
class Card {
  loading = false;
  requestUpdate() { queueMicrotask(() => console.log(this.loading ? "spinner" : this.item)); }
  load(id) {
    if (this.loading) return;
    this.loading = true;
    get(id).then((item) => {
      this.item = item;
      this.requestUpdate();
      this.loading = false;
    });
  }
}
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
new Card().load(1);
module.exports = { Card };
