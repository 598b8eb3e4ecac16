// The methods implement an interface that lets the argument be absent.
interface Sink {
  name(text?: string | null): void;
  city(text?: string | null): void;
  street(text?: string | null): void;
}
class Form implements Sink {
  name(text?: string | null) {
    if (!text?.trim()) return;
    console.log(text.length);
  }
  city(text?: string | null) {
    if (!text?.trim()) return;
    console.log(text.toUpperCase());
  }
  /** The street, with its number. */
  street(text?: string | null) {
    if (!text?.trim()) return;
    text = text.replace("St", "Street");
    console.log(text);
  }
}
class Strict extends Form {
  override name(text?: string | null) { super.name(text ?? "none"); }
}
const form: Sink = new Strict();
form.name();
form.city(null);
form.street("1 St");
