// A decorator goes on the body of an overloaded method, and the predicate above the class's comment.
/** Draws things. */
export default class Canvas {
  hidden = false;
  draw(x: number): void;
  draw(x: string, y: string): void;
  draw(x: number | string, y?: string): void {
    if (this.hidden) return;
    console.log("draw", x, y);
  }
  fill() {
    if (this.hidden) return; // nothing to see
    console.log("fill");
  }
  ["clear all"]() {
    if (this.hidden) return;
    console.log("clear");
  }
}
const canvas = new Canvas();
canvas.draw("a", "b");
canvas.hidden = true;
canvas["clear all"]();
