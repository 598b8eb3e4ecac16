// A `catch` in another file reads the flag, to tell which step failed.
const { Deployer } = require("./deployer");
const deployer = new Deployer();
deployer.deploy("bad").catch(() => {
  console.log(deployer.migrating ? "restore the database" : "nothing to undo");
});
