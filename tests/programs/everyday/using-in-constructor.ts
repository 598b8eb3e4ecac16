// A field that only the constructor may write cannot be written from a callback.
class Form {
  readonly loading: boolean = false;
  constructor(fill: (form: Form) => void) {
    this.loading = true;
    try {
      fill(this);
      console.log("filled");
    } finally {
      this.loading = false;
    }
  }
}
console.log(new Form((form) => console.log(form.loading)).loading);
