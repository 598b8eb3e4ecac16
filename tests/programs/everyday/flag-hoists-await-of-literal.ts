// A `let` widens the literal type that a `const` keeps.
async function ask<T>(answer: T) { if (!answer) throw new Error("cancelled"); return answer; }
function pick<T extends string>(first: T) { return first; }
class Dialog {
  busy = false;
  async confirm() {
    this.busy = true;
    const answer = await ask("yes");
    const mode = pick("fast");
    this.busy = false;
    const chosen: "fast" | "slow" = mode;
    console.log(answer, chosen, this.busy);
  }
}
void new Dialog().confirm();
