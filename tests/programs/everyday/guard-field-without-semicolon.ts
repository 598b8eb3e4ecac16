// A decorator above a computed or generic member could join the line before or after it.
const RESET = Symbol("reset")
class Meter {
  stopped = false
  count = 0
  add() {
    if (this.stopped) return
    ++this.count
  }
  double = () => {
    if (this.stopped) return
    ;[1, 2].forEach(() => this.add())
  }
  show() {
    if (this.stopped) return
    console.log(this.count)
  }
  [RESET]() {
    if (this.stopped) return
    this.count = 0
  }
}
const meter = new Meter()
meter.double()
meter.show()
meter[RESET]()
meter.show()
