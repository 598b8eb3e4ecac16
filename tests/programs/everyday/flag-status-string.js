// The status that ends the work says that it succeeded.
const job = { status: "idle" };
async function work(n) { if (n < 0) throw new Error("bad"); }
exports.run = async function (n) {
  if (job.status === "running") return;
  job.status = "running";
  await work(n);
  job.status = "done";
};
exports.run(-1).catch(() => {}).then(() => console.log(job.status === "done"));
