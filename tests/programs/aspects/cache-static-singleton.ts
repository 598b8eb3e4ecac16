// A subclass gets the same single object as its base.
export class Config {
  private static instance: Config | undefined;
  static get(): Config {
    if (!Config.instance) Config.instance = new Config();
    return Config.instance;
  }
}
class Local extends Config {}
const { get } = Config;
console.log(Local.get() === Config.get(), get() === Config.get());
