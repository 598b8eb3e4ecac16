// As an expression, the function sees a later `let` with the type that it had when it was made.
export function createPlayer(start: "idle" | "playing") {
  let state: "idle" | "playing" = "idle";
  let ticking = false;
  function tick(): void {
    if (ticking) return;
    ticking = true;
    try {
      console.log(state === "playing" ? "frame" : "still", start);
    } finally {
      ticking = false;
    }
  }
  return tick;
}
createPlayer("idle")();
