import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const CORPUS = path.join(__dirname, "../../.corpus");

/** Unpacks the packages of a list, unless they are there, and returns their source folders. */
export function unpack(list = "packages.txt") {
  const specs = fs.readFileSync(path.join(__dirname, list), "utf8").split("\n").filter(Boolean);
  return specs.map((line) => {
    const [spec, sources = "src"] = line.split(" ");
    const folder = path.join(CORPUS, spec.replace(/^@/, "").replace(/[/@]/g, "-"));
    if (!fs.existsSync(path.join(folder, ".git"))) {
      fs.mkdirSync(folder, { recursive: true });
      const run = (command, ...args) =>
        execFileSync(command, args, { cwd: folder, encoding: "utf8" });
      const tarball = run("npm", "pack", "--silent", spec).trim();
      run("tar", "xzf", tarball, "--strip-components=1");
      fs.rmSync(path.join(folder, tarball));
      // In a repository of its own, the package is out of reach of this one's ignore list and config.
      run("git", "init", "--quiet");
    }
    return path.join(folder, sources);
  });
}
