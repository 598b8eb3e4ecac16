// A static flag that is named by its class is shared with subclasses.
class Plugin {
  private static registered = false;
  static register(): void {
    if (Plugin.registered) return;
    Plugin.registered = true;
    console.log("register", this.name);
  }
}
class Extra extends Plugin {}
Extra.register();
Plugin.register();
