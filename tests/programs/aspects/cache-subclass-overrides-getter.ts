// An override builds on the cached value of its base.
export class Shape {
  #points?: number[];
  get points(): number[] {
    return (this.#points ??= [1]);
  }
}
class Star extends Shape {
  #all?: number[];
  override get points(): number[] {
    return (this.#all ??= [...super.points, 2]);
  }
}
const star = new Star();
console.log(star.points, star.points === star.points);
