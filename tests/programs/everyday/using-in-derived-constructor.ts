// Lowering `using` wraps the whole body, with its `super()` and its parameter properties.
class Base { constructor(readonly id: number) {} }
class Form extends Base {
  updating = false;
  rows = ["first"];
  constructor(id: number, private readonly title: string) {
    super(id);
    this.updating = true;
    try {
      this.rows.push(this.title);
      console.log(this.rows, this.updating);
    } finally {
      this.updating = false;
    }
  }
}
console.log(new Form(1, "t").updating);
