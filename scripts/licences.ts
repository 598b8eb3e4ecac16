import fs from "node:fs";
import path from "node:path";

/** Collects the licences of the packages whose code is in the bundles. */
export function writeLicences(inputs: string[], target: string): void {
  const folders = inputs.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const sections = [...new Set(folders)].sort().map((folder) => {
    const read = (name: string): string => fs.readFileSync(path.join(folder, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json")) as Record<string, string>;
    const texts = fs.readdirSync(folder).filter((file) => /licen[cs]e|notice/i.test(file));
    return [`===== ${[name, version, license].join(" ")} =====`, ...texts.map(read)].join("\n\n");
  });
  fs.writeFileSync(target, sections.join("\n\n"));
}
