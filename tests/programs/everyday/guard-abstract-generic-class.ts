// The predicate stands outside a generic, abstract class, and reads a protected getter.
abstract class Control<T extends { id: number } = { id: number }> {
  protected abstract get disabled(): boolean;
  click(item: T) {
    if (this.disabled) return;
    console.log("click", item.id);
  }
  hover(item: T) {
    if (this.disabled) return;
    console.log("hover", item.id);
  }
  focus() {
    if (this.disabled) return;
    console.log("focus");
  }
}
class Button extends Control {
  off = false;
  protected get disabled() { console.log("asked"); return this.off; }
}
const button = new Button();
button.click({ id: 1 });
button.off = true;
button.focus();
