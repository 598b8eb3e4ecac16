// The check becomes a private method, which has to narrow as the `if` did.
export class Store {
  private db: { get(key: string): string } | undefined;
  private isLocked = false;
  open() { this.db = { get: (key) => key }; }
  a() {
    if (!this.db) throw new Error("not open");
    return this.db.get("a");
  }
  b() {
    if (!this.db) throw new Error("not open");
    return this.db.get("b");
  }
  c() {
    if (!this.db) throw new Error("not open");
    return this.db.get("c");
  }
  x(key: string): string;
  x(key: number): number;
  x(key: string | number) {
    if (this.isLocked) throw new Error("locked");
    return key;
  }
  y() {
    if (this.isLocked) throw new Error("locked");
    return "y";
  }
  z() {
    if (this.isLocked) throw new Error("locked");
    return "z";
  }
}
const store = new Store();
try { store.a(); } catch (error) { console.log(String(error)); }
store.open();
console.log(store.b(), store.x(1), store.z());
