// The timer only aborts the request, and is cleared before the answer is read.
async function request(signal) { if (signal.aborted) throw new Error("aborted"); return "answer"; }
exports.get = async function () {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), 60_000);
  const answer = await request(controller.signal);
  clearTimeout(timer);
  console.log(answer, controller.signal.aborted);
};
exports.get();
