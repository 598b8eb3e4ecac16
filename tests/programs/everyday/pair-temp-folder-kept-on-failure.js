// A failure names the temporary folder so that its log can be read, and the folder has to stay.
const fs = require("node:fs");
function build(isBroken) {
  const folder = fs.mkdtempSync("build-");
  fs.writeFileSync(`${folder}/log`, "details");
  if (isBroken) throw Object.assign(new Error("build failed, see the log"), { log: `${folder}/log` });
  fs.rmSync(folder, { recursive: true });
}
exports.build = build;
build(false);
try { build(true); } catch (error) { console.log(fs.readFileSync(error.log, "utf8")); }
