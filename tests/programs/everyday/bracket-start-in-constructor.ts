// The constructor sets a field's first value in its bracket, which a helper would not count for.
class Form {
  updating: boolean;
  constructor() {
    this.updating = true;
    try {
      this.fill("defaults");
    } finally {
      this.updating = false;
    }
  }
  load() {
    this.updating = true;
    try {
      this.fill("saved");
    } finally {
      this.updating = false;
    }
  }
  reset() {
    this.updating = true;
    try {
      this.fill("blank");
    } finally {
      this.updating = false;
    }
  }
  private fill(what: string) { console.log(what, this.updating); }
}
new Form().load();
