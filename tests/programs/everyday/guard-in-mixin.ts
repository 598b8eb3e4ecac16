// The guards are on a mixin's class, whose base is a parameter.
type Maker = new (...args: any[]) => { ready: boolean };
function Playable<Base extends Maker>(base: Base) {
  class Player extends base {
    play() {
      if (!this.ready) return;
      console.log("play");
    }
    pause() {
      if (!this.ready) return;
      console.log("pause");
    }
    seek() {
      if (!this.ready) return;
      console.log("seek");
    }
  }
  return Player;
}
const player = new (Playable(class { ready = false; }))();
player.play();
player.ready = true;
player.seek();
