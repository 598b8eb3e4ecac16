// All objects share one static flag, where a decorator would keep one for each.
class Banner {
  private static shown = false;
  show(text: string): void {
    if (Banner.shown) return;
    Banner.shown = true;
    console.log(text);
  }
}
new Banner().show("first");
new Banner().show("second");
