async function migrate(name) { if (name === "bad") throw new Error("failed"); }
exports.Deployer = class Deployer {
  migrating = false;
  async deploy(name) {
    if (this.migrating) return;
    this.migrating = true;
    await migrate(name);
    this.migrating = false;
    console.log("deployed");
  }
};
