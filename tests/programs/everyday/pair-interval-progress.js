// The timer is cleared once, after the work and before the result is shown.
async function work(ms) { if (ms < 0) throw new Error("bad"); await new Promise((resolve) => setTimeout(resolve, ms)); return ms; }
exports.run = async function (ms) {
  const ticker = setInterval(() => console.log("tick"), 60_000);
  const result = await work(ms);
  clearInterval(ticker);
  console.log(result, ticker._destroyed);
};
exports.run(1);
